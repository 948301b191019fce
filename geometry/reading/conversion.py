"""A raw mesh as first-order cells of one type, with groups of cells and of nodes."""

from collections import defaultdict
from collections.abc import Container
from dataclasses import replace

import numpy as np

from ..limits import MAX_CELLS, MeshError
from ..lines import Array
from ..shapes import SOLVED
from ..soundness.search import boxes_around
from ..tagged import TaggedMesh, distinct_rows, in_plane, place
from .polylines import polylines
from .raw import Block, Indices, RawMesh
from .subdivision import subdivided

ENTITIES = ("point", "curve", "surface", "volume")
_MM = {"mm": 1.0, "cm": 10.0, "dm": 100.0, "m": 1000.0, "in": 25.4, "ft": 304.8}


def millimetres(unit: str | float) -> float:
    """The length of a unit, which may also be given as that length."""
    length = _MM.get(unit.strip().lower()) if isinstance(unit, str) else unit
    if not (isinstance(length, int | float) and 0 < length < np.inf):
        raise MeshError(f"unit = {unit!r}: expected {', '.join(_MM)}, or the unit's length in mm.")
    return length


def tagged_mesh(raw: RawMesh, *, scale: float = 1.0, max_cells: int = MAX_CELLS) -> TaggedMesh:
    """Cells keep their order, and so do the nodes that they use."""
    blocks = [block for block in raw.blocks if len(block.nodes)]
    dim = max((block.dim for block in blocks), default=0)
    if dim < 2:
        raise MeshError(
            "the file holds no surface or volume cells; mesh it with gmsh -2 or -3, and put the "
            "surfaces or volumes in a physical group, since Gmsh saves only those"
        )
    raw = replace(raw, points=raw.points * scale, blocks=blocks, warnings=list(raw.warnings))
    if any(b.nodes.min() < 0 or b.nodes.max() >= len(raw.points) for b in blocks):
        raise MeshError("a cell has a node that is not among the points")
    raw = _first_order(_with_names(raw, dim), dim)
    raw.blocks = [*_merged(raw.blocks, dim), *(b for b in raw.blocks if b.dim < dim)]
    shapes = [block.shape for block in raw.blocks if block.dim == dim]
    count = sum(len(block.nodes) for block in raw.blocks[: len(shapes)])
    if count <= max_cells and (len(shapes) > 1 or shapes[0] not in SOLVED):
        raw = subdivided(raw, dim)
        raw.blocks = [*_merged(raw.blocks, dim), *(b for b in raw.blocks if b.dim < dim)]
        count = len(raw.blocks[0].nodes)
        raw.warnings.append(
            f"The mesh has {' and '.join(shapes)} cells. Each was split at its sides' midpoints, "
            f"which gave {count} {raw.blocks[0].shape} cells of half the size."
        )
    if count > max_cells:
        raise MeshError(f"the mesh has {count:,} cells, and the limit is {max_cells:,}")

    body = raw.blocks[0]
    used, cells = np.unique(body.nodes, return_inverse=True)
    if not np.isfinite(raw.points[used]).all():
        raise MeshError("a node's coordinate is not a finite number")
    lines = _lines(raw, used)
    node_groups = _node_groups(raw, used, lines)
    mesh = TaggedMesh(
        body.shape,
        raw.points[used],
        cells.reshape(body.nodes.shape).astype(np.int64),
        {str(name): rows for name, rows in body.groups.items()},
        node_groups,
        tuple(raw.warnings),
        lines,
    )
    if mesh.points.shape[1] != dim:
        raise MeshError(
            "the surface cells do not lie in one plane, and shells cannot be analysed; for a "
            "solid, mesh its volumes and put them in a physical group so that Gmsh saves them"
        )
    return mesh


def _with_names(raw: RawMesh, dim: int) -> RawMesh:
    """Each dimension numbers its groups anew, so one number can mean several groups of nodes."""
    dims = defaultdict(set)
    for block in raw.blocks:
        for key in block.groups:
            if not isinstance(key, str) and block.dim < dim:
                dims[key].add(block.dim)
    clashes = {key: sorted(found) for key, found in dims.items() if len(found) > 1}
    for key, found in clashes.items():
        names = [f"'{ENTITIES[each]} {key}'" for each in found]
        raw.warnings.append(
            f"The groups {' and '.join(names)} have the same number. '{key}' means {names[-1]}; "
            "give them names to be sure."
        )

    def names_of(key: str | int, block: Block) -> list[str]:
        if key not in clashes or block.dim == dim:
            return [str(key)]
        return [f"{ENTITIES[block.dim]} {key}", *[str(key)] * (block.dim == clashes[key][-1])]

    blocks = [
        replace(b, groups={name: rows for k, rows in b.groups.items() for name in names_of(k, b)})
        for b in raw.blocks
    ]
    return replace(raw, blocks=blocks)


