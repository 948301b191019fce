"""A law at one material point, with numbers in and numbers out."""

from dataclasses import replace

import numpy as np
import ufl
from numpy.typing import ArrayLike

from ..base.arrays import Array
from ..laws import CrackShear, Law, Point, ScalarLaw, Site, Softening
from ..laws.base import TANGENT_FLOOR, Expr, Variables
from ..laws.tensors import stress_from_voigt
from .kernel import Kernel, history_vector
from .responses import respond, scalar_response


class MaterialPoint:
    """Calling it tries a strain from the committed history; `commit` accepts the last try.

    The answer has `stress`, `tangent`, `history` and, for a continuum law, `floored_tangent` and
    `outputs.<name>`. `setting` is the cell's matrix of edges or, for a scalar law, a `Site`.
    """

    def __init__(self, law: Law | ScalarLaw, setting: Array | Site) -> None:
        if isinstance(setting, Site):
            assert isinstance(law, ScalarLaw)
            # A dictionary cannot be a cache key, and the history comes in by itself.
            self.names, parts = law.history, (law, replace(setting, old=()))  # type: ignore[arg-type]
            self._kernel = Kernel(parts, 1 + len(self.names), _scalar, optimise=False)
        else:
            assert isinstance(law, Law)
            self.names = law.history(len(setting))
            size = setting.size + len(self.names)
            self._kernel = Kernel((law, setting.tolist()), size, _continuum, optimise=False)
        self._old = self._new = np.zeros(len(self.names))

    def __call__(self, strain: ArrayLike) -> dict[str, Array]:
        answer = self._kernel(np.concatenate([np.ravel(strain), self._old]))
        self._new = answer.get("history", self._old)
        return answer

    def commit(self) -> None:
        self._old = self._new


def _continuum(parts: tuple[Law, Expr], inputs: Expr) -> dict[str, Expr]:
    (law, edges), values = parts, iter(inputs)
    strain = ufl.as_matrix([[next(values) for _ in edges] for _ in edges])
    names = law.history(len(edges))
    point = Point(
        strain=strain, old=Variables(zip(names, values, strict=True)), cell=ufl.as_matrix(edges)
    )
    exact = respond(law, point)
    return {
        "stress": stress_from_voigt(exact.stress),
        "tangent": exact.tangent,
        "floored_tangent": respond(law, replace(point, floor=TANGENT_FLOOR)).tangent,
        **history_vector(names, exact.history),
        **{f"outputs.{name}": value for name, value in exact.outputs.items()},
    }


def _scalar(parts: tuple[ScalarLaw, Site], inputs: Expr) -> dict[str, Expr]:
    (law, at), (first, *old) = parts, inputs
    x, at = ufl.variable(first), replace(at, old=dict(zip(law.history, old, strict=True)))
    if isinstance(law, Softening):
        at = replace(at, strain=law.ft / at.modulus + x / at.band)
    elif not isinstance(law, CrackShear):
        at = replace(at, strain=x)
    stress, history = scalar_response(law, x, at)
    return {
        "stress": stress,
        "tangent": ufl.diff(stress, x),
        **history_vector(law.history, history),
    }
