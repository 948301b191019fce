"""A law as a graph of scalar operations."""

from collections import defaultdict
from collections.abc import Callable, Iterable, Mapping
from typing import NamedTuple

from ffcx.ir.analysis.graph import build_scalar_graph
from ufl import classes

from ....laws.base import Expr

# The operations without operands. A parameter and an input have their index as their value.
NUMBER, PARAMETER, INPUT = "number", "parameter", "input"
# The others are named by their C.
SUM, PRODUCT, QUOTIENT, POWER = "{} + {}", "{} * {}", "{} / {}", "pow({}, {})"
CHOICE, SIZE = "{} ? {} : {}", "fabs({})"

_FUNCTIONS = ("Sqrt", "Exp", "Cos", "Sin", "Tan", "Cosh", "Sinh", "Tanh", "Acos", "Asin", "Atan")
_VALUES = {
    classes.Sum: SUM,
    classes.Product: PRODUCT,
    classes.Division: QUOTIENT,
    classes.Power: POWER,
    classes.Conditional: CHOICE,
    classes.Abs: SIZE,
    classes.MaxValue: "fmax({}, {})",
    classes.MinValue: "fmin({}, {})",
    classes.Ln: "log({})",
    classes.Atan2: "atan2({}, {})",
    classes.BesselJ: "jn({}, {})",
    classes.BesselY: "yn({}, {})",
} | {getattr(classes, name): f"{name.lower()}({{}})" for name in (*_FUNCTIONS, "Erf")}
_CONDITIONS = {
    classes.LT: "{} < {}",
    classes.LE: "{} <= {}",
    classes.GT: "{} > {}",
    classes.GE: "{} >= {}",
    classes.EQ: "{} == {}",
    classes.NE: "{} != {}",
    classes.AndCondition: "({} != 0) & ({} != 0)",
    classes.OrCondition: "({} != 0) | ({} != 0)",
    classes.NotCondition: "!{}",
}


class Node(NamedTuple):
    operation: str
    operands: tuple[int, ...] = ()
    value: float = 0

    @property
    def is_condition(self) -> bool:
        return self.operation in _CONDITIONS.values()

    @property
    def is_slow(self) -> bool:
        """Whether it takes as long as about ten sums."""
        is_call = self.operation[0].isalpha() and not self.operation.startswith("f")
        return bool(self.operands) and (is_call or self.operation == QUOTIENT)


class Graph:
    """Equal nodes are kept once. A node is known by its index, which is above its operands'."""

    def __init__(self) -> None:
        self.nodes: list[Node] = []
        self.varies: list[bool] = []  # from point to point
        self._indices: dict[Node, int] = {}

    def add(self, node: Node) -> int:
        if node.operation in (SUM, PRODUCT):
            node = node._replace(operands=tuple(sorted(node.operands)))
        if node not in self._indices:
            self._indices[node] = len(self.nodes)
            self.nodes.append(node)
            self.varies.append(
                node.operation == INPUT or any(self.varies[i] for i in node.operands)
            )
        return self._indices[node]

    def apply(self, operation: str, *operands: int) -> int:
        return self.add(Node(operation, operands))

    def number(self, value: float) -> int:
        return self.add(Node(NUMBER, value=float(value)))

    def needed_by(self, roots: Iterable[int]) -> list[int]:
        """The roots and all that they are made of, each after its operands."""
        needed = set(roots)
        for index in reversed(range(len(self.nodes))):
            if index in needed:
                needed.update(self.nodes[index].operands)
        return sorted(needed)

    def users(self, roots: list[int]) -> dict[int, set[int | None]]:
        """Of each node that the roots need. None stands for whoever reads a root."""
        users: dict[int, set[int | None]] = defaultdict(set, {root: {None} for root in roots})
        for index in self.needed_by(roots):
            for operand in self.nodes[index].operands:
                users[operand].add(index)
        return users

    def rebuilt(self, roots: list[int], replacement: Callable[[int], Node]) -> list[int]:
        """The roots with each node replaced. A replacement has nodes of before as its operands."""
        new: dict[int, int] = {}
        for index in self.needed_by(roots):
            node = replacement(index)
            new[index] = self.add(node._replace(operands=tuple(new[x] for x in node.operands)))
        return [new[root] for root in roots]

    def read(self, vector: Expr, symbols: Mapping[Expr, str]) -> list[int]:
        """Add a vector without derivatives or variables; return the node of each component.

        `symbols` says which UFL vector holds each PARAMETER, and which each INPUT.
        """
        scalars = build_scalar_graph(vector)
        indices: dict[int, int] = {}
        roots = [0] * len(vector)
        for key, scalar in scalars.nodes.items():
            operands = [indices[each] for each in scalars.out_edges[key]]
            indices[key] = self._read_scalar(scalar["expression"], operands, symbols)
            for component in scalar.get("component", ()):
                roots[component] = indices[key]
        return roots

    def _read_scalar(self, scalar: Expr, operands: list[int], symbols: Mapping[Expr, str]) -> int:
        if isinstance(scalar, classes.Zero | classes.RealValue):
            return self.number(scalar)
        if isinstance(scalar, classes.Imag):
            return self.number(0)
        if isinstance(scalar, classes.Real | classes.Conj):
            return operands[0]
        if isinstance(scalar, classes.Indexed) and scalar.ufl_operands[0] in symbols:
            symbol, (component,) = scalar.ufl_operands
            return self.add(Node(symbols[symbol], value=int(component)))
        if operation := _VALUES.get(type(scalar)) or _CONDITIONS.get(type(scalar)):
            return self.apply(operation, *operands)
        kind = type(scalar.ufl_operands[0] if isinstance(scalar, classes.Indexed) else scalar)
        raise ValueError(f"In the load stepper a law may not use UFL's {kind.__name__}.")
