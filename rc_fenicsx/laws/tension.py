"""What cracked concrete still carries in tension."""

from dataclasses import dataclass

import ufl

from .base import Expr, ScalarLaw, Site


@dataclass(frozen=True)
class Softening(ScalarLaw):
    """Base of the tension laws: `stress(w, at)` falls from ft at w = 0 and encloses Gf."""

    ft: Expr
    Gf: Expr


@dataclass(frozen=True)
class LinearSoftening(Softening):
    """σ = ft (1 − w / wc), down to zero at wc = 2 Gf / ft"""

    def stress(self, w: Expr, at: Site) -> Expr:
        return self.ft * ufl.max_value(1 - self.ft * w / (2 * self.Gf), 0)


@dataclass(frozen=True)
class ExponentialSoftening(Softening):
    """σ = ft exp(−ft w / Gf)"""

    def stress(self, w: Expr, at: Site) -> Expr:
        return self.ft * ufl.exp(-self.ft * w / self.Gf)


@dataclass(frozen=True)
class HordijkSoftening(Softening):
    """The curve of Cornelissen, Hordijk and Reinhardt, with c1 = 3 and c2 = 6.93:

    σ = ft ((1 + (c1 x)³) exp(−c2 x) − x (1 + c1³) exp(−c2)),  x = w / wc,  wc = 5.136 Gf / ft
    """

    def stress(self, w: Expr, at: Site) -> Expr:
        c1, c2, x = 3, 6.93, self.ft * w / (5.136 * self.Gf)
        left = (1 + c1**3 * x * x * x) * ufl.exp(-c2 * x) - x * (1 + c1**3) * ufl.exp(-c2)
        return self.ft * ufl.max_value(left, 0)


@dataclass(frozen=True)
class CubicSoftening(Softening):
    """σ = ft / (1 + 0.5 ft w / Gf)³"""

    def stress(self, w: Expr, at: Site) -> Expr:
        opening = 1 + 0.5 * self.ft * w / self.Gf
        return self.ft / (opening * opening * opening)


@dataclass(frozen=True)
class SplittingSoftening(CubicSoftening):
    """The cubic curve times 1 − `slope` σc/fc, with σc the sum of the compression across.

    After Kupfer, Hilsdorf and Rüsch: a strut splits sooner than a tie cracks.
    """

    fc: Expr
    slope: Expr

    def stress(self, w: Expr, at: Site) -> Expr:
        weakening = 1 - self.slope * sum(at.confinement) / self.fc
        return super().stress(w, at) * ufl.max_value(weakening, 0.1)


@dataclass(frozen=True)
class TensionStiffening(Softening):
    """σ = ft (εcr / ε)^c, the mean stress between cracks that bars hold (Okamura and Maekawa).

    Bond, not fracture, carries this stress, so Gf and the band length play no part.
    """

    c: Expr = 0.4

    def stress(self, w: Expr, at: Site) -> Expr:
        cracking_strain = self.ft / at.modulus
        return self.ft * (cracking_strain / ufl.max_value(at.strain, cracking_strain)) ** self.c
