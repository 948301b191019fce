"""A result's fields at the steps that matter, as figures."""

from collections.abc import Callable, Iterator

from ..base.wording import force, heading, number, words
from ..results.fields import Fields, Snapshot
from ..results.result import Result
from . import svg
from .drawing import Drawing
from .fields import cracks, scalar, struts
from .milestones import capacity_of
from .section import Section, flattest_section
from .svg import Figure

_SQUAT = 2.2  # a view less elongated than this takes half of the page
_PLOTS = {
    "cracks": ("Cracks", {"crack_width", "crack_normal"}, cracks),
    "struts": ("Struts", {"compression", "strut_direction"}, struts),
}


def mesh_figures(result: Result) -> list[Figure]:
    """Every field, on the mesh as it is."""
    if result.fields is None:
        return []
    mesh, view = result.fields.mesh, flattest_section(result.fields.mesh)
    (right, up), note = view.axes, ""
    if mesh.cell_type in ("tetrahedron", "hexahedron"):
        note = f"Section in {'xyz'[right]} and {'xyz'[up]}, half-way through the mesh."
    others = _other_fields(result, result.fields.peak, view, note)
    return [*field_figures(result, view, note=note), *others]


def field_figures(
    result: Result,
    view: Section,
    *,
    overlay: Callable[[Drawing], None] | None = None,
    note: str = "",
) -> list[Figure]:
    """Cracks and struts at any first peak, at the capacity, and after the load has fallen."""
    if result.fields is None:
        return []
    figures = []
    for key, when, snapshot, plots in _moments(result, result.fields):
        for what in plots:
            title, needed, plot = _PLOTS[what]
            if needed <= snapshot.cell_data.keys():
                picture = plot(view, snapshot, width=_width(view), overlay=overlay)
                caption = f"{state_caption(result, snapshot)} {note}".strip()
                wide = _width(view) == svg.WIDE
                figures.append(Figure(f"{what}_{key}", f"{title} {when}", picture, caption, wide))
    return figures


def _other_fields(result: Result, peak: Snapshot, view: Section, note: str) -> Iterator[Figure]:
    """The steel, and whatever the user's own laws report."""
    told = {"cracking", "crushing", "brittleness"}
    told.update(*(needed for _, needed, _ in _PLOTS.values() if needed <= peak.cell_data.keys()))
    told.update(f"yield_{bar.name}" for bar in peak.bars)  # they have charts of their own
    for index, (name, values) in enumerate(peak.cell_data.items()):
        if name in told or values.ndim > 1:
            continue
        title, label = heading(name), "Magnitude"
        if name.startswith("yield_"):
            title, label = (
                f"Strain in the {words(name.removeprefix('yield_'))}",
                "Over yield strain",
            )
        picture = scalar(view, peak, name, label, width=_width(view))
        caption = f"{state_caption(result, peak)} {note}".strip()
        yield Figure(f"field_{index}", title, picture, caption, _width(view) == svg.WIDE)


def _width(view: Section) -> int:
    x0, y0, x1, y1 = view.bounds
    return svg.WIDE if x1 - x0 > _SQUAT * (y1 - y0) else svg.HALF


def _moments(result: Result, fields: Fields) -> Iterator[tuple[str, str, Snapshot, list[str]]]:
    """A key, its words, the step and what to draw of it."""
    by_step, both = {snapshot.step: snapshot for snapshot in fields.snapshots}, list(_PLOTS)
    for first in (event.step for event in result.events if event.name == "first_peak"):
        if dip := [step for step in by_step if first < step < fields.peak.step]:
            lowest = min(dip, key=lambda step: result.steps[step].V)
            if first in by_step:
                yield "first_peak", "at the first peak", by_step[first], ["cracks"]
            yield "first_drop", "after the first peak", by_step[lowest], ["cracks"]
    found = capacity_of(result) is not None
    yield "peak", "at the capacity" if found else "at the largest converged load", fields.peak, both
    if fields.failed.step != fields.peak.step:
        yield "failed", "just after failure" if found else "at a later step", fields.failed, both


def state_caption(result: Result, snapshot: Snapshot) -> str:
    if not 0 <= snapshot.step < len(result.steps):
        return ""
    step = result.steps[snapshot.step]
    return f"V = {force(step.V)} at {number(step.deflection)} mm."
