"""A flat view of a mesh: a plane model as it is, or a solid one cut by a plane."""

from dataclasses import dataclass, replace
from typing import Self

import numpy as np
from numpy.typing import NDArray

from ..base.arrays import Array
from ..geometry.shapes import SHAPES
from ..geometry.tagged import TaggedMesh


@dataclass(frozen=True)
class Section:
    """One polygon per cell in view. A polygon with fewer corners repeats its last one."""

    polygons: Array  # (n, corners, 2), mm
    cells: NDArray[np.int64]  # (n,), the mesh's cell behind each polygon
    concrete: NDArray[np.bool_]  # (n,), false for plates
    axes: tuple[int, int]  # the mesh's axes that point right and up
    signs: Array  # (n, 2), -1 along an axis in which the polygon is a mirror image

    def mirrored(self, axis: int, about: float) -> Self:
        """Add the mirror image in the plane where the mesh's coordinate `axis` equals `about`."""
        flip = np.where(np.array(self.axes) == axis, -1.0, 1.0)
        image = self.polygons * flip + (1 - flip) * about
        return replace(
            self,
            polygons=np.concatenate([self.polygons, image]),
            cells=np.tile(self.cells, 2),
            concrete=np.tile(self.concrete, 2),
            signs=np.concatenate([self.signs, self.signs * flip]),
        )

    def vectors(self, per_cell: Array) -> Array:
        """The part of each cell's vector that lies in the view, one row per polygon."""
        return per_cell[self.cells][:, self.axes] * self.signs

    @property
    def bounds(self) -> tuple[float, float, float, float]:
        """Left, bottom, right and top."""
        (x0, y0), (x1, y1) = self.polygons.min(axis=(0, 1)), self.polygons.max(axis=(0, 1))
        return float(x0), float(y0), float(x1), float(y1)


def section(
    mesh: TaggedMesh, *, axes: tuple[int, int] = (0, 1), at: float | None = None
) -> Section:
    """View the mesh with `axes` pointing right and up.

    A solid is cut where the third coordinate equals `at`, by default half-way through.
    """
    if SHAPES[mesh.cell_type].dim == 3:
        cells, polygons = _cut(mesh, axes, at)
    else:
        cells, polygons = np.arange(len(mesh.cells)), mesh.points[mesh.cells][:, :, axes]
    concrete = np.isin(cells, mesh.cell_groups.get("concrete", cells))
    return Section(polygons, cells, concrete, axes, np.ones((len(cells), 2)))


def flattest_section(mesh: TaggedMesh) -> Section:
    """A solid is cut across its thinnest direction."""
    right, up = sorted((-np.ptp(mesh.points, axis=0)).argsort(kind="stable")[:2].tolist())
    return section(mesh, axes=(right, up))


def _cut(
    mesh: TaggedMesh, axes: tuple[int, int], at: float | None
) -> tuple[NDArray[np.int64], Array]:
    depth = mesh.points[:, 3 - sum(axes)]
    low, high = depth.min(), depth.max()
    # Just off the plane asked for, so that a cut along faces takes the cells on one side only.
    nudge = 1e-6 * (high - low)
    plane = np.clip(((low + high) / 2 if at is None else at) + nudge, low + nudge, high - nudge)
    beyond = depth[mesh.cells] > plane
    cells = np.flatnonzero(beyond.any(axis=1) & ~beyond.all(axis=1))

    ends = mesh.cells[cells][:, SHAPES[mesh.cell_type].edges]  # (cells, edges, 2)
    first, second = depth[ends[..., 0]] - plane, depth[ends[..., 1]] - plane
    crossed = (first > 0) != (second > 0)
    share = np.divide(first, first - second, out=np.zeros_like(first), where=crossed)[..., None]
    flat = mesh.points[:, axes]
    corners = (1 - share) * flat[ends[..., 0]] + share * flat[ends[..., 1]]

    count = crossed.sum(axis=1, keepdims=True)
    offsets = corners - ((corners * crossed[..., None]).sum(axis=1) / count)[:, None]
    order = np.where(crossed, np.arctan2(offsets[..., 1], offsets[..., 0]), np.inf).argsort(axis=1)
    kept = np.minimum(np.arange(count.max(initial=3)), count - 1)
    order = np.take_along_axis(order, kept, axis=1)
    return cells, np.take_along_axis(corners, order[..., None], axis=1)
