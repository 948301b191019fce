"""The stiffness by DOLFINx's assembler, and its factor by MUMPS. For any size and any ranks."""

import functools
from typing import Any

import numpy as np
import ufl
from dolfinx import fem
from dolfinx.fem import petsc
from numpy.typing import NDArray
from petsc4py import PETSc

from ...base.arrays import Array
from ...evaluate.forms import compile_form
from ...laws.base import Expr
from ...laws.tensors import strain_to_voigt, symmetric
from .band import Indices
from .domain import Domain
from .factor import Factor
from .regions import ActiveRegions
from .symbols import symbols_for


class AssembledSystem:
    def __init__(self, domain: Domain, regions: ActiveRegions) -> None:
        self._domain, self._regions = domain, regions
        form, symbol = _stiffness_form(domain.tagged.cell_type)
        part = domain.distributed
        tangent, self._tangents = part.stored(len(domain.symbols.upper))
        self._form = fem.create_form(form, [part.space] * 2, part.mesh, {}, {symbol: tangent}, {})
        self._cells = _places(domain.cell_ids, part.cell_ids)
        self._rows = domain.all_dofs(_places(domain.node_ids, part.node_ids))
        self.matrix = petsc.create_matrix(self._form)
        self.factor = Factor(self.matrix)
        self._x, self._b = self.matrix.createVecs()

    def operations(self) -> dict[str, Any]:
        steps = {"forces": self.forces, "factorise": self.factorise, "substitute": self.substitute}
        return {name: self._domain.loops.in_python(step) for name, step in steps.items()}

    def hold(self, dofs: Indices) -> None:
        self._held = self._rows[dofs]

    def forces(self, out: Array) -> None:
        out[:] = self._regions.forces()

    def factorise(self, diagonal: Array) -> None:
        A, tangents = self.matrix, self._tangents
        self._regions.write_tangents(tangents, self._cells)
        A.zeroEntries()
        packed = {(fem.IntegralType.cell, 0): tangents.reshape(len(tangents), tangents[:1].size)}
        petsc.assemble_matrix(A, self._form, coeffs=packed)
        A.assemble()
        self._b.array_w[self._rows] = diagonal
        A.setDiagonal(self._b, PETSc.InsertMode.ADD_VALUES)
        A.zeroRowsColumnsLocal(self._held, diag=1.0)
        self.factor.renew()

    def substitute(self, values: Array) -> None:
        self._b.array_w[self._rows] = values
        self.factor.ksp.solve(self._b, self._x)
        values[:] = self._x.array_r[self._rows]

    def close(self) -> None:
        self.factor.close()
        for each in (self.matrix, self._x, self._b):
            each.destroy()


def _places(ids: Indices, in_dolfinx: Indices) -> NDArray[np.int32]:
    order = np.argsort(in_dolfinx)
    return order[np.searchsorted(in_dolfinx, ids, sorter=order)].astype(np.int32)


@functools.cache
def _stiffness_form(cell_type: str) -> tuple[Any, Expr]:
    """The form, and its symbol for the tangents that the laws have stored."""
    symbols = symbols_for(cell_type)
    tangent = symbols.stored(len(symbols.upper))
    test, trial = (
        strain_to_voigt(ufl.sym(ufl.grad(function(symbols.space))))
        for function in (ufl.TestFunction, ufl.TrialFunction)
    )
    form = ufl.dot(symmetric(tangent, symbols.upper) * trial, test)
    dx = ufl.dx(symbols.mesh, degree=symbols.degree)
    return compile_form(form * dx, cell_type, reorder_sums=True), tangent
