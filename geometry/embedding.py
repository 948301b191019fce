"""A polyline cut into pieces, each within one cell of a mesh."""

from dataclasses import dataclass
from itertools import pairwise

import numpy as np
from numpy.typing import NDArray

from .limits import MeshError
from .shapes import SHAPES
from .tagged import TaggedMesh, place

type Array = NDArray[np.float64]

# As shares of a cell: a point this far outside is on its face, and a shorter piece is no piece.
_ON_FACE, _SHORTEST = 1e-4, 1e-3
_BOX = np.array([[0, 0, 0], [1, 0, 0], [1, 1, 0], [0, 1, 0]])
_BOX = np.concatenate([_BOX, _BOX + np.array([0, 0, 1])])


@dataclass(frozen=True)
class Embedding:
    """Piece i runs from `joints[i]` to `joints[i + 1]`, inside `cells[i]`."""

    joints: Array
    cells: NDArray[np.int64]


def embed(mesh: TaggedMesh, path: Array) -> Embedding:
    """A piece on a face between two cells belongs to one of them. Raises `MeshError`."""
    corners = mesh.points[mesh.cells]
    low, high = corners.min(axis=1), corners.max(axis=1)
    sizes = (high - low).max(axis=1, keepdims=True)
    low, high = low - _ON_FACE * sizes, high + _ON_FACE * sizes
    joints = [path[0]]
    cells: list[int] = []
    for start, end in pairwise(path):
        near = np.flatnonzero(_meets(start, end, low, high))
        shortest = _SHORTEST * sizes[near].min(initial=np.inf) / np.linalg.norm(end - start)
        cuts = [0.0]
        for cut in _crossings(mesh, near, start, end):
            if cuts[-1] + shortest < cut < 1 - shortest:
                cuts.append(cut)
        for before, after in pairwise([*cuts, 1.0]):
            middle = start + (before + after) / 2 * (end - start)
            around = near[((low[near] <= middle) & (middle <= high[near])).all(axis=1)]
            outside = _outside(mesh, pull_back(mesh, around, middle)[0])
            if not outside.min(initial=np.inf) <= _ON_FACE:
                raise MeshError(f"it lies outside the mesh at {place(middle)}")
            cell = around[outside.argmin()]
            if cells and not np.isin(mesh.cells[cell], mesh.cells[cells[-1]]).any():
                raise MeshError(
                    f"at {place(joints[-1])} it crosses between cells that share no node, where it "
                    "would act as if cut. Join them, or fill the joint with a row of weak cells"
                )
            joints.append(start + after * (end - start))
            cells.append(cell)
    return Embedding(np.array(joints), np.array(cells))


def pull_back(mesh: TaggedMesh, cells: NDArray[np.int64], points: Array) -> tuple[Array, Array]:
    """Each point's coordinates in the unit cell of its own cell, and the map's Jacobian there."""
    corners, dim = mesh.points[mesh.cells[cells]], mesh.points.shape[1]
    if mesh.cells.shape[1] == dim + 1:
        edges = (corners[:, 1:] - corners[:, :1]).swapaxes(1, 2)
        return np.linalg.solve(edges, (points - corners[:, 0])[..., None])[..., 0], edges
    box, unit = _BOX[: 2**dim, :dim], np.full((len(cells), dim), 0.5)
    for _ in range(12):  # Newton's method
        factors = np.where(box, unit[:, None], 1 - unit[:, None])
        slopes = [(2 * box[:, k] - 1) * np.delete(factors, k, 2).prod(axis=2) for k in range(dim)]
        jacobians = np.einsum("cni,kcn->cik", corners, np.array(slopes))
        miss = points - np.einsum("cn,cni->ci", factors.prod(axis=2), corners)
        step = (np.linalg.pinv(jacobians) @ miss[..., None])[..., 0]
        unit = np.clip(unit + step, -0.5, 1.5)
        if np.abs(step).max(initial=0) < 1e-10:
            break
    return unit, jacobians


def _outside(mesh: TaggedMesh, unit: Array) -> Array:
    simplex = mesh.cells.shape[1] == unit.shape[1] + 1
    return np.maximum(-unit.min(axis=1), (unit.sum(axis=1) if simplex else unit.max(axis=1)) - 1)


def _meets(start: Array, end: Array, low: Array, high: Array) -> NDArray[np.bool_]:
    """Which boxes the line between two points passes through."""
    with np.errstate(all="ignore"):
        enters, leaves = np.sort([(low - start) / (end - start), (high - start) / (end - start)], 0)
    return np.nanmax(enters, axis=1, initial=0) <= np.nanmin(leaves, axis=1, initial=1)


def _crossings(mesh: TaggedMesh, cells: NDArray[np.int64], start: Array, end: Array) -> Array:
    """The shares of the way at which the line pierces a face of these cells, in order."""
    faces = np.array(SHAPES[mesh.cell_type].faces)
    if faces.shape[1] == 4:  # as two triangles, by the same diagonal from either side
        nodes = mesh.cells[cells][:, faces].reshape(-1, 4)
        turned = np.take_along_axis(nodes, (nodes.argmin(axis=1)[:, None] + np.arange(4)) % 4, 1)
        nodes = np.concatenate([turned[:, :3], turned[:, [0, 2, 3]]])
    else:
        nodes = mesh.cells[cells][:, faces].reshape(-1, faces.shape[1])
    x = mesh.points[nodes]
    sides = np.concatenate([x[:, :1] - x[:, 1:], np.tile(end - start, (len(x), 1, 1))], axis=1)
    across = np.abs(np.linalg.det(sides)) > 1e-9 * np.linalg.norm(sides, axis=2).prod(axis=1)
    found = np.linalg.solve(sides[across].swapaxes(1, 2), (x[across, 0] - start)[..., None])[..., 0]
    on_face = (found[:, :-1].min(axis=1) > -1e-9) & (found[:, :-1].sum(axis=1) < 1 + 1e-9)
    return np.sort(found[on_face, -1])
