"""A fiber's law, compiled once for all values of its parameters and run on arrays."""

import functools
from typing import Any

import basix.ufl
import dolfinx
import numpy as np
import ufl
from dolfinx import fem
from mpi4py import MPI

from ..analysis.fields import Array
from ..solver import jit
from ..solver.parameters import split, with_symbols
from .fiber_laws import ConcreteFiber, SteelFiber

type FiberLaw = ConcreteFiber | SteelFiber


class FiberKernel:
    """Maps strains and the history before them to the law's outputs and the history after."""

    def __init__(self, law: FiberLaw) -> None:
        template, numbers = split(law)
        self._names, ufcx, module = _compile(template)
        self.history_size = len(law.history)
        self._mesh = dolfinx.mesh.create_unit_interval(MPI.COMM_SELF, 1)
        inputs = fem.Function(fem.functionspace(self._mesh, _element(law)))
        self._constants = np.array(numbers)
        self._expression = dolfinx.cpp.fem.create_expression_float64(
            module.ffi.cast("uintptr_t", module.ffi.addressof(ufcx)),
            [inputs._cpp_object],
            [fem.Constant(self._mesh, self._constants)._cpp_object],
            [],
            None,
        )

    def __call__(self, strain: Array, history: Array) -> tuple[dict[str, Array], Array]:
        size, count = len(self._names) + self.history_size, strain.size
        values = np.zeros((count, 1, size))
        if count:
            # A row of inputs is what DOLFINx would pack for a cell; the cell's shape is not used.
            rows = np.concatenate([strain[..., None], history], axis=-1).reshape(count, -1)
            cells = np.zeros(count, np.int32)
            dolfinx.cpp.fem.tabulate_expression(
                values, self._expression, self._constants, rows, self._mesh._cpp_object, cells
            )
        table = values.reshape(*strain.shape, size)
        outputs = {name: table[..., column] for column, name in enumerate(self._names)}
        return outputs, table[..., len(self._names) :]


def _element(law: FiberLaw) -> Any:
    return basix.ufl.element("DG", "interval", 0, shape=(1 + len(law.history),))


@functools.cache
def _compile(template: FiberLaw) -> tuple[list[str], Any, Any]:
    mesh = ufl.Mesh(basix.ufl.element("Lagrange", "interval", 1, shape=(1,)))
    inputs = ufl.Coefficient(ufl.FunctionSpace(mesh, _element(template)))
    law = with_symbols(template, ufl.Constant(mesh, (len(split(template)[1]),)))
    old = {name: inputs[1 + index] for index, name in enumerate(law.history)}
    outputs, new = law.respond(ufl.variable(inputs[0]), old)
    values = ufl.as_vector([*outputs.values(), *(new[name] for name in law.history)])
    ufcx, module = jit.compile_expression(values, np.array([[0.5]]), f"fiber{template}")
    return list(outputs), ufcx, module
