"""How cells meet: folds, overlaps, seams that share no nodes, and separate pieces."""

import numpy as np
from numpy.typing import NDArray

from ..limits import MeshError
from ..shapes import SHAPES
from ..tagged import TaggedMesh, distinct_rows, place
from .cells import CUBE, cell_words, multilinear, orientations, require_arrays
from .search import Array, Indices, boxes_around, components

JOIN = (
    "In Gmsh, join the parts with Coherence or BooleanFragments before meshing; elsewhere, merge "
    "their nodes."
)
# Faces closer than this share of a cell's depth touch.
_TOUCHING = 2e-3


def check_mesh(mesh: TaggedMesh) -> tuple[Indices, list[str]]:
    """The piece that each point is in, and warnings. Raises `MeshError` if no result can be right.

    Pieces share no node. They, and seams within one, may be meant: a slit, or a pair of columns.
    """
    require_arrays(mesh)
    signs, warnings = orientations(mesh)
    faces = _Faces(mesh, signs)
    first, second = faces.neighbours()
    seam, beyond = faces.seams()
    blocks = components(len(mesh.cells), first, second)  # cells that hang together by faces
    block_at = np.empty(len(mesh.points), dtype=np.int64)
    block_at[mesh.cells] = blocks[:, None]
    cell, corner = np.nonzero(block_at[mesh.cells] != blocks[:, None])
    hinges = mesh.cells[cell, corner]
    pieces = components(int(blocks.max()) + 1, blocks[cell], block_at[hinges])

    if count := pieces.max():
        small, *_, large = np.argsort(np.bincount(pieces[blocks]), kind="stable")
        one, other = (int(np.argmax(pieces[blocks] == piece)) for piece in (small, large))
        warnings.append(
            f"The mesh is in {count + 1} pieces that share no node, so no force passes between "
            f"them. One has {cell_words(mesh, one)}, another {cell_words(mesh, other)}. {JOIN}"
        )
    if len(seam):
        centres = faces.centres[seam]
        warnings.append(
            f"Cells touch without sharing their nodes between {place(centres.min(axis=0))} and "
            f"{place(centres.max(axis=0))}, such as {cell_words(mesh, seam[0] // faces.per_cell)} "
            f"and {cell_words(mesh, beyond[0])}. Duplicate or hanging nodes act as an open slit. "
            + ("" if count else f"{JOIN} ")
            + "If the slit is meant, note that its sides can pass through each other."
        )
    elif len(hinges):
        warnings.append(
            f"Parts of the mesh are joined only by single nodes or edges, as at "
            f"{place(mesh.points[hinges[0]])}, a corner of {cell_words(mesh, cell[0])}. Such a "
            "joint is a hinge, and its strength depends on the cells' size. Let the parts share "
            "whole sides of cells."
        )
    return pieces[block_at], warnings


