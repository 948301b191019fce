"""The one cap on tension stiffening: at a crack the bars yield alone, so σs + σc / ρ ≤ fy.

In a continuum the bars and the concrete are laws of their own, and the bars give way. A fiber has
the bars' strain, and there the concrete does.
"""

from dataclasses import dataclass, replace

import ufl

from .base import Expr, History, Site
from .steel import Steel
from .tension import Softening, TensionStiffening


def _reserve(steel: Steel, taken: Expr) -> Expr:
    """What is left to one of the two terms, as a stress in the bars."""
    return steel.fy - taken


@dataclass(frozen=True)
class EmbeddedSteel(Steel):
    """A `bare` law whose pull falls short of its own by what the smeared concrete still carries:

    σ = min(σbare(ε), max(fy, σbare(ε)) − k σt(L ε)),  k = `concrete_per_steel`, L = `band`

    The shortfall is at most half of fy.
    """

    bare: Steel
    tension: Softening
    concrete_per_steel: Expr
    band: Expr

    @property
    def history(self) -> tuple[str, ...]:  # type: ignore[override]
        return self.bare.history

    def stress(self, strain: Expr, at: Site) -> Expr:
        bare = self.bare.stress(strain, at)
        return ufl.min_value(bare, ufl.max_value(bare - self.fy, 0) + self.yield_stress(strain, at))

    def yield_stress(self, strain: Expr, at: Site) -> Expr:
        tensile_strain = ufl.max_value(strain, 0)
        sound = dict.fromkeys(self.tension.history, 0.0)
        cracked = replace(at, old=sound, strain=tensile_strain, band=self.band, confinement=())
        carried = self.concrete_per_steel * self.tension.stress(self.band * tensile_strain, cracked)
        return _reserve(self, ufl.min_value(carried, self.fy / 2))

    def update(self, strain: Expr, at: Site) -> History:
        return self.bare.update(strain, at)


@dataclass(frozen=True)
class BondedTension(Softening):
    """σ = max(softening, min(stiffening, ρ (fy − Es ε)))"""

    softening: Softening
    stiffening: TensionStiffening
    steel: Steel
    ratio: Expr

    @property
    def history(self) -> tuple[str, ...]:  # type: ignore[override]
        return self.softening.history

    def stress(self, w: Expr, at: Site) -> Expr:
        reserve = self.ratio * _reserve(self.steel, self.steel.Es * at.strain)
        bond = ufl.min_value(self.stiffening.stress(w, at), reserve)
        return ufl.max_value(self.softening.stress(w, at), bond)

    def update(self, w: Expr, at: Site) -> History:
        return self.softening.update(w, at)
