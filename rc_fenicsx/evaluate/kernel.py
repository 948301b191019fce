"""A law compiled once for all values of its numbers, and run on rows of inputs."""

import functools
import math
from collections.abc import Callable
from typing import Any

import basix.ufl
import dolfinx
import numpy as np
import ufl
from dolfinx import fem
from mpi4py import MPI

from ..base.arrays import Array
from ..laws.base import Expr
from .forms import compile_expression
from .parameters import split, with_symbols

# From a law whose numbers are symbols, and a vector of inputs, to named expressions.
type Respond = Callable[[Any, Expr], dict[str, Expr]]


class Kernel:
    """`law` may also be a tuple of laws and numbers. `respond` must be a module's own function.

    One point at a time gains nothing from `optimise`, which takes the compiler seconds.
    """

    def __init__(self, law: Any, size: int, respond: Respond, *, optimise: bool = True) -> None:
        template, numbers = split(law)
        self._shapes, ufcx, module = _compile(template, size, respond, optimise)
        self._width = sum(map(math.prod, self._shapes.values()))
        self._mesh = dolfinx.mesh.create_unit_interval(MPI.COMM_SELF, 1)
        inputs = fem.Function(fem.functionspace(self._mesh, _element(size)))
        self._numbers = np.array(numbers or [0.0])
        self._expression = dolfinx.cpp.fem.create_expression_float64(
            module.ffi.cast("uintptr_t", module.ffi.addressof(ufcx)),
            [inputs._cpp_object] * ufcx.num_coefficients,
            [fem.Constant(self._mesh, self._numbers)._cpp_object] * ufcx.num_constants,
            [],
            None,
        )

    def __call__(self, inputs: Array) -> dict[str, Array]:
        """The last axis holds one point's inputs. Each value has the other axes, then its own."""
        rows = inputs.reshape(-1, inputs.shape[-1])
        values = np.zeros((len(rows), 1, self._width))
        if len(rows):
            # A row of inputs is what DOLFINx would pack for a cell; the cell's shape is not used.
            cells = np.zeros(len(rows), np.int32)
            dolfinx.cpp.fem.tabulate_expression(
                values, self._expression, self._numbers, rows, self._mesh._cpp_object, cells
            )
        found, end = {}, 0
        for name, shape in self._shapes.items():
            start, end = end, end + math.prod(shape)
            found[name] = values[:, 0, start:end].reshape((*inputs.shape[:-1], *shape))
        return found


def history_vector(names: tuple[str, ...], values: Any) -> dict[str, Expr]:
    """A law's new history as one of a kernel's values, if it has any."""
    return {"history": ufl.as_vector([values[name] for name in names])} if names else {}


def _element(size: int) -> Any:
    return basix.ufl.element("DG", "interval", 0, shape=(size,))


@functools.cache
def _compile(
    template: Any, size: int, respond: Respond, optimise: bool
) -> tuple[dict[str, tuple[int, ...]], Any, Any]:
    mesh = ufl.Mesh(basix.ufl.element("Lagrange", "interval", 1, shape=(1,)))
    inputs = ufl.Coefficient(ufl.FunctionSpace(mesh, _element(size)))
    law = with_symbols(template, ufl.Constant(mesh, (max(len(split(template)[1]), 1),)))
    named = {name: ufl.as_ufl(value) for name, value in respond(law, inputs).items()}
    flat = [v[i] if i else v for v in named.values() for i in np.ndindex(v.ufl_shape)]
    ufcx, module = compile_expression(ufl.as_vector(flat), f"{size}{template}", optimise)
    return {name: value.ufl_shape for name, value in named.items()}, ufcx, module
