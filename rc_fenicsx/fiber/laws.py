"""The continuum's uniaxial laws, as a fiber uses them."""

from dataclasses import dataclass, replace

import ufl

from ..evaluate.kernel import history_vector
from ..laws import Concrete, CrackShear, Site, Steel
from ..laws.base import TANGENT_FLOOR, Expr, History, Variables, floored

# A crack's shear modulus is its secant at this slip.
_SMALL_SLIP = 1e-7
# Keeps the compliance of a dead wall finite.
_LEAST_RETENTION = 1e-12


@dataclass(frozen=True)
class ConcreteFiber:
    """G is elastic, then that of `shear` once cracked, or `crushed_retention` of the elastic."""

    concrete: Concrete
    shear: CrackShear
    crushed_retention: Expr
    band: Expr

    @property
    def history(self) -> tuple[str, ...]:
        return self.concrete.history

    def respond(self, strain: Expr, old: History) -> tuple[dict[str, Expr], History]:
        at = Site(old=old, band=self.band, confinement=(0.0, 0.0))
        state, G = self.concrete.respond(strain, at), self.concrete.Ec / 2
        crack = replace(
            at,
            old=dict.fromkeys(self.shear.history, 0.0),
            strain=strain,
            modulus=G,
            crack_width=self.concrete.crack_width(strain, at),
        )
        cracked = self.shear.stress(ufl.as_ufl(_SMALL_SLIP), crack) / _SMALL_SLIP
        shear_modulus = ufl.conditional(
            ufl.gt(state.crushing, 1),
            self.crushed_retention * G,
            ufl.conditional(ufl.gt(state.cracking, 1), cracked, G),
        )
        return _stiffness(state.stress, strain, self.concrete.Ec) | {
            "compliance": 1 / ufl.max_value(shear_modulus, _LEAST_RETENTION * G),
            "cracking": state.cracking,
            "crushing": state.crushing,
        }, state.history


@dataclass(frozen=True)
class SteelFiber:
    steel: Steel

    @property
    def history(self) -> tuple[str, ...]:
        return self.steel.history

    def respond(self, strain: Expr, old: History) -> tuple[dict[str, Expr], History]:
        at = Site(old=old, strain=strain, modulus=self.steel.Es)
        outputs = _stiffness(self.steel.stress(strain, at), strain, self.steel.Es)
        outputs["yielding"] = strain * self.steel.Es / self.steel.fy
        return outputs, self.steel.update(strain, at)


def respond(law: ConcreteFiber | SteelFiber, inputs: Expr) -> dict[str, Expr]:
    """For a `Kernel` whose inputs are the strain and then the history."""
    strain, *old = inputs
    outputs, new = law.respond(ufl.variable(strain), Variables(zip(law.history, old, strict=True)))
    return outputs | history_vector(law.history, new)


def _stiffness(stress: Expr, strain: Expr, modulus: Expr) -> dict[str, Expr]:
    tangent = ufl.diff(stress, strain)
    positive = floored(tangent, stress, strain, modulus, TANGENT_FLOOR)
    return {"stress": stress, "tangent": tangent, "floored": positive}
