"""Smeared cracks: uniaxial concrete along the axes of a frame that rotates, stays or jumps."""

from dataclasses import dataclass, replace
from functools import reduce

import ufl

from .band import Band, band_length
from .base import (
    TINY_STRAIN,
    Expr,
    History,
    Law,
    Point,
    Response,
    Site,
    floored,
    nest,
    part,
    prefixed,
)
from .concrete import Concrete, Uniaxial
from .crack_shear import CrackShear
from .tensors import (
    choose,
    dot,
    dyad,
    principal,
    shear_pairs,
    spread,
    spread_moduli,
    strain_to_voigt,
)

type Axes = list[list[Expr]]
type Moduli = dict[tuple[int, int], Expr]

# Principal strains closer than this count as equal in the spin term.
EQUAL_STRAINS = 1e-9
# Principal strains that differ by less than this share of their sum start to share their secants.
NEARLY_EQUAL = 0.1


@dataclass(frozen=True)
class _Frame:
    """Concrete's response along each axis of a frame."""

    axes: Axes
    strains: list[Expr]  # UFL variables, so that the frame is never differentiated
    widths: list[Expr]
    states: list[Uniaxial]

    @property
    def stresses(self) -> list[Expr]:
        return [state.stress for state in self.states]

    @property
    def history(self) -> dict[str, Expr]:
        return {k: x for i, s in enumerate(self.states) for k, x in nest(str(i), s.history).items()}

    @property
    def cracking(self) -> Expr:
        return _largest([state.cracking for state in self.states])

    def outputs(self) -> dict[str, Expr]:
        width, *normal = _top(self.widths, self.axes)
        compression, *strut = _top([-stress for stress in self.stresses], self.axes)
        return {
            "crack_width": width,
            "crack_normal": ufl.as_vector(normal),
            "compression": ufl.max_value(compression, 0),
            "strut_direction": ufl.as_vector(strut),
            "cracking": self.cracking,
            "crushing": _largest([state.crushing for state in self.states]),
            "brittleness": _largest([state.brittleness for state in self.states]),
        }


@dataclass(frozen=True)
class _SmearedCrack(Law):
    concrete: Concrete

    band: Band = "chord"

    def history(self, dim: int) -> tuple[str, ...]:
        return tuple(name for i in range(dim) for name in prefixed(str(i), self.concrete.history))

    def _along(self, axes: Axes, strains: list[Expr], point: Point) -> _Frame:
        concrete, indices = self.concrete, range(point.dim)
        strains = [ufl.variable(strain) for strain in strains]
        alone = [
            Site(old=part(str(i), point.old), band=band_length(self.band, point.cell, axes[i]))
            for i in indices
        ]
        widths = [concrete.crack_width(strains[i], alone[i]) for i in indices]
        states = []
        for i in indices:
            across = [j for j in indices if j != i]
            site = replace(
                alone[i],
                lateral_strain=_largest([*(strains[j] for j in across), 0]),
                crack_width=_largest([widths[j] for j in across]),
                confinement=tuple(
                    ufl.max_value(-concrete.respond(strains[j], alone[j]).stress, 0) for j in across
                ),
            )
            states.append(concrete.respond(strains[i], site))
        return _Frame(axes, strains, widths, states)


@dataclass(frozen=True)
class RotatingCrack(_SmearedCrack):
    """Stress stays coaxial with strain; the shear modulus is then (σi − σj) / (2 (εi − εj))."""

    def respond(self, point: Point) -> Response:
        values, axes = principal(point.strain)
        frame = self._along(axes, values, point)
        strains, stresses = frame.strains, _continuous_stresses(frame)
        moduli = _moduli(stresses, strains, [self.concrete.Ec] * point.dim, point.floor)
        for k, (i, j) in enumerate(shear_pairs(point.dim), start=point.dim):
            gap, drop = strains[i] - strains[j], stresses[i] - stresses[j]
            spin = ufl.conditional(
                ufl.gt(gap, EQUAL_STRAINS),
                drop / (2 * ufl.max_value(gap, EQUAL_STRAINS)),
                (moduli[i, i] + moduli[j, j] - moduli.get((i, j), 0) - moduli.get((j, i), 0)) / 4,
            )
            if point.floor is not None:
                spin = floored(spin, drop, 2 * gap, self.concrete.Ec / 2, point.floor)
            moduli[k, k] = spin
        rows = _rows(axes)
        return Response(
            stress=spread(rows[: point.dim], stresses),
            tangent=spread_moduli(rows, moduli),
            history=frame.history,
            outputs=frame.outputs(),
        )


