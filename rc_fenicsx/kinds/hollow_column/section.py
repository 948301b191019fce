"""The shear centre's path and the shear flow, drawn on a hollow column's section."""

import numpy as np

from ...base.wording import number
from ...plots import svg
from ...plots.chart import spread
from ...plots.drawing import Drawing
from ...plots.svg import Figure
from ...results.result import Result
from .drawing import draw_section, load_direction
from .member import HollowColumn

# The path is drawn as far as this many times the section's larger side from the centroid.
_REACH = 1.5
_LABEL_ROOM = 112


def shear_centre_path(
    result: Result, column: HollowColumn, stages: list[tuple[int, str]], *, peak: int
) -> Figure:
    """`stages` are the steps to name."""
    path = np.array([[s.extra[f"shear_centre_{axis}"] for axis in "yz"] for s in result.steps])
    reach, corner = _REACH * max(column.b, column.h), np.array([column.h, column.b]) / 2
    shown = np.clip(path, -reach, reach)
    low, high = np.minimum(shown.min(axis=0), -corner), np.maximum(shown.max(axis=0), corner)
    sheet = Drawing(*low, *high, width=svg.HALF, max_height=340, margin=(16, 36, _LABEL_ROOM, 36))
    draw_section(sheet, column)

    along = np.array(load_direction(column))
    end = along * (corner / np.maximum(np.abs(along), 1e-9)).min()
    sheet.line(tuple(-end), tuple(end), stroke=svg.MUTED, stroke_dasharray="8 3 2 3")
    sheet.arrow(tuple(-0.15 * end), tuple(along), "V", length=24, colour=svg.MUTED)
    sheet.line(*shown[peak:], stroke=svg.AMBER, stroke_width=1.5, stroke_dasharray="4 3")
    sheet.line(*shown[: peak + 1], stroke=svg.RED, stroke_width=2, stroke_linejoin="round")

    points = sorted(((sheet.pixel(shown[step]), name) for step, name in stages), key=_from_the_top)
    sheet.height = max(sheet.height, 18 * len(points) + 20)
    rows = spread([y for (_, y), _ in points], 18, 12, sheet.height - 12)
    left = svg.HALF - _LABEL_ROOM + 22
    for ((x, y), name), row in zip(points, rows, strict=True):
        sheet.parts += [
            svg.polyline([(x, y), (left - 3, row)], svg.MUTED, stroke_width=0.5),
            svg.element("circle", cx=x, cy=y, r=3, fill=svg.INK, stroke="#fff"),
            svg.text(left, row, name),
        ]
    caption = (
        "Solid up to the peak and dashed beyond, as the mean over the hinge at the base. The "
        "torque is the shear times the centre's distance from the line of the load."
    )
    if (shown != path).any():
        caption += f" The path is cut off {number(reach)} mm from the centroid."
    return Figure("shear_centre", "Path of the shear centre", sheet.svg("Shear centre"), caption)


def shear_flow(result: Result, column: HollowColumn) -> Figure:
    """Each fiber's flow stands out from its wall."""
    y, z, flow = (np.array(result.extra["shear_flow"][key]) for key in "yzq")
    half = np.array([column.h, column.b]) / 2
    tallest = 0.3 * max(column.b, column.h)
    sheet = Drawing(
        *(-half - tallest), *(half + tallest), width=svg.HALF, max_height=340, margin=(8, 8, 8, 8)
    )
    largest = float(np.abs(flow).max())
    centres = np.column_stack([y, z])
    facing = (half - np.abs(centres)).argmin(axis=1)
    normals = np.eye(2)[facing] * np.sign(centres)
    feet = centres + normals * column.t / 2
    heights = tallest * np.abs(flow) / (largest or 1.0)
    breaks = np.flatnonzero(np.diff(facing) | np.diff(flow > 0)) + 1
    for run in np.split(np.arange(len(flow)), breaks):
        colour = svg.TEAL if flow[run[0]] > 0 else svg.AMBER
        tops = feet[run] + heights[run, None] * normals[run]
        sheet.polygon([*tops, *feet[run[::-1]]], fill=colour, fill_opacity=0.35, stroke=colour)
    draw_section(sheet, column)
    for wall in np.split(np.arange(len(flow)), np.flatnonzero(np.diff(facing)) + 1):
        middle = wall[len(wall) // 2]
        anticlockwise = np.array([-normals[middle, 1], normals[middle, 0]])
        sense = anticlockwise * (1 if flow[middle] > 0 else -1)
        colour = svg.TEAL if flow[middle] > 0 else svg.AMBER
        tip = centres[middle] + 12 / sheet.scale * sense
        sheet.arrow(tuple(tip), tuple(sense), length=24, colour=colour)
    caption = (
        f"Bending and torsion together, over the hinge; the largest is {number(largest)} N/mm, or "
        f"{number(largest / column.t)} MPa. Green runs anticlockwise and amber clockwise."
    )
    return Figure("shear_flow", "Shear flow at the peak", sheet.svg("Shear flow"), caption)


def _from_the_top(labelled: tuple[svg.Point, str]) -> float:
    return labelled[0][1]
