"""Mixed cells as cells of one type: a quadrilateral or hexahedron at each corner of each cell.

Splitting quadrilaterals into triangles would keep the nodes, but linear triangles lock in bending.
"""

from collections import Counter

import numpy as np

from ..shapes import SHAPES, Corners, Shape
from .raw import Block, Indices, RawMesh

_CHILD = ("point", "line", "quadrilateral", "hexahedron")


def subdivided(raw: RawMesh, dim: int) -> RawMesh:
    """New nodes lie at the centres of edges, faces and cells, and are numbered after the old."""
    new: dict[frozenset[int], int] = {}

    def centres(rows: Indices) -> list[int]:
        if rows.shape[1] == 1:
            return list(rows[:, 0])
        start = len(raw.points)
        return [new.setdefault(frozenset(row), start + len(new)) for row in rows.tolist()]

    blocks = []
    for block in raw.blocks:
        children = _children(SHAPES[block.shape])
        parts = sorted({part for child in children for part in child})
        at = {part: centres(block.nodes[:, part]) for part in parts}
        nodes = np.array([[at[part] for part in child] for child in children]).transpose(2, 0, 1)
        within = np.arange(len(children))
        groups = {
            name: (len(within) * rows[:, None] + within).ravel()
            for name, rows in block.groups.items()
        }
        blocks.append(Block(_CHILD[block.dim], nodes.reshape(-1, nodes.shape[2]), groups))

    points = np.array([raw.points[list(parents)].mean(axis=0) for parents in new])
    sets = _node_sets(raw, dim, new) if raw.node_sets else {}
    return RawMesh(np.concatenate([raw.points, points]), blocks, sets, raw.warnings)


def _children(shape: Shape) -> list[list[Corners]]:
    """For each child and each of its corners, the parent's corners whose centre that is."""
    whole = tuple(range(shape.corners))
    if shape.dim < 2:
        return [[(corner,), whole][: shape.corners] for corner in whole]

    def centre(*corners: int) -> Corners:
        if len(corners) == 2:
            return tuple(sorted(corners))
        return next((face for face in shape.faces if set(corners) <= set(face)), whole)

    children = []
    for corner in whole:
        a, b, *up = shape.neighbours(corner)
        ring = [(), (a,), (a, b), (b,)]
        steps = [*ring, *((*step, c) for c in up for step in ring)]
        children.append([centre(corner, *step) if step else (corner,) for step in steps])
    return children


def _node_sets(raw: RawMesh, dim: int, new: dict[frozenset[int], int]) -> dict[str, Indices]:
    """A set takes the new nodes between its own; if it lies on the boundary, only those there."""
    faces = Counter(
        frozenset(row)
        for block in raw.blocks
        if block.dim == dim
        for face in SHAPES[block.shape].faces
        for row in block.nodes[:, face].tolist()
    )
    outer = [face for face, count in faces.items() if count == 1]
    on_boundary = {frozenset((a, b)) for face in outer for a in face for b in face}.union(outer)
    sets = {}
    for name, nodes in raw.node_sets.items():
        own = set(nodes.tolist())
        between = [parents for parents in new if parents <= own]
        if own <= set().union(*outer):
            between = [parents for parents in between if parents in on_boundary]
        sets[name] = np.array([*own, *(new[parents] for parents in between)], dtype=np.int64)
    return sets
