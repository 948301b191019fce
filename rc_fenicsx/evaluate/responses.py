"""Asking a law that may be the user's own, and so may break its contract."""

import math
from collections.abc import Iterable
from numbers import Real

import ufl

from ..base.errors import InputError
from ..laws import Elastic, Law, Point, Rebar, Response, ScalarLaw, Site
from ..laws.base import Expr, History
from ..laws.tensors import voigt_pairs
from ..schema.keys import likely_meaning


def require_continuum_law(law: object, dim: int) -> None:
    if not isinstance(law, Law):
        raise InputError(
            f"{type(law).__name__} is no continuum law: put concrete into a crack model such as "
            "RotatingCrack, and steel into Rebar."
        )
    if isinstance(law, Elastic) and dim == 3 and isinstance(law.nu, Real) and law.nu == 0.5:
        raise InputError("Elastic: nu = 0.5: expected less than 0.5 in 3D.", key="nu")
    if not isinstance(law, Rebar):
        return
    direction = law.direction if isinstance(law.direction, Iterable) else ()
    plain = [float(x) for x in direction if isinstance(x, Real)]
    if len(direction) != dim or plain == [0] * dim or not all(map(math.isfinite, plain)):
        raise InputError(
            f"Bars have the direction {law.direction}; expected {dim} components, finite and "
            "not all zero."
        )
    if isinstance(law.ratio, Real) and not 0 <= float(law.ratio) <= 1:
        hint = likely_meaning(float(law.ratio), "fraction", 0, 1)
        raise InputError(f"Bars have the ratio {law.ratio}; expected a fraction from 0 to 1.{hint}")


def respond(law: Law, point: Point) -> Response:
    try:
        response = law.respond(point)
    except KeyError as error:
        raise _undeclared(law, error) from error
    _require_declared(law, law.history(point.dim), response.history)
    if len(response.stress) != (size := len(voigt_pairs(point.dim))):
        raise InputError(
            f"A law's stress must have {size} components in {point.dim}D, "
            f"not {len(response.stress)}."
        )
    return response


def scalar_response(law: ScalarLaw, x: Expr, at: Site) -> tuple[Expr, History]:
    """The stress and the new history."""
    try:
        stress, history = ufl.as_ufl(law.stress(x, at)), law.update(x, at)
    except KeyError as error:
        raise _undeclared(law, error) from error
    _require_declared(law, law.history, history)
    return stress, history


def _require_declared(law: object, declared: Iterable[str], updated: Iterable[str]) -> None:
    if odd := sorted(set(declared) ^ set(updated)):
        raise InputError(
            f"{type(law).__name__} must update exactly the history that it declares; "
            f"check: {', '.join(odd)}."
        )


def _undeclared(law: object, error: KeyError) -> InputError:
    return InputError(f"{type(law).__name__} reads the history {error}, which is not declared.")