def _first_order(raw: RawMesh, dim: int) -> RawMesh:
    cells = [block for block in raw.blocks if block.dim == dim]
    inner = np.setdiff1d(
        np.concatenate([block.nodes.ravel() for block in cells]),
        np.concatenate([block.corners.ravel() for block in cells]),
    )
    if len(inner):
        raw.warnings.append(
            "The mesh is of second or higher order, and only its cells' corners were kept. Linear "
            "cells are stiffer and have straight sides: check the result on a finer mesh."
        )
    return replace(
        raw,
        blocks=[replace(block, nodes=block.corners) for block in raw.blocks],
        # A set of such nodes alone stays, to be reported as lying off the cells.
        node_sets={
            name: kept if len(kept := np.setdiff1d(nodes, inner)) else nodes
            for name, nodes in raw.node_sets.items()
        },
    )


def _merged(blocks: list[Block], dim: int) -> list[Block]:
    """One block for each shape of cell. Some formats list a cell once for each of its groups."""
    merged = []
    for shape in dict.fromkeys(block.shape for block in blocks if block.dim == dim):
        alike = [block for block in blocks if block.shape == shape]
        nodes = np.concatenate([block.nodes for block in alike]).astype(np.int64)
        kept, same = distinct_rows(nodes)
        groups, start = defaultdict(list), 0
        for block in alike:
            for name, rows in block.groups.items():
                groups[name].append(same[start + rows])
            start += len(block.nodes)
        united = {name: np.unique(np.concatenate(rows)) for name, rows in groups.items()}
        merged.append(Block(shape, nodes[kept], united))
    return merged


def _lines(raw: RawMesh, used: Indices) -> dict[str, list[Array]]:
    """The groups of line elements, on the cells' nodes or not. A flat mesh keeps those in it."""
    parts = defaultdict(list)
    for block in raw.blocks:
        for name, rows in block.groups.items() if block.dim == 1 else ():
            parts[str(name)].append(block.nodes[rows])
    lines = {}
    for name, found in parts.items():
        segments = np.concatenate(found)
        points = raw.points[np.union1d(used, segments)]
        if np.isfinite(points).all():
            flat = raw.blocks[0].dim == 2 and points.shape[1] == 3
            if not flat or in_plane(points).shape[1] == 2:
                lines[name] = polylines(raw.points, segments)
    return lines


def _among_cells(raw: RawMesh, nodes: Indices) -> bool:
    """Whether each node lies within the box around some cell."""
    corners = raw.points[raw.blocks[0].nodes]
    slack = 1e-5 * np.ptp(corners, axis=(0, 1)).max()
    low, high = corners.min(axis=1).T - slack, corners.max(axis=1).T + slack
    return len(np.unique(boxes_around(raw.points[nodes].T, low, high)[0])) == len(nodes)


def _node_groups(raw: RawMesh, used: Indices, lines: Container[str]) -> dict[str, Indices]:
    """A group that is partly off the cells is left empty, so that only its use is refused."""
    parts = defaultdict(list, {name: [nodes] for name, nodes in raw.node_sets.items()})
    for block in raw.blocks[1:]:
        for name, rows in block.groups.items():
            parts[str(name)].append(block.nodes[rows].ravel())
    groups = {}
    for name, found in parts.items():
        nodes = np.unique(np.concatenate(found))
        off = np.setdiff1d(nodes, used)
        if len(off) and not (name in lines and _among_cells(raw, off)):  # as a bar's line is
            raw.warnings.append(
                f"The group {name!r} cannot be used: {len(off)} of its {len(nodes)} nodes belong "
                f"to no cell, the first at {place(raw.points[off[0]])}. In Gmsh, put the surface "
                "or volume there in a physical group, and embed points and curves in it."
            )
        groups[name] = np.searchsorted(used, nodes[: 0 if len(off) else None]).astype(np.int64)
    return groups
