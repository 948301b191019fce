"""A column's drawing, its cracks and struts, and what its axial force does to its strength."""

from functools import partial

import numpy as np

from ...base.wording import force, number
from ...plots import svg
from ...plots.chart import Line, Mark, chart
from ...plots.drawing import Drawing
from ...plots.milestones import capacity_of
from ...plots.section import section
from ...plots.states import field_figures
from ...plots.svg import Figure
from ...results.result import Result
from .axial import formula_factors
from .member import Column

_CURVE_POINTS = 13


def drawing(column: Column) -> Figure:
    """Elevation and cross-section, to one scale."""
    left = column.h + max(0.8 * column.h, 0.4 * column.length)
    top = max(column.length, column.b)
    sheet = Drawing(0, 0, left + column.h, top, max_height=440, margin=(90, 58, 60, 50))
    sheet.rectangle(0, 0, column.h, column.length)
    cover = column.h - column.d
    if column.rho_v:
        count = int(np.clip(2 * column.length / column.d, 4, 40))
        for y in np.linspace(0, column.length, count + 2)[1:-1]:
            sheet.line((0.6 * cover, y), (column.h - 0.6 * cover, y), stroke=svg.TEAL)
    for x in (cover, column.d):
        sheet.line((x, 0), (x, column.length), stroke=svg.BLUE, stroke_width=1.5)
        sheet.line(
            (x, 0), (x, column.cutoff_height or column.length), stroke=svg.BLUE, stroke_width=3.5
        )
    _base_and_loads(sheet, column, top=column.length, labelled=True)
    edge = (column.h, 0)
    label = f"length = {column.length:g}"
    sheet.dimension(edge, (column.h, column.length), label, offset=22)
    if height := column.cutoff_height:
        sheet.dimension((0, 0), (0, height), f"cut-off = {height:g}", offset=-22)
    _cross_section(sheet, column, left)
    picture = sheet.svg("Elevation and cross-section of the column")
    return Figure("drawing", "Elevation and section", picture, _caption(column), wide=True)


def facts(result: Result) -> list[tuple[str, str]]:
    column, rows = result.member, []
    if capacity_of(result) is None or not isinstance(column, Column):
        return []
    if column.cutoff_height and result.fields:
        strains = result.fields.peak.cell_data["yield_bars"]
        above = result.fields.mesh.cell_groups["above_cutoff"]
        upper, lower = strains[above].max(), np.delete(strains, above).max()
        words = f"{number(upper, 2)} above the cut-off and {number(lower, 2)} below it"
        rows.append(("Bar strain over yield strain", words))
    if (factor := result.extra.get("axial_factor")) is not None:
        without = force(result.extra["V_fe_without_N"])
        rows.append(("Axial factor, FE", f"{factor:.2f} of {without}, the capacity without N"))
    if column.N:
        factors = formula_factors(column, [column.N]).items()
        listed = "; ".join(f"{title.partition(',')[0]} {at[0]:.2f}" for title, at in factors)
        rows.append(("Axial factor, formulas", listed))
    return rows


def figures(result: Result) -> list[Figure]:

    column = result.member
    if not isinstance(column, Column):
        return []
    shown = [_axial_chart(result, column)] if column.N else []
    if result.fields is None:
        return shown
    view, overlay = section(result.fields.mesh, at=0.0), partial(_bars_and_loads, column=column)
    return shown + field_figures(result, view, overlay=overlay, note="The mid-plane.")


def _axial_chart(result: Result, column: Column) -> Figure:
    forces = np.linspace(0, column.N, _CURVE_POINTS).tolist()
    stresses = [abs(1e3 * N / (column.b * column.h)) for N in forces]
    lines = [Line(stresses, at, title) for title, at in formula_factors(column, forces).items()]
    marks = []
    if capacity_of(result) is not None and (factor := result.extra.get("axial_factor")) is not None:
        marks.append(Mark(stresses[-1], factor, f"Finite elements, {factor:.2f}", svg.RED))
    sense = "tension" if column.N > 0 else "compression"
    return Figure(
        "axial_factor",
        f"Strength under axial {sense}",
        chart(f"Axial {sense} |N| / (b h) (MPa)", "V / V without N", lines=lines, marks=marks),
        "Each capacity over its own value without axial force. The finite-element point comes "
        "from a second analysis of the same column with N = 0.",
    )


def _base_and_loads(sheet: Drawing, column: Column, *, top: float, labelled: bool) -> None:
    reach = 10 / sheet.scale
    sheet.rectangle(-reach, -0.6 * reach, column.h + reach, 0, fill=svg.PLATE)
    colour = svg.RED if labelled else svg.INK
    sheet.arrow((0, column.length), (1, 0), "V" if labelled else "", colour=colour)
    if column.N:
        tip = top + (22 / sheet.scale if column.N > 0 else 0)
        sheet.arrow((column.h / 2, tip), (0, column.N), length=22, colour=colour)
        sheet.text((column.h / 2, top), "N", offset=(13, 12), fill=colour)


def _bars_and_loads(sheet: Drawing, *, column: Column) -> None:
    for x in (column.h - column.d, column.d):
        ends = (x, 0), (x, column.length)
        sheet.line(*ends, stroke_width=0.8, stroke_dasharray="7 3", opacity=0.6)
    if height := column.cutoff_height:
        sheet.text((column.h, height), "◂ cut-off", offset=(3, 0), anchor="start", fill=svg.MUTED)
    _base_and_loads(sheet, column, top=column.length + column.h / 4, labelled=False)


def _cross_section(sheet: Drawing, column: Column, left: float) -> None:
    right, cover = left + column.h, column.h - column.d
    sheet.rectangle(left, 0, right, column.b)
    side = min(cover, 0.2 * column.b)
    if column.rho_v:
        corners = left + 0.6 * cover, 0.6 * side, right - 0.6 * cover, column.b - 0.6 * side
        sheet.rectangle(*corners, fill="none", stroke=svg.TEAL)
    for x in (left + cover, left + column.d):
        sheet.line((x, side), (x, column.b - side), stroke=svg.BLUE, stroke_width=3.5)
    sheet.dimension((left, 0), (right, 0), f"h = {column.h:g}", offset=20)
    sheet.dimension((left + cover, column.b), (right, column.b), f"d = {column.d:g}", offset=-16)
    sheet.dimension((right, 0), (right, column.b), f"b = {column.b:g}", offset=20)


def _caption(column: Column) -> str:
    notes = [f"Lengths in mm, to scale. Bars: {100 * column.rho_l:.3g} % at each of two faces."]
    if column.cutoff_fraction:
        notes.append(f"{100 * column.cutoff_fraction:.0f} % of them end at the cut-off.")
    if column.rho_v:
        notes.append(f"Hoops: {100 * column.rho_v:.3g} %, smeared, so the spacing is schematic.")
    if column.N:
        sense = "tension" if column.N > 0 else "compression"
        notes.append(f"N: {force(abs(column.N))} of {sense}, applied first and then held.")
    return " ".join(notes)
