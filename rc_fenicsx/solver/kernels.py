"""Laws and forms compiled once per cell type, then bound to any mesh.

The law is evaluated once per quadrature point and stored; the forms only integrate the values.
"""

import functools
import math
from dataclasses import dataclass
from itertools import combinations_with_replacement
from typing import Any

import basix
import basix.ufl
import dolfinx
import numpy as np
import ufl
from dolfinx import fem
from numpy.typing import NDArray
from ufl.algorithms import extract_coefficients
from ufl.algorithms.analysis import extract_constants

from ..laws.band import cell_of
from ..laws.base import Expr, Law, Point
from ..laws.tensors import strain_to_voigt, voigt_pairs
from . import jit
from .parameters import split, with_symbols

# Share of the secant below which no modulus of the iteration matrix falls.
TANGENT_FLOOR = 0.02


def _padded(size: int) -> int:
    """Compilers vectorise a kernel only if it writes a power of two of values a point."""
    return 1 << (size - 1).bit_length()


def _padded_vector(values: list[Expr]) -> Expr:
    return ufl.as_vector([values[i % len(values)] for i in range(_padded(len(values)))])


class Symbols:
    """The UFL objects that stand for any first-order mesh of one cell type."""

    def __init__(self, cell_type: str) -> None:
        self.cell_type = cell_type
        self.dim = 2 if cell_type in ("triangle", "quadrilateral") else 3
        self.components = len(voigt_pairs(self.dim))
        # The iteration matrix is symmetric, so only this half of a tangent is stored.
        self.upper = list(combinations_with_replacement(range(self.components), 2))
        self.stress_size, self.tangent_size = _padded(self.components), _padded(len(self.upper))
        self.degree = 1 if cell_type in ("triangle", "tetrahedron") else 2
        self.points, _ = basix.make_quadrature(basix.CellType[cell_type], self.degree)
        self.element = basix.ufl.element("Lagrange", cell_type, 1, shape=(self.dim,))
        self.mesh = ufl.Mesh(self.element)
        self.space = ufl.FunctionSpace(self.mesh, self.element)
        self.displacement = ufl.Coefficient(self.space)

    def quadrature_element(self, *shape: int) -> Any:
        return basix.ufl.quadrature_element(self.cell_type, value_shape=shape, degree=self.degree)

    def stored(self, *shape: int) -> Expr:
        """A field of values at the quadrature points."""
        return ufl.Coefficient(ufl.FunctionSpace(self.mesh, self.quadrature_element(*shape)))


symbols_for = functools.cache(Symbols)


def _strain(displacement: Expr) -> Expr:
    return ufl.sym(ufl.grad(displacement))


@functools.cache
def _compiled_forms(cell_type: str) -> list[tuple[Any, Expr]]:
    symbols = symbols_for(cell_type)
    n, dx = symbols.components, ufl.dx(symbols.mesh, degree=symbols.degree)
    stress, tangent = symbols.stored(symbols.stress_size), symbols.stored(symbols.tangent_size)
    slot = {pair: tangent[k] for k, pair in enumerate(symbols.upper)}
    moduli = ufl.as_matrix([[slot[min(i, j), max(i, j)] for j in range(n)] for i in range(n)])
    test = strain_to_voigt(_strain(ufl.TestFunction(symbols.space)))
    trial = strain_to_voigt(_strain(ufl.TrialFunction(symbols.space)))
    forces = sum(stress[i] * test[i] for i in range(n)) * dx
    stiffness = ufl.dot(moduli * trial, test) * dx
    return [
        (jit.compile_form(form, cell_type, reorder_sums=True), stored)
        for form, stored in ((forces, stress), (stiffness, tangent))
    ]


def bind_forms(space: fem.FunctionSpace, stress: fem.Function, tangent: fem.Function) -> list[Any]:
    """The internal forces of a stored stress, and the stiffness of a stored tangent."""
    compiled = _compiled_forms(space.mesh.topology.cell_name())
    return [
        fem.create_form(form, spaces, space.mesh, {}, {symbol: values}, {})
        for (form, symbol), spaces, values in zip(
            compiled, ([space], [space, space]), (stress, tangent), strict=True
        )
    ]


def as_packed(values: NDArray[np.float64]) -> dict[tuple[Any, int], NDArray[np.float64]]:
    """Values by cell and point as a form's coefficients, which need no copying."""
    return {(fem.IntegralType.cell, 0): values.reshape(len(values), math.prod(values.shape[1:]))}


@dataclass(frozen=True)
class CompiledLaw:
    """Four kernels: the stress, the floored tangent, the new history and the outputs."""

    history_size: int
    outputs: dict[str, slice]  # columns of the last kernel
    kernels: list[tuple[Any, list[bool], bool]]  # UFCx object, which inputs are u, has parameters
    module: Any


