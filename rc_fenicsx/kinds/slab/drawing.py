"""A slab in plan and in section, to scale."""

from ...models.registry import known_rules
from ...models.rules import Rules
from ...plots import svg
from ...plots.drawing import Drawing
from ...plots.svg import Figure
from .member import Slab

_SUPPORTS = {
    "two_edges": "two edges",
    "four_edges": "four edges, with the corners free to lift",
    "circle": "a circular line",
}


def drawing(slab: Slab) -> Figure:
    """The plan on the left, and the section along the span on the right."""
    x, y = _half_extent(slab)
    centre = 2.5 * x
    sheet = Drawing(-x, -y, centre + x, y, max_height=420, margin=(56, 36, 56, 50))
    if slab.support == "circle":
        sheet.circle((0, 0), x)
    else:
        sheet.rectangle(-x, -y, x, y)
        half = (slab.width or slab.span) / 2
        sheet.dimension((-x, -half), (-x, half), f"width = {2 * half:g}", offset=-20)
    column_and_supports(sheet, slab=slab, fill=svg.PLATE)
    sheet.dimension((-slab.span / 2, -y), (slab.span / 2, -y), f"span = {slab.span:g}", offset=20)
    _section(sheet, slab, centre, x)
    picture = sheet.svg("Plan and section of the slab")
    return Figure("drawing", "Plan and section", picture, _caption(slab), wide=True)


def column_and_supports(sheet: Drawing, *, slab: Slab, fill: str) -> None:
    """In plan, about the origin."""
    if slab.column == "circle":
        sheet.circle((0, 0), slab.c1 / 2, fill=fill, stroke_width=1.5)
    else:
        x, y = slab.c1 / 2, (slab.c2 or slab.c1) / 2
        sheet.rectangle(-x, -y, x, y, fill=fill, stroke_width=1.5)
    x, y = slab.span / 2, (slab.width or slab.span) / 2
    if slab.support == "circle":
        sheet.circle((0, 0), x, fill="none", stroke_dasharray="7 4")
    elif slab.support == "four_edges":
        sheet.rectangle(-x, -y, x, y, fill="none", stroke_dasharray="7 4")
    else:
        for line in (-x, x):
            sheet.line((line, -y), (line, y), stroke_dasharray="7 4")


def _half_extent(slab: Slab) -> tuple[float, float]:
    both_ends = 2 * slab.h * (known_rules(slab.model) or Rules()).slab_overhang
    across = (slab.width or slab.span) + (0 if slab.support == "two_edges" else both_ends)
    return (slab.span + both_ends) / 2, across / 2


def _section(sheet: Drawing, slab: Slab, centre: float, half: float) -> None:
    left, right, bottom, top = centre - half, centre + half, -slab.h / 2, slab.h / 2
    sheet.rectangle(left, bottom, right, top)
    sheet.line((left, top - slab.d), (right, top - slab.d), stroke=svg.BLUE, stroke_width=2)
    plate = top + 8 / sheet.scale
    sheet.rectangle(centre - slab.c1 / 2, top, centre + slab.c1 / 2, plate, fill=svg.PLATE)
    sheet.arrow((centre, plate), (0, -1), "V")
    for side in (-1, 1):
        sheet.support((centre + side * slab.span / 2, bottom))
    sheet.dimension((left, bottom), (left, top), f"h = {slab.h:g}", offset=-14)
    sheet.dimension((right, top - slab.d), (right, top), f"d = {slab.d:g}", offset=14)


def _caption(slab: Slab) -> str:
    column = f"{slab.c1:g} × {slab.c2 or slab.c1:g}"
    if slab.column == "circle":
        column = f"{slab.c1:g} in diameter"
    along, across = (f"{100 * ratio:.3g} %" for ratio in slab.ratios)
    return (
        f"Lengths in mm, to scale. Column: {column}. Simply supported (dashed) on "
        f"{_SUPPORTS[slab.support]}. Bars: {along} along the span and {across} across it."
    )
