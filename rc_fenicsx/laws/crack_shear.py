"""Shear carried across a crack whose direction is held."""

from dataclasses import dataclass

import ufl

from .base import Expr, ScalarLaw, Site


class CrackShear(ScalarLaw):
    """Base of the crack-shear laws: `stress(γ, at)`, with `at.strain` across the crack."""


@dataclass(frozen=True)
class ShearRetention(CrackShear):
    """τ = factor G γ"""

    factor: Expr

    def stress(self, gamma: Expr, at: Site) -> Expr:
        return self.factor * at.modulus * gamma


@dataclass(frozen=True)
class AoyagiYamadaShear(CrackShear):
    """τ = γ / (1/G + εn/k): the crack's stiffness k/εn in series with the sound concrete's."""

    k: Expr = 3.53

    def stress(self, gamma: Expr, at: Site) -> Expr:
        return gamma / (1 / at.modulus + ufl.max_value(at.strain, 0) / self.k)


@dataclass(frozen=True)
class InterlockShear(CrackShear):
    """The aggregate's interlock, with a stiffness as in `AoyagiYamadaShear` and a strength v:

    τ = γ / (1/G + εn/k + |γ|/v) / (1 + (w / `crack_width`)²)
    v = `factor` √fc / (0.31 + 24 w / (dg + 16))

    v is that of Vecchio and Collins, after Walraven's tests.
    """

    fc: Expr
    dg: Expr
    factor: Expr = 0.18
    crack_width: Expr = 0.08
    k: Expr = 2.0

    def stress(self, gamma: Expr, at: Site) -> Expr:
        w, fading = at.crack_width, at.crack_width / self.crack_width
        strength = self.factor * ufl.sqrt(self.fc) / (0.31 + 24 * w / (self.dg + 16))
        compliance = 1 / at.modulus + w / (at.band * self.k) + abs(gamma) / strength
        return gamma / (compliance * (1 + fading * fading))
