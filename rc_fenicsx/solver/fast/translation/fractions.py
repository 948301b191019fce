"""Fewer divisions, as they bound a crack law's speed. This changes the rounding."""

import math
from itertools import permutations
from typing import NamedTuple

from .graph import NUMBER, POWER, PRODUCT, QUOTIENT, SIZE, SUM, Graph, Node


class _Fraction(NamedTuple):
    """`number` · `scale` · `top` / `bottom`, of which only the last two vary between points."""

    number: float
    scale: int
    top: int
    bottom: int


def with_fewer_divisions(graph: Graph, roots: list[int]) -> list[int]:
    """Nodes of the same values. Sums and products stay fractions until a value is needed twice."""
    users, algebra = graph.users(roots), _Algebra(graph)
    fractions: dict[int, _Fraction] = {}
    for index in graph.needed_by(roots):
        node = graph.nodes[index]
        fraction = algebra.apply(node, [fractions[operand] for operand in node.operands])
        if len(users[index]) > 1 and not _is_only_cubed(graph, index, users[index]):
            fraction = algebra.worked_out(fraction)
        fractions[index] = fraction
    return _without_lone_reciprocals(graph, [algebra.value(fractions[root]) for root in roots])


def _is_only_cubed(graph: Graph, index: int, users: set[int | None]) -> bool:
    nodes = {user: graph.nodes[user] for user in users if user is not None}
    square = min(nodes, default=index)
    cubing = {Node(PRODUCT, (index, index)), Node(PRODUCT, (index, square))}
    return len(users) == 2 and set(nodes.values()) == cubing


def _without_lone_reciprocals(graph: Graph, roots: list[int]) -> list[int]:
    """a · (1 / b) as a / b, where nothing else is divided by b."""
    users, one = graph.users(roots), graph.number(1)

    def divided(index: int) -> Node:
        node = graph.nodes[index]
        for top, factor in permutations(node.operands) if node.operation == PRODUCT else ():
            operation, operands, _ = graph.nodes[factor]
            is_lone = graph.varies[factor] and len(users[factor]) == 1 and top != factor
            if is_lone and operation == QUOTIENT and operands[0] == one:
                return Node(QUOTIENT, (top, operands[1]))
        return node

    return graph.rebuilt(roots, divided)


class _Algebra:
    def __init__(self, graph: Graph) -> None:
        self._graph, self._one = graph, graph.number(1)

    def apply(self, node: Node, operands: list[_Fraction]) -> _Fraction:
        graph, operation = self._graph, node.operation
        if operation == NUMBER and node.value and math.isfinite(node.value):
            return self._whole(self._one, node.value)
        if operation == POWER and operands[1] == self._whole(self._one, 2):
            return self._product(operands[0], operands[0])
        if operation == PRODUCT:
            return self._product(*operands)
        if operation == QUOTIENT:
            number, scale, top, bottom = operands[1]
            inverse = _Fraction(1 / number, self._reciprocal(scale), bottom, top)
            return self._product(operands[0], inverse)
        if operation == SUM and any(self._varies(x) for x in operands):
            return self._sum(*operands)
        if operation == SIZE:
            size = graph.apply(SIZE, self.value(operands[0]._replace(number=1)))
            return self._whole(size, abs(operands[0].number))
        return self._whole(graph.add(node._replace(operands=tuple(map(self.value, operands)))))

    def value(self, x: _Fraction) -> int:
        return self._times(self._numerator(x.number, x.scale, x.top), self._reciprocal(x.bottom))

    def worked_out(self, x: _Fraction) -> _Fraction:
        """A sign or a power of two stays apart, since it often cancels."""
        apart = x.number if abs(math.frexp(x.number)[0]) == 0.5 else 1
        return self._whole(self.value(x._replace(number=x.number / apart)), apart)

    def _whole(self, index: int, number: float = 1) -> _Fraction:
        if self._graph.varies[index]:
            return _Fraction(number, self._one, index, self._one)
        return _Fraction(number, index, self._one, self._one)

    def _varies(self, x: _Fraction) -> bool:
        return (x.top, x.bottom) != (self._one, self._one)

    def _product(self, a: _Fraction, b: _Fraction) -> _Fraction:
        return _Fraction(a.number * b.number, *map(self._times, a[1:], b[1:]))

    def _sum(self, a: _Fraction, b: _Fraction) -> _Fraction:
        """The plainer term's number goes in front, which leaves one fused multiply-add."""
        a, b = sorted((a, b), key=self._awkwardness)
        first, second, bottom = a.top, b.top, a.bottom
        if a.bottom != b.bottom:
            first, second = self._times(a.top, b.bottom), self._times(b.top, a.bottom)
            bottom = self._times(a.bottom, b.bottom)
        if (a.scale, first) == (b.scale, second) and a.number + b.number:
            return _Fraction(a.number + b.number, a.scale, first, bottom)
        shared = a.scale if a.scale == b.scale else self._one
        number = a.number if self._varies(a) and (self._varies(b) or abs(a.number) == 1) else 1
        first, second = (
            self._numerator(x.number / number, self._one if x.scale == shared else x.scale, top)
            for x, top in ((a, first), (b, second))
        )
        return _Fraction(number, shared, self._graph.apply(SUM, first, second), bottom)

    def _awkwardness(self, x: _Fraction) -> tuple[bool, ...]:
        return x.scale != self._one, abs(x.number) != 1, not self._varies(x)

    def _numerator(self, number: float, scale: int, top: int) -> int:
        return self._times(self._times(self._graph.number(number), scale), top)

    def _times(self, a: int, b: int) -> int:
        return b if a == self._one else a if b == self._one else self._graph.apply(PRODUCT, a, b)

    def _reciprocal(self, index: int) -> int:
        node = self._graph.nodes[index]
        if node.operation == QUOTIENT and node.operands[0] == self._one:
            return node.operands[1]
        return index if index == self._one else self._graph.apply(QUOTIENT, self._one, index)