class _Faces:
    """Every face of every cell, in the cells' order, with its outward normal."""

    def __init__(self, mesh: TaggedMesh, signs: Array) -> None:
        table = np.array(SHAPES[mesh.cell_type].faces)
        self.mesh, self.per_cell = mesh, len(table)
        self.nodes = mesh.cells[:, table].reshape(-1, table.shape[1]).astype(np.int64)
        x = mesh.points[self.nodes.T]
        if len(x) == 2:
            normals = (x[1] - x[0])[:, ::-1] * [1, -1]
        else:
            normals = np.cross(x[2] - x[0], x[-1] - x[1])
        areas = np.sqrt(_dot(normals, normals))
        self.real = areas > 0  # a collapsed cell has faces that are not
        scale = np.repeat(signs, self.per_cell) / np.where(self.real, areas, 1)
        self.centres, self.normals = x.mean(axis=0), normals * scale[:, None]
        self.firsts, self.same = distinct_rows(self.nodes)
        self.sharing = np.bincount(self.same)[self.same]

    def neighbours(self) -> tuple[Indices, Indices]:
        """The pairs of cells with a face in common. They must lie on its two sides."""
        mesh, first = self.mesh, self.firsts[self.same]
        later = np.flatnonzero((first != np.arange(len(first))) & self.real)
        first = first[later]
        folded = _dot(self.normals[first], self.normals[later]) > 0
        one, other = first // self.per_cell, later // self.per_cell
        if not folded.any() and (self.sharing[later] == 2).all():
            return one, other
        kept, same = distinct_rows(mesh.cells.astype(np.int64))
        if len(twice := np.setdiff1d(np.arange(len(same)), kept)):
            raise MeshError(
                f"The mesh lists {len(twice)} of its cells twice: {cell_words(mesh, twice[0])} has "
                f"the nodes of cell {kept[same[twice[0]]]}. Keep each cell once; it may be in "
                "several groups."
            )
        if not folded.any():  # Of three cells on a face, the two later ones are on the same side.
            crowded = np.flatnonzero(first == first[np.argmax(self.sharing[later])])
            one, other, folded = other[crowded[:1]], other[crowded[1:2]], np.ones(1, dtype=bool)
        raise MeshError(
            f"Cells overlap: {cell_words(mesh, other[folded][0])} is folded over its neighbour, "
            f"{cell_words(mesh, one[folded][0])}. Move the node that has crossed its neighbours, "
            "or, if two surfaces or volumes cover this place, cut one out of the other."
        )

    def seams(self) -> tuple[Indices, Indices]:
        """The unshared faces that touch another cell, and that cell. Overlaps are refused."""
        mesh, dim = self.mesh, self.mesh.points.shape[1]
        free = np.flatnonzero((self.sharing == 1) & self.real)
        # One probe near each corner of each face.
        size = self.nodes.shape[1]
        weights = (
            multilinear(0.9 * CUBE[:4, :2])[0] if size == 4 else 0.9 * np.eye(size) + 0.1 / size
        )
        probes = (weights @ mesh.points[self.nodes[free]]).reshape(-1, dim)
        face = np.repeat(free, size)

        corners = mesh.points[mesh.cells.T]
        normals = self.normals.reshape(-1, self.per_cell, dim)
        levels = _dot(self.centres, self.normals).reshape(-1, self.per_cell)
        levels[~self.real.reshape(levels.shape)] = np.inf
        depths = np.abs(levels - _dot(normals, corners.mean(axis=0)[:, None]))
        gaps = 2 * _TOUCHING * depths.min(axis=1)
        low, high = corners.min(axis=0).T - gaps, corners.max(axis=0).T + gaps
        probe, cell = boxes_around(np.ascontiguousarray(probes.T), low, high)
        foreign = face[probe] // self.per_cell != cell
        probe, cell = probe[foreign], cell[foreign]
        own = face[probe] // self.per_cell
        gap = np.minimum(gaps[own], gaps[cell])

        def within(points: Array, cell: Indices, gap: Array) -> NDArray[np.bool_]:
            if mesh.cell_type == "hexahedron":
                return _distance(points, mesh.points[mesh.cells[cell]]) < gap
            return (_dot(normals[cell], points[:, None]) - levels[cell]).max(axis=1) < gap

        touching = within(probes[probe], cell, gap)
        probe, cell, own, gap = (each[touching] for each in (probe, cell, own, gap))
        inside = within(probes[probe] - 4 * gap[:, None] * self.normals[face[probe]], cell, gap)
        if inside.any():
            raise MeshError(
                f"Cells overlap, so the material counts twice: {cell_words(mesh, own[inside][0])} "
                f"reaches into {cell_words(mesh, cell[inside][0])}, as pieces do that were meshed "
                f"apart and share no node. {JOIN} Bars need no cells of their own."
            )
        return face[probe], cell


def _distance(points: Array, hexahedra: Array) -> Array:
    """At least each point's distance from its hexahedron, whose faces may be warped."""
    at, corners = np.zeros_like(points), hexahedra - points[:, None]
    for _ in range(5):  # Newton's method, damped for the sake of collapsed cells
        values, slopes = multilinear(at)
        miss, axes = values[:, None] @ corners, slopes @ corners
        metric = axes @ axes.swapaxes(1, 2)
        metric += 1e-12 * metric.max(axis=(1, 2), keepdims=True) * np.eye(3)
        at = np.clip(at - np.linalg.solve(metric, axes @ miss.swapaxes(1, 2))[..., 0], -1, 1)
    return np.linalg.norm(multilinear(at)[0][:, None] @ corners, axis=(1, 2))


def _dot(first: Array, second: Array) -> Array:
    return np.einsum("...i,...i", first, second)
