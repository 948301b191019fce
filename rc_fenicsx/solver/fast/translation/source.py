"""A graph as C: plain loops over the points of a block, which the compiler vectorises."""

import math
from typing import NamedTuple

from .branches import Stretch, stretches
from .graph import INPUT, NUMBER, PARAMETER, Graph

# With up to this many operations and conditions, four vectors at a time are worth their registers.
_LIGHT, _FEW_CONDITIONS = 700, 15
_EACH_LANE = "for (int lane = 0; lane < WIDTH; lane++)"

# By its bits: a choice would become masked stores, which are several times slower.
_HEADER = """#include <math.h>
static inline double masked(double value, long long mask) {
    union { double value; long long bits; } both = {value};
    both.bits &= mask;
    return both.value;
}"""


class Block(NamedTuple):
    """What a kernel is given: rows of `lanes` points, first those of the gradient."""

    lanes: int
    gradient_size: int
    vector: int  # the doubles in one of the processor's registers


class Kernel(NamedTuple):
    """The `roots` are the rows of `out`."""

    roots: list[int]
    adds: bool  # to `out`, and only in the lanes of the region's members


def c_module(graph: Graph, kernels: dict[str, Kernel], block: Block) -> str:
    """Each `Kernel` of loops.h, and `prepare`, which fills their CONSTANTS from a law's numbers."""
    needed = graph.needed_by(root for kernel in kernels.values() for root in kernel.roots)
    steady = [i for i in needed if not graph.varies[i] and graph.nodes[i].operation != NUMBER]
    slots = {index: f"constants[{slot}]" for slot, index in enumerate(steady)}
    lines = [
        _HEADER,
        f"#define LANES {block.lanes}",
        f"#define CONSTANTS {len(slots)}",
        "static void prepare(const double *numbers, double *constants) {",
        *(f"{slots[index]} = {_formula(graph, index, slots)};" for index in steady),
        "}",
    ]
    for name, kernel in kernels.items():
        lines += _Function(graph, kernel, slots, block).lines(name)
    return "\n".join(lines) + "\n"


def _name(graph: Graph, index: int, names: dict[int, str]) -> str:
    operation, _, value = graph.nodes[index]
    if operation != NUMBER:
        return names.get(index, f"v{index}")
    if math.isinf(value):
        return "INFINITY" if value > 0 else "(-INFINITY)"
    return "NAN" if math.isnan(value) else f"({value!r})"


def _formula(graph: Graph, index: int, names: dict[int, str]) -> str:
    operation, operands, value = graph.nodes[index]
    if operation == PARAMETER:
        return f"numbers[{value}]"
    return operation.format(*(_name(graph, operand, names) for operand in operands))


class _Function:
    """WIDTH points at a time go through a loop for each stretch. `kept` arrays link the loops."""

    def __init__(self, graph: Graph, kernel: Kernel, slots: dict[int, str], block: Block) -> None:
        self._graph, self._kernel, self._slots = graph, kernel, slots
        self._block = block
        self._stretches = stretches(graph, kernel.roots) or [Stretch(frozenset(), [])]
        self._tested = {side[0] for stretch in self._stretches for side in stretch.sides}
        self._computed = {index for stretch in self._stretches for index in stretch.nodes}
        self._kept = self._computed & {x for each in self._stretches for x in self._taken_by(each)}

    def lines(self, name: str) -> list[str]:
        # Nothing reads `narrow`. With so narrow a type in a loop, the compiler takes several
        # vectors of doubles at a time, and one computes while another waits for a result.
        narrow, vectors = ("short", 4) if self._is_light() else ("int", 2)
        lines = [
            f"static void {name}(const double *restrict gradient, const double *restrict stored,",
            "const double *restrict constants, const long long *restrict members,",
            f"double *restrict out, {narrow} *restrict narrow) {{",
            f"enum {{ WIDTH = {min(vectors * self._block.vector, self._block.lanes)} }};",
            '_Pragma("GCC unroll 1") for (int start = 0; start < LANES; start += WIDTH) {',
            *(f"long long holding{index} = 0;" for index in sorted(self._tested)),
        ]
        for index in sorted(self._kept):
            kind = "long long" if self._graph.nodes[index].is_condition else "double"
            lines.append(f"_Alignas(64) {kind} kept{index}[WIDTH];")
        for stretch in self._stretches:
            sides = sorted(stretch.sides)
            tests = [f"holding{index} != {0 if holds else 'WIDTH'}" for index, holds in sides]
            skipped = [f"kept{index}[lane] = 0;" for index in stretch.nodes if index in self._kept]
            lines += [f"if ({' && '.join(tests) or 1}) {{", *self._loop(stretch)]
            lines += [f"}} else {_EACH_LANE} {{", *skipped, "}"]
        return [*lines, "}", "}"]

    def _is_light(self) -> bool:
        nodes = [self._graph.nodes[index] for index in self._computed]
        return len(nodes) <= _LIGHT and sum(x.is_condition for x in nodes) <= _FEW_CONDITIONS

    def _written_by(self, stretch: Stretch) -> list[int]:
        return self._kernel.roots if stretch is self._stretches[-1] else []

    def _taken_by(self, stretch: Stretch) -> list[int]:
        """What it reads and does not compute."""
        read = {x for index in stretch.nodes for x in self._graph.nodes[index].operands}
        outer = read.union(self._written_by(stretch)).difference(stretch.nodes)
        return sorted(x for x in outer if self._graph.nodes[x].operation != NUMBER)

    def _loop(self, stretch: Stretch) -> list[str]:
        graph, taken = self._graph, self._taken_by(stretch)
        lines = [self._define(x, self._slots[x]) for x in taken if not graph.varies[x]]
        lines += [f"{_EACH_LANE} {{", "narrow[lane] = lane;"]
        lines += [self._define(x, self._place_of(x)) for x in taken if graph.varies[x]]
        for index in stretch.nodes:
            lines.append(self._define(index, _formula(graph, index, {})))
            lines += [f"kept{index}[lane] = v{index};"] * (index in self._kept)
            lines += [f"holding{index} += v{index};"] * (index in self._tested)
        for row, root in enumerate(self._written_by(stretch)):
            value = _name(graph, root, {})
            change = (
                f"+= masked({value}, members[start + lane])" if self._kernel.adds else f"= {value}"
            )
            lines.append(f"out[{row} * LANES + start + lane] {change};")
        return [*lines, "}"]

    def _define(self, index: int, formula: str) -> str:
        kind = "_Bool" if self._graph.nodes[index].is_condition else "double"
        return f"const {kind} v{index} = {formula};"

    def _place_of(self, index: int) -> str:
        operation, _, row = self._graph.nodes[index]
        if operation != INPUT:
            return f"kept{index}[lane]"
        if row < self._block.gradient_size:
            return f"gradient[{row} * LANES + start + lane]"
        return f"stored[{row - self._block.gradient_size} * LANES + start + lane]"
