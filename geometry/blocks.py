"""Structured meshes from four-sided blocks, flat or extruded along z."""

from collections.abc import Callable, Sequence
from contextlib import suppress
from contextvars import ContextVar
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from .session import gmsh_model, mesh_arrays

Point = tuple[float, float]

_rehearsing = ContextVar("rehearsing", default=False)


class _ReadyToMesh(Exception):
    """Ends a rehearsal."""


@dataclass(frozen=True)
class Block:
    """Four corners, anticlockwise, and the cell counts along the first and the second side.

    Blocks that share a side must divide it alike.
    """

    corners: tuple[Point, Point, Point, Point]
    counts: tuple[int, int]
    growth: tuple[float, float] = (1.0, 1.0)  # from one cell to the next, in those directions
    arcs: tuple[int, ...] = ()  # sides, numbered from 0, that are arcs about the origin


def rectangle(x: Point, y: Point, counts: tuple[int, int]) -> Block:
    """The block between two values of x and two of y."""
    return Block(((x[0], y[0]), (x[1], y[0]), (x[1], y[1]), (x[0], y[1])), counts)


def rehearse(mesher: Callable[[], object]) -> None:
    """Let a mesher lay out its blocks and refuse what it would, but stop it short of Gmsh."""
    token = _rehearsing.set(True)
    try:
        with suppress(_ReadyToMesh):
            mesher()
    finally:
        _rehearsing.reset(token)


def mesh_blocks(
    blocks: Sequence[Block], *, levels: Sequence[float] | None = None
) -> tuple[NDArray[np.float64], NDArray[np.int64]]:
    """Points and quadrilaterals or, with the z of every plane of nodes, hexahedra."""
    if _rehearsing.get():
        raise _ReadyToMesh
    with gmsh_model({"Geometry.AutoCoherence": 0}) as gmsh:
        sketch = _Sketch(gmsh.model.geo, z=0.0 if levels is None else levels[0])
        surfaces = [(2, sketch.surface(block)) for block in blocks]
        if levels is not None:
            height = levels[-1] - levels[0]
            fractions = [(z - levels[0]) / height for z in levels[1:]]
            gmsh.model.geo.extrude(surfaces, 0, 0, height, [1] * len(fractions), fractions, True)
            gmsh.model.geo.removeAllDuplicates()
        gmsh.model.geo.synchronize()
        gmsh.model.mesh.generate(2 if levels is None else 3)
        points, cells = mesh_arrays(gmsh, "quadrilateral" if levels is None else "hexahedron")
    return (np.ascontiguousarray(points[:, :2]) if levels is None else points), cells


class _Sketch:
    """Adds each point and side to the geometry once, so that neighbours share their nodes."""

    def __init__(self, geo: Any, *, z: float) -> None:
        self.geo, self.z = geo, z
        self.points: dict[Point, int] = {}
        self.curves: dict[tuple[int, int], int] = {}

    def point(self, at: Point) -> int:
        key = round(at[0], 6), round(at[1], 6)
        if key not in self.points:
            self.points[key] = self.geo.addPoint(*at, self.z)
        return self.points[key]

    def curve(self, start: int, end: int, count: int, growth: float, arc: bool) -> int:
        if (start, end) not in self.curves:
            if arc:
                tag = self.geo.addCircleArc(start, self.point((0.0, 0.0)), end)
            else:
                tag = self.geo.addLine(start, end)
            self.geo.mesh.setTransfiniteCurve(tag, count + 1, "Progression", growth)
            self.curves[start, end], self.curves[end, start] = tag, -tag
        return self.curves[start, end]

    def surface(self, block: Block) -> int:
        corners = [self.point(corner) for corner in block.corners]
        sides = [
            self.curve(
                corners[side],
                corners[(side + 1) % 4],
                block.counts[side % 2],
                block.growth[side % 2] ** (1 if side < 2 else -1),
                side in block.arcs,
            )
            for side in range(4)
        ]
        tag: int = self.geo.addPlaneSurface([self.geo.addCurveLoop(sides)])
        self.geo.mesh.setTransfiniteSurface(tag, cornerTags=corners)
        self.geo.mesh.setRecombine(2, tag)
        return tag
