"""Reinforcing steel, and bars smeared over a continuum."""

from dataclasses import dataclass

import ufl

from .base import Expr, History, Law, Point, Response, ScalarLaw, Site, clamp, floored
from .tensors import dot, dyad, spread, spread_moduli, strain_to_voigt


@dataclass(frozen=True)
class Steel(ScalarLaw):
    """Base of the steel laws: `stress(ε, at)` at a signed strain."""

    Es: Expr
    fy: Expr

    def yield_stress(self, strain: Expr, at: Site) -> Expr:
        """The stress at which the bars count as yielding."""
        return self.fy


@dataclass(frozen=True)
class ElasticPlasticSteel(Steel):
    """σ = Es (ε − εp), within ±(1 − b) fy of the line b Es ε; b is `hardening`, kinematic."""

    hardening: Expr = 0.0
    history = ("plastic_strain",)

    def stress(self, strain: Expr, at: Site) -> Expr:
        trial = self.Es * (strain - at.old["plastic_strain"])
        centre, reach = self.hardening * self.Es * strain, (1 - self.hardening) * self.fy
        return clamp(trial, centre - reach, centre + reach)

    def update(self, strain: Expr, at: Site) -> History:
        return {"plastic_strain": strain - self.stress(strain, at) / self.Es}


@dataclass(frozen=True)
class Rebar(Law):
    """Bars along `direction`, smeared with perfect bond: σ = ρ σs(n·ε·n) n ⊗ n.

    `ratio` is steel area over concrete area. The stress adds to that of the concrete.
    """

    steel: Steel
    ratio: Expr
    direction: tuple[Expr, ...]

    def history(self, dim: int) -> tuple[str, ...]:
        return self.steel.history

    def respond(self, point: Point) -> Response:
        if len(self.direction) != point.dim:
            raise ValueError(
                f"the bars' direction has {len(self.direction)} components in {point.dim}D"
            )
        along = list(self.direction)
        row = [x / dot(along, along) for x in dyad(along, along)]
        strain = ufl.variable(dot(row, list(strain_to_voigt(point.strain))))
        at = Site(old=point.old, strain=strain, modulus=self.steel.Es)
        stress = self.steel.stress(strain, at)
        modulus = ufl.diff(stress, strain)
        if point.floor is not None:
            modulus = floored(modulus, stress, strain, self.steel.Es, point.floor)
        limit = ufl.conditional(
            ufl.gt(strain, 0), self.steel.yield_stress(strain, at), self.steel.fy
        )
        return Response(
            stress=spread([row], [self.ratio * stress]),
            tangent=spread_moduli([row], {(0, 0): self.ratio * modulus}),
            history=self.steel.update(strain, at),
            outputs={"yield": strain * self.steel.Es / limit},
        )
