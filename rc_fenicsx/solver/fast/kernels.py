"""A law as kernels, compiled once for each cell type and for all values of its numbers."""

import functools
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import basix.ufl
import ffcx
import numpy as np
import ufl
from ufl.algorithms.analysis import extract_type
from ufl.classes import GeometricQuantity

from ... import laws
from ...base.arrays import Array
from ...evaluate import jit
from ...evaluate.parameters import kinds_in, split, with_symbols
from ...evaluate.responses import respond
from ...evaluate.signature import signature_of
from ...laws.band import cell_from
from ...laws.base import TANGENT_FLOOR, Expr, Law, Point, Response, Variables
from ...laws.outputs import flattened
from .symbols import Symbols, symbols_for

# Whatever turns a law's UFL into C. A change in any of it must not find the earlier kernels.
_SOURCES = [Path(__file__), Path(jit.__file__), *Path(__file__).parent.glob("translation/*.py")]
_TRANSLATION = " ".join(
    [ufl.__version__, ffcx.__version__, *(x.read_text(encoding="utf-8") for x in sorted(_SOURCES))]
)

# GCC would move work into the sides of a choice, and constants out of a loop onto the stack.
# Where it joins two choices into jumps, it no longer vectorises the loop.
_IN_PLACE = [
    *("-fno-tree-sink", "-fno-tree-pre", "-fno-tree-loop-im", "-fno-move-loop-invariants"),
    *("-fno-tree-ter", "-fno-thread-jumps", "-fno-tree-dominator-opts"),
]


@dataclass(frozen=True)
class CompiledLaw:
    """The addresses of a `Region`'s kernels, see `c/loops.h`."""

    history_size: int
    derived_size: int
    outputs: dict[str, range]  # the components of each, counted after the history
    kernels: dict[str, int]
    module: Any

    def constants(self, numbers: list[float]) -> Array:
        """All that the kernels would work out from the law's numbers alone."""
        ffi, lib = self.module.ffi, self.module.lib
        constants = np.zeros(lib.CONSTANTS + 1)
        lib.prepare(numbers or [0.0], ffi.from_buffer("double[]", constants))
        return constants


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
    kernels = {x: int(ffi.cast("uintptr_t", ffi.addressof(lib, x))) for x in (*values, "derive")}
    return CompiledLaw(len(names), lib.DERIVED, outputs, kernels, module)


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
    sizes = symbols.block * len(symbols.points), symbols.dim**2, jit.vector_length()
    # Both shortcuts change the rounding, and a user's law may need x / x − 1 to be exactly zero.
    shortcuts = all(kind.__module__.startswith(f"{laws.__name__}.") for kind in kinds_in(template))

    def sources() -> tuple[str, str]:
        from .translation.module import translate

        vectors = {name: jit.without_variables(vector) for name, vector in values.items()}
        for vector in vectors.values():
            _refuse_foreign(vector, given)
        parameters, point = given
        return translate(vectors, parameters, point, sizes, as_written=not shortcuts)

    signature = f"{signature_of(values.values(), given)} {sizes} {shortcuts}"
    flags = jit.law_flags() + [jit.FUSED] * shortcuts + (jit.INTERLEAVED + _IN_PLACE) * jit.is_gcc()
    return jit.compile_c(f"{symbols.cell_type}{template}", signature + _TRANSLATION, sources, flags)


def _refuse_foreign(vector: Expr, given: dict[Expr, str]) -> None:
    """The kernels are handed nothing else, and would read memory that is not there."""
    fields = (ufl.Coefficient, ufl.Constant, GeometricQuantity)
    if foreign := set(extract_type(vector, fields)) - set(given):
        kinds = ", ".join(sorted({type(each).__name__ for each in foreign}))
        raise ValueError(
            f"In the load stepper a law may use only numbers and its point, not a {kinds}."
        )
