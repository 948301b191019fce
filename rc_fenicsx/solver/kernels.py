"""Laws and forms compiled once per cell type, then bound to any mesh.

The law is evaluated once per quadrature point and stored; the forms only integrate the values.
"""

import functools
import math
from dataclasses import dataclass
from typing import Any

import basix
import basix.ufl
import numpy as np
import ufl
from dolfinx import fem
from numpy.typing import NDArray

from ..laws.band import cell_from
from ..laws.base import Expr, Law, Point, Response
from ..laws.tensors import strain_to_voigt
from . import jit
from .loops import LANES, c_source, macros
from .parameters import split, with_symbols
from .symbols import Symbols, symbols_for

# Share of the secant below which no modulus of the iteration matrix falls.
TANGENT_FLOOR = 0.02


def _strain(displacement: Expr) -> Expr:
    return ufl.sym(ufl.grad(displacement))


@functools.cache
def _compiled_forms(cell_type: str) -> list[tuple[Any, Expr]]:
    symbols = symbols_for(cell_type)
    n, dx = symbols.components, ufl.dx(symbols.mesh, degree=symbols.degree)
    stress, tangent = symbols.stored(n), symbols.stored(len(symbols.upper))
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
    """The addresses of a `Region`'s kernels, see `c/loops.h`."""

    history_size: int
    outputs: dict[str, range]  # the components of each, counted after the history
    kernels: dict[str, int]
    module: Any


@functools.cache
def compile_law(template: Law, cell_type: str) -> CompiledLaw:
    """Compile a law that `parameters.split` has emptied of its numbers."""
    symbols = symbols_for(cell_type)
    names, square = template.history(symbols.dim), symbols.dim**2
    response = _respond(template, symbols)
    reported: list[Expr] = []
    outputs = {}
    for name, output in response.outputs.items():
        components = list(output) if ufl.as_ufl(output).ufl_shape else [output]
        outputs[name] = range(len(reported), len(reported) + len(components))
        reported += components
    values = {
        "stress": list(response.stress),
        "tangent": [response.tangent[pair] for pair in symbols.upper],
        "state": [*(response.history[name] for name in names), *reported] or [0.0],
    }
    sizes = macros(LANES=LANES, GRADIENT=square, STORED=len(names) + square)
    module = jit.compile_at_lanes(
        values, symbols.dim, sizes + c_source("law.c"), f"{cell_type}{template}"
    )
    ffi, lib = module.ffi, module.lib
    kernels = {name: int(ffi.cast("uintptr_t", ffi.addressof(lib, name))) for name in values}
    return CompiledLaw(len(names), outputs, kernels, module)


def _respond(template: Law, symbols: Symbols) -> Response:
    """At a point given as plain numbers: the gradient of u, the history, and the cell's edges."""
    dim, names = symbols.dim, template.history(symbols.dim)
    element = basix.ufl.element("DG", symbols.cell_type, 0, shape=(2 * dim**2 + len(names),))
    inputs = iter(ufl.Coefficient(ufl.FunctionSpace(symbols.mesh, element)))

    def matrix() -> Expr:
        return ufl.as_matrix([[next(inputs) for _ in range(dim)] for _ in range(dim)])

    gradient, old, edges = matrix(), {name: next(inputs) for name in names}, matrix()
    cell = cell_from(edges, simplex=symbols.mesh.ufl_cell().is_simplex)
    parameters = ufl.Constant(symbols.mesh, (max(len(split(template)[1]), 1),))
    response = with_symbols(template, parameters).respond(
        Point(strain=ufl.sym(gradient), old=old, cell=cell, floor=TANGENT_FLOOR)
    )
    if set(response.history) != set(names):
        odd = ", ".join(sorted(set(response.history) ^ set(names)))
        raise ValueError(f"A law must update exactly the history it declares; check: {odd}.")
    if len(response.stress) != symbols.components:
        raise ValueError(
            f"A law's stress must have {symbols.components} components in {dim}D, "
            f"not {len(response.stress)}."
        )
    return response
