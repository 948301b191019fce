"""A continuum law that gives only its stress, and whose tangents are derived."""

from abc import abstractmethod
from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from typing import Any

import ufl

from .base import TINY_STRAIN, Expr, History, Law, Point, Response, Variables, clamp
from .tensors import dot, dyad, principal, strain_to_voigt, symmetric, voigt_pairs

# Added to the strain, so that a norm has a derivative at rest. No stress shows it.
_OFF_ZERO = [1e-20 * x for x in (1.0, -0.7, 0.3, 0.2, -0.5, 0.4)]
_LEAST_SECANT = 1e-4


@dataclass(frozen=True)
class State:
    """What a `StressLaw` gives: the stress as a tensor, the new history, and values to plot."""

    stress: Expr
    history: History = field(default_factory=dict)
    outputs: Mapping[str, Expr] = field(default_factory=dict)


class StressLaw(Law):
    """Write `state`, and name any history variables in a tuple: `history = ("kappa",)`.

    The exact tangent is the stress's derivative, and may be unsymmetric. The iteration matrix is
    the tangent at rest, scaled in each principal direction by the share of the stress that is left.
    """

    def __init_subclass__(cls, **options: Any) -> None:
        super().__init_subclass__(**options)
        if isinstance(given := vars(cls).get("history"), str | tuple | list):
            names = (given,) if isinstance(given, str) else tuple(given)
            cls.history = lambda self, dim: names  # type: ignore[method-assign]

    @abstractmethod
    def state(self, point: Point) -> State:
        """The state at `point.strain`, from the last step's history `point.old`."""

    def respond(self, point: Point) -> Response:
        strain = list(strain_to_voigt(point.strain))
        response = self._differentiated(strain, point)
        if point.floor is None:
            return response
        virgin = replace(point, old=Variables.fromkeys(point.old, ufl.as_ufl(0.0)))
        at_rest = self._differentiated([0.0] * len(strain), virgin).tangent
        return replace(
            response, tangent=_secant_matrix(at_rest, strain, response.stress, point.dim)
        )

    def _differentiated(self, voigt: list[Expr], point: Point) -> Response:
        pairs = voigt_pairs(point.dim)
        strains = [
            ufl.variable(ufl.as_ufl(x + off)) for x, off in zip(voigt, _OFF_ZERO, strict=False)
        ]
        halved = [x if i == j else x / 2 for x, (i, j) in zip(strains, pairs, strict=True)]
        state = self.state(replace(point, strain=symmetric(halved, pairs)))
        if not isinstance(state, State) or ufl.shape(state.stress) != point.strain.ufl_shape:
            raise ValueError(
                f"{type(self).__name__}.state must return a laws.State whose stress is a "
                f"{point.dim} × {point.dim} tensor, as the strain is."
            )
        stress = ufl.as_vector([state.stress[pair] for pair in pairs])
        columns = [ufl.diff(stress, strain) for strain in strains]
        tangent = ufl.as_matrix([[column[i] for column in columns] for i in range(len(pairs))])
        return Response(
            stress=stress, tangent=tangent, history=state.history, outputs=state.outputs
        )


def _secant_matrix(at_rest: Expr, strain: list[Expr], stress: Expr, dim: int) -> Expr:
    """Pᵀ C P, where P scales each component in the principal frame by the root of its share.

    One share for all directions would make a strut between cracks as soft as the cracks.
    """
    pairs, size = voigt_pairs(dim), range(len(strain))
    C = [[(at_rest[i, j] + at_rest[j, i]) / 2 for j in size] for i in size]
    elastic, axes = principal(symmetric([dot(row, strain) for row in C], pairs))
    dyads = [dyad(axes[i], axes[j]) for i, j in pairs]
    twice = [1 if i == j else 2 for i, j in pairs]
    actual = [
        sum(k * x * y for k, x, y in zip(twice, row, stress, strict=True)) for row in dyads[:dim]
    ]

    # A direction without stress takes the share of the whole.
    tiny = (C[0][0] * TINY_STRAIN) ** 2
    whole, slight = dot(elastic, elastic) + tiny, 1e-8
    left = abs(dot(actual, elastic)) + tiny
    P: list[list[Expr]] = [[0] * len(strain) for _ in size]
    for (i, j), row, count in zip(pairs, dyads, twice, strict=True):
        now, sound = (x[i] if i == j else x[i] - x[j] for x in (actual, elastic))
        share = (abs(now * sound) + slight * left) / (sound * sound + slight * whole)
        root = count * ufl.sqrt(clamp(share, _LEAST_SECANT, 1))
        P = [[P[a][b] + twice[a] * root * row[a] * row[b] for b in size] for a in size]
    columns = [list(column) for column in zip(*P, strict=True)]
    stressed = [[dot(row, column) for row in C] for column in columns]
    return ufl.as_matrix([[dot(column, other) for other in stressed] for column in columns])