@dataclass(frozen=True, kw_only=True)
class FixedCrack(_SmearedCrack):
    """The frame rotates until the point cracks, then stays and carries `shear`."""

    shear: CrackShear

    def history(self, dim: int) -> tuple[str, ...]:
        axes = [f"axis.{i}{j}" for i in range(dim) for j in range(dim)]
        shear = [prefixed(f"shear{i}{j}", self.shear.history) for i, j in shear_pairs(dim)]
        return (*super().history(dim), "held", *axes, *sum(shear, ()))

    def respond(self, point: Point) -> Response:
        dim, Ec = point.dim, self.concrete.Ec
        held = ufl.gt(point.old["held"], 0.5)
        _, free = principal(point.strain)
        kept = [[point.old[f"axis.{i}{j}"] for j in range(dim)] for i in range(dim)]
        axes = [choose(held, kept[i], free[i]) for i in range(dim)]
        rows = _rows(axes)
        local = [dot(row, list(strain_to_voigt(point.strain))) for row in rows]
        frame = self._along(axes, local[:dim], point)

        strains, stresses, history = list(frame.strains), frame.stresses, frame.history
        for slip, (i, j) in zip(local[dim:], shear_pairs(dim), strict=True):
            gamma = ufl.variable(slip)
            stress, updated = self._shear(gamma, frame, i, j, point)
            strains.append(gamma)
            stresses.append(stress)
            history |= updated
        sound = [Ec] * dim + [Ec / 2] * (len(rows) - dim)

        holds, next_axes = self._next_frame(frame, free)
        history["held"] = ufl.conditional(holds, 1, 0)
        history |= {f"axis.{i}{j}": next_axes[i][j] for i in range(dim) for j in range(dim)}
        return Response(
            stress=spread(rows, stresses),
            tangent=spread_moduli(rows, _moduli(stresses, strains, sound, point.floor)),
            history=history,
            outputs=frame.outputs(),
        )

    def _shear(
        self, gamma: Expr, frame: _Frame, i: int, j: int, point: Point
    ) -> tuple[Expr, History]:
        name, G = f"shear{i}{j}", self.concrete.Ec / 2
        at = Site(
            old=part(name, point.old),
            strain=ufl.max_value(frame.strains[i], frame.strains[j]),
            modulus=G,
            band=band_length(self.band, point.cell, frame.axes[i]),
            crack_width=ufl.max_value(frame.widths[i], frame.widths[j]),
        )
        # Cracks of earlier steps only: a stiffness that jumped within a step has no equilibrium.
        tensile_strain = ufl.max_value(
            point.old[f"{i}.tensile_strain"], point.old[f"{j}.tensile_strain"]
        )
        cracked = ufl.gt(tensile_strain, self.concrete.cracking_strain)
        stress = ufl.conditional(cracked, self.shear.stress(gamma, at), G * gamma)
        return stress, nest(name, self.shear.update(gamma, at))

    def _next_frame(self, frame: _Frame, free: Axes) -> tuple[Expr, Axes]:
        """Whether the next step holds a frame, and which."""
        return ufl.gt(frame.cracking, 1), frame.axes


@dataclass(frozen=True, kw_only=True)
class DiscontinuousRotatingCrack(FixedCrack):
    """A fixed crack that jumps to the principal frame, and so sheds its shear, after a step that
    leaves the largest principal strain more than `delta_theta` degrees from its normal."""

    delta_theta: Expr

    def _next_frame(self, frame: _Frame, free: Axes) -> tuple[Expr, Axes]:
        holds, axes = super()._next_frame(frame, free)
        jumps = ufl.lt(abs(dot(axes[0], free[0])), ufl.cos(self.delta_theta * ufl.pi / 180))
        return holds, [choose(jumps, new, old) for new, old in zip(free, axes, strict=True)]


def _continuous_stresses(frame: _Frame) -> list[Expr]:
    """Where two principal strains meet, their axes are arbitrary, so their stresses must agree.

    Unlike histories or bands would make the stress jump there, and leave a slab no equilibrium.
    """
    strains, states, size = frame.strains, frame.states, range(len(frame.strains))

    def nearness(i: int, j: int) -> Expr:
        a, b, apart = strains[i], strains[j], abs(states[i].origin - states[j].origin)
        near = NEARLY_EQUAL * (abs(a + b) + apart) + TINY_STRAIN
        return ufl.max_value(1 - abs(a - b) / near, 0)

    weights = [[1 if i == j else nearness(min(i, j), max(i, j)) for j in size] for i in size]
    secants, offsets = [x.secant for x in states], [x.secant * x.origin for x in states]
    return [
        (strain * dot(row, secants) - dot(row, offsets)) / sum(row)
        for strain, row in zip(strains, weights, strict=True)
    ]


def _rows(axes: Axes) -> list[list[Expr]]:
    """The matrix that takes a Voigt strain into the frame."""
    shear = [[2 * x for x in dyad(axes[i], axes[j])] for i, j in shear_pairs(len(axes))]
    return [dyad(axis, axis) for axis in axes] + shear


def _moduli(
    stresses: list[Expr], strains: list[Expr], sound: list[Expr], floor: float | None
) -> Moduli:
    """Every derivative of the local stresses or, with a floor, the diagonal kept positive."""
    size = range(len(stresses))
    if floor is None:
        return {(i, j): ufl.diff(stresses[i], strains[j]) for i in size for j in size}
    return {
        (i, i): floored(ufl.diff(stresses[i], strains[i]), stresses[i], strains[i], sound[i], floor)
        for i in size
    }


def _largest(values: list[Expr]) -> Expr:
    return reduce(ufl.max_value, values)


def _top(values: list[Expr], axes: Axes) -> list[Expr]:
    """The largest value followed by the components of its axis."""
    candidates = [[value, *axis] for value, axis in zip(values, axes, strict=True)]
    return reduce(lambda best, new: choose(ufl.gt(new[0], best[0]), new, best), candidates)
