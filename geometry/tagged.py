"""A mesh as plain arrays, with named groups."""

from collections.abc import Mapping
from dataclasses import dataclass, field

import numpy as np
from numpy.typing import ArrayLike, NDArray

from .lines import FollowingLines
from .shapes import SHAPES


@dataclass
class TaggedMesh:
    """First-order cells in Gmsh's node order, which is also VTK's. Groups may overlap.

    Flat cells with three coordinates get two, in their plane: see `in_plane`.
    """

    cell_type: str  # "triangle", "quadrilateral", "tetrahedron" or "hexahedron"
    points: NDArray[np.float64]  # (points, 2 or 3), mm
    cells: NDArray[np.int64]  # (cells, corners), indices into `points`
    cell_groups: dict[str, NDArray[np.int64]] = field(default_factory=dict)
    node_groups: dict[str, NDArray[np.int64]] = field(default_factory=dict)
    warnings: tuple[str, ...] = ()  # what reading changed or missed
    lines: FollowingLines = FollowingLines()  # noqa: RUF009 - each group's polylines, in mm

    def __post_init__(self) -> None:
        self.points, self.cells = np.asarray(self.points, dtype=float), np.asarray(self.cells)
        flat = self.cell_type in SHAPES and SHAPES[self.cell_type].dim == 2
        if flat and self.points.shape[1:] == (3,) and self.points.size:
            self.points = in_plane(self.points)
            self.lines = dict(self.lines)  # now in that plane too


def in_plane(points: NDArray[np.float64]) -> NDArray[np.float64]:
    """Two coordinates in the points' plane or, if they lie in none, the points as they are.

    A constant coordinate is dropped. In any other plane, axis 0 is level and axis 1 rises with z.
    """
    if not np.isfinite(points).all():
        return points
    extents = np.ptp(points, axis=0)
    rounding = 1e-5 * extents.max()  # files often hold six or seven digits
    for axis in (2, 1, 0):
        if extents[axis] <= rounding:
            return np.delete(points, axis, axis=1)
    centred = points - points.mean(axis=0)
    normal = np.linalg.eigh(centred.T @ centred)[1][:, 0]
    if np.ptp(centred @ normal) > rounding:
        return points
    level = np.cross([0, 0, 1], normal)
    level *= np.sign(level[0] if abs(level[0]) > 1e-5 else level[1]) / np.linalg.norm(level)
    rising = np.cross(normal, level)
    return points @ np.column_stack([level, rising * np.sign(rising[2])])


def in_dolfinx_order(mesh: TaggedMesh) -> NDArray[np.int64]:
    """The corners of each cell. DOLFINx numbers those of a square row by row, not round it."""
    if mesh.cell_type in ("triangle", "tetrahedron"):
        return mesh.cells
    return mesh.cells[:, [0, 1, 3, 2, 4, 5, 7, 6][: mesh.cells.shape[1]]]


def place(point: ArrayLike) -> str:
    """Coordinates for a message."""
    return "(" + ", ".join(f"{x:.6g}" for x in np.asarray(point, float).round(6) + 0.0) + ")"


def distinct_rows(rows: NDArray[np.int64]) -> tuple[NDArray[np.int64], NDArray[np.int64]]:
    """The first row with each set of nodes, in order, and each row's place among those."""
    keys = np.sort(rows, axis=1)
    if (repeated := keys[:, 1:] == keys[:, :-1]).any():  # as in a collapsed cell
        keys[:, 1:][repeated] = -1
        keys.sort(axis=1)
    order = np.lexsort(keys.T)
    keys, new = keys[order], np.ones(len(rows), dtype=bool)
    new[1:] = (keys[1:] != keys[:-1]).any(axis=1)
    first = np.empty(len(rows), dtype=np.int64)
    first[order] = order[new][np.cumsum(new) - 1]
    kept = first == np.arange(len(rows))
    return np.flatnonzero(kept), (np.cumsum(kept) - 1)[first]


def spanned(mesh: TaggedMesh, parts: ArrayLike, nodes: NDArray[np.int64]) -> NDArray[np.int64]:
    """Those faces or edges of the cells, given by their corners, that have only these nodes."""
    rows = mesh.cells[:, np.asarray(parts)].reshape(-1, np.shape(parts)[1])
    rows = rows[np.isin(rows, nodes).all(axis=1)]
    return rows[np.unique(np.sort(rows), axis=0, return_index=True)[1]]


def at(coordinate: ArrayLike, value: ArrayLike) -> NDArray[np.bool_]:
    """Where a coordinate has this value, to within the mesher's rounding."""
    return np.abs(np.subtract(coordinate, value)) < 1e-4


def tag_mesh(
    points: NDArray[np.float64],
    cells: NDArray[np.int64],
    *,
    cell_groups: Mapping[str, NDArray[np.bool_]],
    node_groups: Mapping[str, NDArray[np.bool_]],
) -> TaggedMesh:
    """Quadrilaterals or hexahedra, with each group given as a mask."""
    return TaggedMesh(
        "quadrilateral" if points.shape[1] == 2 else "hexahedron",
        points,
        cells,
        {name: np.flatnonzero(mask) for name, mask in cell_groups.items()},
        {name: np.flatnonzero(mask) for name, mask in node_groups.items()},
    )
