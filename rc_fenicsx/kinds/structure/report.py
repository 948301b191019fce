"""A structure as it was modelled. It is drawn from the result, so no report reads the mesh file."""

from collections.abc import Iterator

import numpy as np

from ...base.arrays import Array
from ...geometry.tagged import TaggedMesh
from ...plots import svg
from ...plots.bars import draw_bars
from ...plots.drawing import Drawing
from ...plots.fields import draw_cells, draw_outline
from ...plots.section import flattest_section
from ...plots.states import mesh_figures
from ...plots.svg import Figure
from ...results.fields import Fields
from ...results.result import Result
from .keys import axis_and_sign
from .member import MeshedStructure
from .mesh import nodes_of

_MOST_SYMBOLS = 12  # on one group


def figures(result: Result) -> list[Figure]:
    if result.fields is None or not isinstance(result.member, MeshedStructure):
        return []
    return [_model(result.member, result.fields), *mesh_figures(result)]


def _model(member: MeshedStructure, fields: Fields) -> Figure:
    mesh, view = fields.mesh, flattest_section(fields.mesh)
    x0, y0, x1, y1 = view.bounds
    sheet = Drawing(x0, y0, x1, y1, max_height=420, margin=(70, 40, 70, 60))
    draw_cells(sheet, view)
    draw_outline(sheet, view)
    draw_bars(sheet, view, fields.peak.bars)
    for support in member.supports:
        for point in _some(mesh, support.group, view.axes):
            for index in (i for i, axis in enumerate(view.axes) if "xyz"[axis] in support.fix):
                _support(sheet, point, index, beyond=point[index] > (x0 + x1, y0 + y1)[index] / 2)
    for names, direction, colour in _actions(member):
        axis, sign = axis_and_sign(direction)
        for point in _some(mesh, names, view.axes):
            if axis in view.axes:
                along = sign * (axis == view.axes[0]), sign * (axis == view.axes[1])
                sheet.arrow(point, along, length=24, colour=colour)
            else:
                sheet.circle(point, 3 / sheet.scale, fill=colour)
    sheet.dimension((x0, y0), (x1, y0), f"{x1 - x0:.0f}", offset=34)
    sheet.dimension((x1, y0), (x1, y1), f"{y1 - y0:.0f}", offset=40)
    caption = (
        f"In {' and '.join('xyz'[axis] for axis in view.axes)}, in mm. Red: the forces or push of "
        "the last stage; grey: those of earlier stages. A triangle points along an axis that is "
        "held. Pressures, weights and smeared steel are not drawn."
    )
    picture = sheet.svg("The mesh with its bars, supports and loads")
    return Figure("model", "The model", picture, caption, wide=True)


def _actions(member: MeshedStructure) -> Iterator[tuple[tuple[str, ...], str, str]]:
    for number, stage in enumerate(member.stages, start=1):
        colour = svg.RED if number == len(member.stages) else svg.MUTED
        for load in stage.loads or ():
            if load.group and load.direction and not load.unit_weight:
                yield load.group, load.direction, svg.MUTED if stage.push else colour
        if stage.push:
            yield stage.push.group, stage.push.direction, colour


def _some(
    mesh: TaggedMesh, names: tuple[str, ...], axes: tuple[int, int]
) -> Iterator[tuple[float, float]]:
    """Nodes of each group, no closer together than symbols can stand."""
    gap = np.ptp(mesh.points, axis=0).max() / 2 / _MOST_SYMBOLS
    for name in names:
        left: Array = np.unique(mesh.points[nodes_of(mesh, (name,))][:, axes], axis=0)
        while len(left):
            yield left[0, 0], left[0, 1]
            left = left[np.linalg.norm(left - left[0], axis=1) > gap]


def _support(sheet: Drawing, point: tuple[float, float], index: int, *, beyond: bool) -> None:
    corners = np.array([[0, 0], [11, 6], [11, -6]]) * (1 if beyond else -1) / sheet.scale
    sheet.polygon(point + corners[:, :: -1 if index else 1], fill="#fff")
