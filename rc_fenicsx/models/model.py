"""What a model consists of, and how a member's own keys override it."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import asdict, dataclass, replace
from typing import TYPE_CHECKING, Any

from .rules import Rules, Specimen, crack_options

if TYPE_CHECKING:
    from .. import laws


@dataclass(frozen=True, kw_only=True)
class ConcreteProperties:
    """Strengths and modulus in MPa, fracture energies in N/mm, aggregate size in mm."""

    fc: float
    ft: float
    Ec: float
    Gf: float
    Gc: float
    eps0: float
    dg: float


@dataclass(frozen=True, kw_only=True)
class Model(Rules):
    """Make your own from a preset: `dataclasses.replace(get_model("yamaya"), softening=...)`."""

    properties: Callable[[float, float], ConcreteProperties]  # from fc and dg
    softening: Callable[[ConcreteProperties], laws.Softening]
    compression: Callable[[ConcreteProperties], laws.Compression]
    crack_shear: Callable[[ConcreteProperties], laws.CrackShear]
    steel: Callable[[float, float], laws.Steel]  # from Es and fy
    # From the concrete as specimens measure it to the values that the laws get.
    effective: Callable[[ConcreteProperties], ConcreteProperties] = lambda concrete: concrete
    # Depth, as a share of d, whose tension main bars give up as they yield; see `EmbeddedSteel`.
    tension_zone: float = 0.0
    # From a/d and ρv fyv: how wide a diagonal crack may open, as a share of d.
    crack_limit: Callable[[float, float], float] | None = None
    # From the ratio of tension steel: the bounds on a crack's band, as shares of d; see
    # `laws.Concrete`. A member without `tension_steel` has none.
    crack_spacing: Callable[[float], tuple[float, float]] | None = None

    def concrete_properties(self, member: Specimen) -> ConcreteProperties:
        """The values that the laws get: from the member's own keys, or else from fc and dg."""
        return self.effective(self._measured(member))

    def main_bars(self, member: Specimen, *, fy: float, rho: float, size: float) -> laws.Steel:
        """The law of bars of ratio `rho` that cross bending cracks, in cells of `size`."""
        from .. import laws

        bare = self.steel(member.Es, fy)
        if not self.tension_zone:
            return bare
        tension = self.softening(self.concrete_properties(member))
        least, largest = self._spacing(member) or (size, size)
        band = min(max(size, least), largest)
        return laws.EmbeddedSteel(member.Es, fy, bare, tension, self.tension_zone / rho, band)

    def widest_crack(self, *, a: float, d: float, stirrups: float = 0.0) -> float | None:
        """In mm, for a shear span `a` whose stirrups give ρv fyv in MPa."""
        return None if self.crack_limit is None else d * self.crack_limit(a / d, stirrups)

    def concrete(self, member: Specimen) -> laws.Law:
        """The continuum law of the member's concrete."""
        from .. import laws

        options, properties = crack_options(self, member), self.concrete_properties(member)
        tension, compression = self.softening(properties), self.compression(properties)
        uniaxial = laws.Concrete(properties.Ec, tension, compression, self._spacing(member))
        if options["crack_model"] == "rotating":
            return laws.RotatingCrack(uniaxial, options["band"])
        retention = member.shear_retention
        shear = (
            self.crack_shear(properties) if retention is None else laws.ShearRetention(retention)
        )
        if options["crack_model"] == "fixed":
            return laws.FixedCrack(uniaxial, options["band"], shear=shear)
        return laws.DiscontinuousRotatingCrack(
            uniaxial, options["band"], shear=shear, delta_theta=options["delta_theta"]
        )

    def settings(self, member: Specimen) -> dict[str, Any]:
        """The values in force for the member, for the record."""
        measured, used = asdict(self._measured(member)), asdict(self.concrete_properties(member))
        changed = {f"effective_{key}": x for key, x in used.items() if x != measured[key]}
        return measured | changed | crack_options(self, member)

    def _spacing(self, member: Specimen) -> tuple[float, float] | None:
        if self.crack_spacing is None or (steel := member.tension_steel) is None:
            return None
        least, largest = self.crack_spacing(steel.ratio)
        return least * steel.d, largest * steel.d

    def _measured(self, member: Specimen) -> ConcreteProperties:
        given = {key: getattr(member, key) for key in ("ft", "Gf", "Gc")}
        return replace(
            self.properties(member.fc, member.dg),
            **{key: value for key, value in given.items() if value is not None},
        )
