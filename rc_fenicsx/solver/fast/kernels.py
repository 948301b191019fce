"""A law as kernels, compiled once for each cell type and for all values of its numbers."""

import functools
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import basix
import basix.ufl
import ffcx.codegeneration
import ffcx.options
import numpy as np
import ufl
from ufl.algorithms.analysis import extract_type
from ufl.classes import Division, GeometricQuantity, Product

from ... import laws
from ...evaluate import jit
from ...evaluate.parameters import kinds_in, split, with_symbols
from ...evaluate.responses import respond
from ...evaluate.signature import signature_of
from ...laws.band import cell_from
from ...laws.base import TANGENT_FLOOR, Expr, Law, Point, Response, Variables
from ...laws.outputs import flattened
from .loops import c_source, macros
from .symbols import Symbols, symbols_for

# Whatever turns a law's UFL into C. A change in any of it must not find the earlier kernels.
_TRANSLATION = " ".join(
    [ufl.__version__, ffcx.__version__, basix.__version__, ffcx.codegeneration.get_signature()]
    + [Path(file).read_text(encoding="utf-8") for file in (__file__, jit.__file__)]
)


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
    names = template.history(symbols.dim)
    response, given = _respond(template, symbols)
    reported, outputs = flattened(response.outputs)
    values = {
        "stress": list(response.stress),
        "tangent": [response.tangent[pair] for pair in symbols.upper],
        "state": [*(response.history[name] for name in names), *reported] or [0.0],
    }
    vectors = {name: ufl.as_vector(parts) for name, parts in values.items()}
    module = _compile(vectors, given, template, symbols)
    ffi, lib = module.ffi, module.lib
    kernels = {name: int(ffi.cast("uintptr_t", ffi.addressof(lib, name))) for name in values}
    return CompiledLaw(len(names), outputs, kernels, module)


def _respond(template: Law, symbols: Symbols) -> tuple[Response, dict[Expr, str]]:
    """The response, and the symbols of its parameters and its point with their names.

    A point is plain numbers: the gradient of u, the history, and the cell's edges.
    """
    dim, names = symbols.dim, template.history(symbols.dim)
    element = basix.ufl.element("DG", symbols.cell_type, 0, shape=(2 * dim**2 + len(names),))
    point = ufl.Coefficient(ufl.FunctionSpace(symbols.mesh, element))
    inputs = iter(point)

    def matrix() -> Expr:
        return ufl.as_matrix([[next(inputs) for _ in range(dim)] for _ in range(dim)])

    gradient, old, edges = matrix(), {name: next(inputs) for name in names}, matrix()
    cell = cell_from(edges, simplex=symbols.mesh.ufl_cell().is_simplex)
    parameters = ufl.Constant(symbols.mesh, (max(len(split(template)[1]), 1),))
    at = Point(strain=ufl.sym(gradient), old=Variables(old), cell=cell, floor=TANGENT_FLOOR)
    given = {parameters: f"parameters {parameters.ufl_shape}", point: f"point {point.ufl_shape}"}
    return respond(with_symbols(template, parameters), at), given


def _compile(
    values: dict[str, Expr], given: dict[Expr, str], template: Law, symbols: Symbols
) -> Any:
    """A module with one function for each vector of values."""
    square, flags = symbols.dim**2, jit.law_flags()
    sizes = macros(
        LANES=symbols.block * len(symbols.points),
        GRADIENT=square,
        STORED=len(template.history(symbols.dim)) + square,
    )
    loop = sizes + c_source("law.c")
    # Both shortcuts change the rounding, and a user's law may need x / x − 1 to be exactly zero.
    shortcuts = all(kind.__module__.startswith(f"{laws.__name__}.") for kind in kinds_in(template))
    options = ffcx.options.get_options({"scalar_type": np.float64})  # and the user's own file

    def sources() -> tuple[str, str]:
        from ffcx.compiler import compile_ufl_objects
        from ffcx.naming import expression_name

        declarations, source = "", loop
        for name, written in values.items():
            vector = jit.without_variables(written)
            _refuse_foreign(vector, given)
            if shortcuts:
                vector = jit.rewritten(vector, _by_reciprocal)
            expression = vector, np.zeros((1, symbols.dim))
            code = compile_ufl_objects([expression], options, namespace=name)[0][1]
            kernel = f"tabulate_tensor_{expression_name(expression, name)}"
            declarations += f"void {name}(double *, double *, double *, double *, int *);"
            source += f"{code}\nAT_ALL_LANES({name}, {kernel}, {len(written)})\n"
        return declarations, source

    law = signature_of(values.values(), given)
    signature = f"{law} {symbols.cell_type} {shortcuts} {loop} {sorted(options.items())}"
    flags += [jit.FUSED] * shortcuts + jit.INTERLEAVED * jit.is_gcc()
    return jit.compile_c(f"{symbols.cell_type}{template}", signature + _TRANSLATION, sources, flags)


def _refuse_foreign(vector: Expr, given: dict[Expr, str]) -> None:
    """The kernels are handed nothing else, and would read memory that is not there."""
    fields = (ufl.Coefficient, ufl.Constant, GeometricQuantity)
    if foreign := set(extract_type(vector, fields)) - set(given):
        kinds = ", ".join(sorted({type(each).__name__ for each in foreign}))
        raise ValueError(
            f"In the load stepper a law may use only numbers and its point, not a {kinds}."
        )


def _by_reciprocal(node: Expr, operands: tuple[Expr, ...]) -> Expr | None:
    """a / b as a · (1 / b): the compiler then divides once by each b, and by a parameter ahead."""
    if not isinstance(node, Division):
        return None
    return Product(operands[0], Division(ufl.as_ufl(1.0), operands[1]))
