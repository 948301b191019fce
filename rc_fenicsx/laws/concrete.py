"""Concrete along one direction: a tension and a compression law, joined by secant unloading."""

from dataclasses import dataclass, replace

import ufl

from .base import TINY_STRAIN, Expr, History, Site, clamp, nest, part, prefixed
from .compression import Compression
from .tension import Softening

# The most of Gf that a band's elastic energy may take before softening would turn vertical.
LARGEST_ELASTIC_SHARE = 0.9


@dataclass(frozen=True, kw_only=True)
class Uniaxial:
    """The state of concrete along one direction."""

    stress: Expr
    secant: Expr
    history: History
    cracking: Expr  # largest tensile strain so far over the cracking strain
    crushing: Expr  # largest compressive strain so far over the strain at peak stress
    brittleness: Expr  # above 1, the band softens but is too long for its fracture energy


@dataclass(frozen=True)
class Concrete:
    """Linear up to ft, then `tension`; `compression` the other way. Unloading aims at the origin.

    Each band length is frozen when its softening starts. `crack_spacing` holds the least and the
    largest length, in mm, that one crack's strain is smeared over, whatever the cell's size.
    """

    Ec: Expr
    tension: Softening
    compression: Compression
    crack_spacing: tuple[Expr, Expr] | None = None

    @property
    def history(self) -> tuple[str, ...]:
        return (
            "tensile_strain",
            "compressive_strain",
            "crack_band",
            "crush_band",
            *prefixed("tension", self.tension.history),
            *prefixed("compression", self.compression.history),
        )

    @property
    def cracking_strain(self) -> Expr:
        return self.tension.ft / self.Ec

    def crack_width(self, strain: Expr, at: Site) -> Expr:
        """w = L (ε − ft/Ec)"""
        return self._band("crack_band", at) * ufl.max_value(strain - self.cracking_strain, 0)

    def respond(self, strain: Expr, at: Site) -> Uniaxial:
        """The state at a signed strain; `at.old` holds the variables named in `history`."""
        tensile_strain = _largest(strain, at.old["tensile_strain"])
        compressive_strain = _largest(-strain, at.old["compressive_strain"])
        pulled = self._site("tension", tensile_strain, "crack_band", at)
        pushed = self._site("compression", compressive_strain, "crush_band", at)

        # The band's elastic energy goes into the crack too. Shortening the softening curve by
        # that share makes the whole work Gf, whatever the cell size.
        share = pulled.band * self.tension.ft * self.cracking_strain / (2 * self.tension.Gf)
        w = self.crack_width(tensile_strain, at) / (1 - ufl.min_value(share, LARGEST_ELASTIC_SHARE))

        cracking, crushing = (
            tensile_strain / self.cracking_strain,
            compressive_strain / self.compression.eps0,
        )
        cracked, crushed = ufl.gt(cracking, 1), ufl.gt(crushing, 1)
        in_tension = ufl.min_value(self.tension.stress(w, pulled) / tensile_strain, self.Ec)
        in_compression = self.compression.stress(compressive_strain, pushed) / compressive_strain
        secant = ufl.conditional(ufl.ge(strain, 0), in_tension, in_compression)
        return Uniaxial(
            stress=strain * secant,
            secant=secant,
            history={
                "tensile_strain": tensile_strain,
                "compressive_strain": compressive_strain,
                "crack_band": ufl.conditional(cracked, pulled.band, 0),
                "crush_band": ufl.conditional(crushed, pushed.band, 0),
                **nest("tension", self.tension.update(w, pulled)),
                **nest("compression", self.compression.update(compressive_strain, pushed)),
            },
            cracking=cracking,
            crushing=crushing,
            brittleness=ufl.max_value(
                ufl.conditional(cracked, share / LARGEST_ELASTIC_SHARE, 0),
                ufl.conditional(crushed, self.compression.brittleness(pushed), 0),
            ),
        )

    def _site(self, law: str, strain: Expr, band: str, at: Site) -> Site:
        old = part(law, at.old)
        return replace(at, old=old, strain=strain, modulus=self.Ec, band=self._band(band, at))

    def _band(self, name: str, at: Site) -> Expr:
        bounds = self.crack_spacing if name == "crack_band" else None
        band = clamp(at.band, *bounds) if bounds else at.band
        return ufl.conditional(ufl.gt(at.old[name], 0), at.old[name], band)


def _largest(strain: Expr, so_far: Expr) -> Expr:
    """A tie counts as unloading, so a point at rest has its secant stiffness."""
    so_far = ufl.max_value(so_far, TINY_STRAIN)
    return ufl.conditional(ufl.gt(strain, so_far), strain, so_far)
