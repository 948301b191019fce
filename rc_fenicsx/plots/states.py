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
    return field_figures(result, view, note=note, steel=True)


def field_figures(
    result: Result,
    view: Section,
    *,
    overlay: Callable[[Drawing], None] | None = None,
    note: str = "",
    steel: bool = False,
) -> list[Figure]:
    """Cracks and struts at any first peak, at the capacity, and after the load has fallen.

    The laws' own fields follow. The steel's are shown if asked for, or in place of cracks.
    """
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
    peak = result.fields.peak
    steel = steel or not shows_cracks(peak)
    return [*figures, *own_fields(result, peak, view, note, overlay=overlay, steel=steel)]


def shows_cracks(snapshot: Snapshot) -> bool:
    return _PLOTS["cracks"][1] <= snapshot.cell_data.keys()


def own_fields(
    result: Result,
    snapshot: Snapshot,
    view: Section,
    note: str,
    *,
    overlay: Callable[[Drawing], None] | None = None,
    steel: bool = False,
) -> Iterator[Figure]:
    """Whatever the user's own laws report and no other figure shows, and the `steel` if asked."""
    data = snapshot.cell_data
    told = {"brittleness"}.union(*(keys for _, keys, _ in _PLOTS.values() if keys <= data.keys()))
    if len(told) > 1:
        told |= {"cracking", "crushing"}
    told.update(f"yield_{bar.name}" for bar in snapshot.bars)  # they have charts of their own
    for index, (name, values) in enumerate(data.items()):
        if name in told or values.ndim > 1 or (name.startswith("yield_") and not steel):
            continue
        title, label = heading(name), "Magnitude"
        if name.startswith("yield_"):
            title, label = (
                f"Strain in the {words(name.removeprefix('yield_'))}",
                "Over yield strain",
            )
        picture = scalar(view, snapshot, name, label, width=_width(view), overlay=overlay)
        caption = f"{state_caption(result, snapshot)} {note}".strip()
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
