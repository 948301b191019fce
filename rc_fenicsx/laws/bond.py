"""Bond between a bar and its concrete."""

import math
from abc import abstractmethod
from dataclasses import dataclass
from typing import Self

import ufl

from .base import Expr, History, ScalarLaw, Site, clamp

# Below this share of s1 the curve is straight, as a power law would start with an endless slope.
_STRAIGHT = 1e-3


class Bond(ScalarLaw):
    """Base of the bond laws: `stress(s, at)` on the bar's surface, at a signed slip in mm."""

    @property
    @abstractmethod
    def stiffness(self) -> Expr:
        """The slope at zero slip, in MPa/mm."""


@dataclass(frozen=True)
class ModelCodeBond(Bond):
    """The fib Model Code 2010, 6.1.1. Unloading aims at the origin.

    τ = τmax (s/s1)^α up to s1, level up to s2, a straight fall to τf at s3, and level beyond
    """

    tau_max: Expr
    s1: Expr
    s2: Expr
    s3: Expr
    tau_f: Expr
    alpha: Expr = 0.4
    history = ("largest_slip",)

    @classmethod
    def from_strength(cls, fc: float, *, good: bool = True, rib_spacing: float = 10.0) -> Self:
        """Ribbed bars that pull out of confined concrete, in good or in other bond conditions.

        `fc` is the mean strength, and `rib_spacing` the clear distance between ribs in mm.
        """
        if not fc > 0:
            raise ValueError(f"fc = {fc}: expected a strength above zero, in MPa.")
        tau_max, s1 = (2.5 * math.sqrt(fc), 1.0) if good else (1.25 * math.sqrt(fc), 1.8)
        return cls(tau_max, s1, 2 * s1, rib_spacing, 0.4 * tau_max)

    @property
    def stiffness(self) -> Expr:
        return self.tau_max * _STRAIGHT ** (self.alpha - 1) / self.s1

    def stress(self, slip: Expr, at: Site) -> Expr:
        s = self.update(slip, at)["largest_slip"]
        rising = self.tau_max * ufl.min_value(s / self.s1, 1) ** self.alpha
        fall = (self.tau_max - self.tau_f) * clamp((s - self.s2) / (self.s3 - self.s2), 0, 1)
        return (rising - fall) / s * slip

    def update(self, slip: Expr, at: Site) -> History:
        so_far = ufl.max_value(at.old["largest_slip"], _STRAIGHT * self.s1)
        return {"largest_slip": ufl.conditional(ufl.gt(abs(slip), so_far), abs(slip), so_far)}