class BoundLaw:
    """A compiled law on some cells, as `fem.Expression` would be if it could share a compilation.

    Each cell's displacements and history stay packed side by side, as the kernels read them.
    """

    def __init__(
        self, law: CompiledLaw, u: fem.Function, cells: NDArray[np.int32], numbers: list[float]
    ) -> None:
        space, ffi = u.function_space, law.module.ffi
        symbols = symbols_for(space.mesh.topology.cell_name())
        self._mesh, self._cells = space.mesh._cpp_object, cells
        self._width = width = symbols.element.dim
        dofs = symbols.dim * space.dofmap.list[cells, :, None] + np.arange(symbols.dim)
        self._u, self._dofs = u.x.array, dofs.reshape(len(cells), width)
        shape = (len(symbols.points), max(law.history_size, 1))
        self._packed = np.zeros((len(cells), width + math.prod(shape)))
        self._history = self._packed[:, width:].reshape(len(cells), *shape)[..., : law.history_size]
        self._displacements = self._packed[:, :width]
        parameters = fem.Constant(space.mesh, np.array(numbers or [0.0]))
        self._kernels = []
        for ufcx, inputs, has_parameters in law.kernels:
            # DOLFINx reads the functions only to pack them, so u can stand in for the history.
            expression = dolfinx.cpp.fem.create_expression_float64(
                ffi.cast("uintptr_t", ffi.addressof(ufcx)),
                [u._cpp_object] * len(inputs),
                [parameters._cpp_object] if has_parameters else [],
                [],
                None,
            )
            constants = dolfinx.cpp.fem.pack_constants(expression)
            self._kernels.append(
                (expression, constants, (shape[0], *expression.value_shape), inputs)
            )

    def stress(self, out: NDArray[np.float64]) -> None:
        self._evaluate(0, out)

    def tangent(self, out: NDArray[np.float64]) -> None:
        self._evaluate(1, out)

    def update_history(self) -> None:
        if self._history.size:
            self._history[:] = self._evaluate(2)[:, :, : self._history.shape[2]]

    def outputs(self) -> NDArray[np.float64]:
        return self._evaluate(3)

    def _evaluate(self, kernel: int, out: NDArray[np.float64] | None = None) -> NDArray[np.float64]:
        expression, constants, shape, inputs = self._kernels[kernel]
        values = np.empty((len(self._cells), *shape)) if out is None else out
        if len(values):
            self._displacements[:] = self._u[self._dofs]
            packed = self._packed
            if inputs and not inputs[0]:
                packed = np.roll(packed, -self._width, axis=1)  # it reads the history first
            dolfinx.cpp.fem.tabulate_expression(
                values, expression, constants, packed, self._mesh, self._cells
            )
        return values


@functools.cache
def compile_law(template: Law, cell_type: str) -> CompiledLaw:
    """Compile a law that `parameters.split` has emptied of its numbers."""
    symbols = symbols_for(cell_type)
    names = template.history(symbols.dim)
    stored = symbols.stored(max(len(names), 1))
    parameters = ufl.Constant(symbols.mesh, (max(len(split(template)[1]), 1),))
    response = with_symbols(template, parameters).respond(
        Point(
            strain=_strain(symbols.displacement),
            old={name: stored[i] for i, name in enumerate(names)},
            cell=cell_of(symbols.mesh),
            floor=TANGENT_FLOOR,
        )
    )
    if set(response.history) != set(names):
        odd = ", ".join(sorted(set(response.history) ^ set(names)))
        raise ValueError(f"A law must update exactly the history it declares; check: {odd}.")

    reported: list[Expr] = []
    outputs = {}
    for name, output in response.outputs.items():
        outputs[name] = slice(len(reported), len(reported) + math.prod(output.ufl_shape))
        reported.extend(output if output.ufl_shape else [output])
    tangent = [response.tangent[pair] for pair in symbols.upper]
    history = [response.history[name] for name in names]
    # An expression needs a mesh, so a kernel with nothing to say gives a harmless displacement.
    vectors = [
        _padded_vector(values or [symbols.displacement[0]])
        for values in (list(response.stress), tangent, history, reported)
    ]
    expressions, compiled, module = jit.compile_expressions(
        vectors, symbols.points, f"{cell_type}{template}"
    )
    kernels = []
    for expression, ufcx in zip(expressions, compiled, strict=True):
        found = extract_coefficients(expression)
        used = [found[ufcx.original_coefficient_positions[i]] for i in range(ufcx.num_coefficients)]
        is_u = [coefficient == symbols.displacement for coefficient in used]
        kernels.append((ufcx, is_u, bool(extract_constants(expression))))
    return CompiledLaw(len(names), outputs, kernels, module)
