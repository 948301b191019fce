"""Faults of the arrays and of single cells."""

from functools import cache

import numpy as np
from numpy.typing import NDArray

from ..limits import MeshError
from ..shapes import SHAPES, SOLVED
from ..tagged import TaggedMesh, place

CUBE = np.array(
    [(x, y, z) for z in (-1, 1) for x, y in [(-1, -1), (1, -1), (1, 1), (-1, 1)]], float
)


def require_arrays(mesh: TaggedMesh) -> None:
    """Refuse arrays that are no mesh."""
    if mesh.cell_type not in SOLVED:
        raise MeshError(f"cell_type = {mesh.cell_type!r}: expected {', '.join(SOLVED)}.")
    shape, points, cells = SHAPES[mesh.cell_type], mesh.points, mesh.cells
    if cells.shape[1:] != (shape.corners,) or cells.dtype.kind not in "iu" or not cells.size:
        raise MeshError(
            f"The cells are {cells.dtype} of shape {cells.shape}; expected a row of "
            f"{shape.corners} whole indices for each {mesh.cell_type}."
        )
    if not np.isfinite(points).all():
        raise MeshError("A point's coordinate is not a finite number.")
    if points.shape[1:] != (shape.dim,):
        raise MeshError(
            f"The points have the shape {points.shape}; a {mesh.cell_type} needs "
            + ("three coordinates." if shape.dim == 3 else "two coordinates, or three in a plane.")
        )
    if cells.min() < 0 or cells.max() >= len(points):
        raise MeshError(
            f"The cells name points from {cells.min()} to {cells.max()}; expected 0 to "
            f"{len(points) - 1}. Indices start at 0."
        )
    used = np.zeros(len(points), dtype=bool)
    used[cells] = True
    if not used.all():
        raise MeshError(
            f"{(~used).sum()} of the mesh's points belong to no cell, the first at "
            f"{place(points[used.argmin()])}. Leave them out."
        )


def cell_words(mesh: TaggedMesh, cell: int) -> str:
    """A cell as a message names it: its index, its centre and its groups."""
    names = [repr(name) for name, cells in mesh.cell_groups.items() if np.isin(cell, cells)]
    centre = place(mesh.points[mesh.cells[cell]].mean(axis=0))
    return f"cell {cell} at {centre}" + f" in {', '.join(names)}" * bool(names)


def orientations(mesh: TaggedMesh) -> tuple[NDArray[np.float64], list[str]]:
    """1 for each anticlockwise cell and -1 for each clockwise one, and warnings.

    A Jacobian that changes sign among the Gauss points is refused. If it does so only in a corner,
    the cell is still integrated rightly.
    """
    corners = mesh.points[mesh.cells]
    corners = corners - corners[:, :1]
    slopes = _slopes(mesh.cell_type)
    axes = np.tensordot(slopes, corners.T, axes=(2, 1))  # sample, direction, coordinate, cell
    if axes.shape[1] == 2:
        jacobians = axes[:, 0, 0] * axes[:, 1, 1] - axes[:, 0, 1] * axes[:, 1, 0]
    else:
        jacobians = (np.cross(axes[:, 0], axes[:, 1], axis=1) * axes[:, 2]).sum(axis=1)
    inner = slice(0, max(1, len(slopes) // 2))
    signs = np.where(jacobians[inner].sum(axis=0) < 0, -1.0, 1.0)
    jacobians *= signs
    rounding = 1e-12 * np.abs(corners).max(axis=(1, 2)) ** axes.shape[1]
    if len(twisted := np.flatnonzero((jacobians[inner] < -rounding).any(axis=0))):
        raise MeshError(
            f"The Jacobian changes sign in {len(twisted)} of the {len(signs)} cells, first in "
            f"{cell_words(mesh, twisted[0])}: the cell is tangled. List its corners around it, as "
            "Gmsh and VTK do, not in DOLFINx's Z order. If they are so, move the node that has "
            "crossed its neighbours, or mesh again."
        )
    if len(flat := np.flatnonzero((jacobians[inner] <= rounding).any(axis=0))):
        raise MeshError(
            f"The mesh's {cell_words(mesh, flat[0])} is flat: it has no area or volume. Remove it, "
            "or mesh again."
        )
    dented = np.flatnonzero(jacobians.min(axis=0) < -1e-3 * jacobians.max(axis=0))
    return signs, [
        f"The Jacobian changes sign in a corner of {len(dented)} of the cells, first in "
        f"{cell_words(mesh, cell)}. Strains are poor in such a concave cell: smooth the mesh."
        for cell in dented[:1]
    ]


@cache
def _slopes(cell_type: str) -> NDArray[np.float64]:
    """Shape functions' derivatives by sample, direction and corner: Gauss points, then corners."""
    shape = SHAPES[cell_type]
    if shape.corners == shape.dim + 1:
        return np.column_stack([-np.ones(shape.dim), np.eye(shape.dim)])[None]
    corners = CUBE[: shape.corners, : shape.dim]
    return multilinear(np.concatenate([corners / 3**0.5, corners]))[1]


def multilinear(at: NDArray[np.float64]) -> tuple[NDArray[np.float64], NDArray[np.float64]]:
    """The shape functions of a square or cube from -1 to 1 at each point, and their derivatives."""
    dim = at.shape[1]
    corners = CUBE[: 2**dim, :dim]
    factors = (1 + at[:, None] * corners) / 2
    others = [np.delete(factors, k, axis=2).prod(axis=2) for k in range(dim)]
    return factors.prod(axis=2), np.stack(others, axis=1) * corners.T / 2
