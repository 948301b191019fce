"""Cracks and struts on the outer faces of a hollow solid, unfolded."""

from dataclasses import replace
from functools import partial

import numpy as np

from ...base.arrays import Array
from ...plots import svg
from ...plots.drawing import Drawing
from ...plots.section import Section, section
from ...plots.states import field_figures
from ...plots.svg import Figure
from ...results.fields import Snapshot
from ...results.result import Result
from .axes import turn_to_load
from .member import HollowColumn

# Anticlockwise from bar 1: each face's normal axis, and its side.
_FACES = ((1, -1), (0, 1), (1, 1), (0, -1))


def wall_figures(result: Result, column: HollowColumn) -> list[Figure]:
    """The column lies with its base on the left, and its four faces one above the other."""
    if result.fields is None:
        return []
    fields, turn = result.fields, turn_to_load(column)
    upright, sides = replace(fields.mesh, points=fields.mesh.points @ turn), (column.h, column.b)
    polygons, cells, frames, corners = [], [], [], [0.0]
    for normal, side in _FACES:
        along, sense = 1 - normal, side * (1 if normal == 0 else -1)
        face = section(upright, axes=(2, along), at=side * sides[normal] / 2)
        polygons.append(face.polygons[face.concrete] * [1, sense])
        polygons[-1][..., 1] += corners[-1] + sides[along] / 2
        cells.append(face.cells[face.concrete])
        frames += [turn[:, [2, along]] * [1, sense]] * len(cells[-1])
        corners.append(corners[-1] + sides[along])

    unfold = partial(_unfold, cells=np.concatenate(cells), frames=np.array(frames))
    flat = replace(
        fields,
        snapshots=[unfold(snapshot) for snapshot in fields.snapshots],
        peak=unfold(fields.peak),
        failed=unfold(fields.failed),
    )
    count = len(frames)
    view = Section(
        np.concatenate(polygons),
        np.arange(count),
        np.ones(count, bool),
        (0, 1),
        np.ones((count, 2)),
    )
    note = (
        "The outer faces unfolded, with the base on the left. From the bottom, the dashed lines "
        "are the corners of bars 2, 3 and 4; both edges are that of bar 1."
    )
    overlay = partial(_corners, levels=corners[1:-1], length=column.length)
    return field_figures(replace(result, fields=flat), view, overlay=overlay, note=note)


def _unfold(snapshot: Snapshot, *, cells: np.ndarray, frames: Array) -> Snapshot:
    """One row per polygon, with vectors in the plane of its face."""
    data = {name: values[cells] for name, values in snapshot.cell_data.items()}
    for name, values in data.items():
        if values.shape[1:] == (3,):
            data[name] = np.einsum("pi,pij->pj", values, frames)
    return replace(snapshot, cell_data=data)


def _corners(sheet: Drawing, *, levels: list[float], length: float) -> None:
    for level in levels:
        sheet.line((0, level), (length, level), stroke=svg.MUTED, stroke_dasharray="7 3")
