"""The steps of the translation, one after the other."""

from collections.abc import Mapping

from ....laws.base import Expr
from .derived import derived_in, reading
from .fractions import with_fewer_divisions
from .graph import INPUT, PARAMETER, Graph
from .source import Block, Kernel, c_module


def translate(
    vectors: Mapping[str, Expr],
    parameters: Expr,
    point: Expr,
    sizes: tuple[int, int, int],
    *,
    as_written: bool,
) -> tuple[str, str]:
    """The declarations for cffi, and the C, of the kernels of a `Region` in loops.h.

    `vectors` has the stress, the tangent and the state. `sizes` are those of a `Block`.
    """
    block, graph, symbols = Block(*sizes), Graph(), {parameters: PARAMETER, point: INPUT}
    roots = {name: graph.read(vector, symbols) for name, vector in vectors.items()}
    if not as_written:
        roots = {name: with_fewer_divisions(graph, each) for name, each in roots.items()}
    derived = derived_in(graph, roots["stress"], block.gradient_size)
    kernels = {
        name: Kernel(reading(graph, each, derived, len(point)), adds=name != "state")
        for name, each in roots.items()
    } | {"derive": Kernel(derived, adds=False)}
    declarations = [
        "#define CONSTANTS ...",
        "#define DERIVED ...",
        "void prepare(double *, double *);",
        *(f"void {name}(void *, void *, void *, void *, void *, void *);" for name in kernels),
    ]
    source = c_module(graph, kernels, block)
    return "\n".join(declarations), f"#define DERIVED {len(derived)}\n{source}"
