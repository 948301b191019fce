"""The parts of a law that only one side of a condition needs, such as concrete in compression."""

from collections import Counter
from collections.abc import Callable
from typing import NamedTuple

from .graph import CHOICE, Graph

# A side that saves less than this many sums is not worth a loop of its own.
LEAST_SAVING = 25
_SLOW = 10

type Side = tuple[int, bool]  # a condition, and whether it holds


class Stretch(NamedTuple):
    """Nodes in their order. They are needed only if each of the `sides` has a point on it."""

    sides: frozenset[Side]
    nodes: list[int]


def stretches(graph: Graph, roots: list[int]) -> list[Stretch]:
    """All operations that vary between points, each after its operands and its conditions."""
    order = [i for i in graph.needed_by(roots) if graph.varies[i] and graph.nodes[i].operands]
    sides = _sides(graph, roots, order, lambda side: graph.varies[side[0]])
    savings: Counter[Side] = Counter()
    for index in order:
        savings.update(dict.fromkeys(sides[index], _SLOW if graph.nodes[index].is_slow else 1))
    sides = _sides(graph, roots, order, lambda side: savings[side] >= LEAST_SAVING)

    # From the end backwards, so that few values are kept from one stretch to a later one.
    known = set(order)
    needs = {i: {*graph.nodes[i].operands, *(side[0] for side in sides[i])} & known for i in order}
    waiting = Counter(needed for index in order for needed in needs[index])
    ready = {index for index in order if not waiting[index]}
    found = []
    while ready:
        current = max({sides[i] for i in ready}, key=lambda each: (len(each), sorted(each)))
        nodes: list[int] = []
        while now := {index for index in ready if sides[index] == current}:
            freed = [needed for index in now for needed in needs[index]]
            waiting.subtract(freed)
            ready = ready - now | {index for index in freed if not waiting[index]}
            nodes += now
        found.append(Stretch(current, sorted(nodes)))
    return found[::-1]


def _sides(
    graph: Graph, roots: list[int], order: list[int], counts: Callable[[Side], bool]
) -> dict[int, frozenset[Side]]:
    """Of each node, the sides that every way from it to a root passes."""
    sides: dict[int, frozenset[Side]] = dict.fromkeys(roots, frozenset())
    for index in reversed(order):
        operation, operands, _ = graph.nodes[index]
        for place, operand in enumerate(operands):
            side, on_the_way = (operands[0], place == 1), sides[index]
            if operation == CHOICE and place and counts(side):
                on_the_way |= {side}
            sides[operand] = sides.get(operand, on_the_way) & on_the_way
    return sides
