"""What a law derives from a point's history and cell alone, and so needs only once a step."""

from .graph import INPUT, Graph, Node

# Fewer operations than this are done sooner than their result is read from memory.
_LEAST_WORK = 3


def derived_in(graph: Graph, roots: list[int], gradient_size: int) -> list[int]:
    """The last nodes on the way to the roots that do not depend on the gradient."""
    work: dict[int, int] = {}  # of each such node
    derived = set()
    for index in graph.needed_by(roots):
        operation, operands, row = graph.nodes[index]
        if all(x in work for x in operands) and not (operation == INPUT and row < gradient_size):
            own = bool(operands) and graph.varies[index]
            work[index] = own + sum(work[x] for x in operands)
        else:
            derived |= {x for x in operands if work.get(x, 0) >= _LEAST_WORK}
    return sorted(x for x in derived if not graph.nodes[x].is_condition)


def reading(graph: Graph, roots: list[int], derived: list[int], first_row: int) -> list[int]:
    """The roots with the derived nodes as further inputs."""
    inputs = {index: Node(INPUT, value=row) for row, index in enumerate(derived, first_row)}
    return graph.rebuilt(roots, lambda index: inputs.get(index, graph.nodes[index]))
