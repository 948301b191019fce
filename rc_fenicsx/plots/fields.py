"""Cracks, struts and other cell fields, drawn on a section."""

from collections.abc import Callable, Sequence

import numpy as np
from markupsafe import Markup

from ..base.arrays import Array
from ..base.wording import number
from ..results.fields import Snapshot
from . import svg
from .bars import draw_bars
from .drawing import Drawing
from .section import Section
from .svg import element

Overlay = Callable[[Drawing], None]

_REDS = ("#c9b3a8", "#d99a7c", "#dd7c52", "#d65a36", "#c33a26", "#a5211d", "#7f1216", "#54090f")
_BLUES = ("#b4c8db", "#93b4d3", "#6f9dc8", "#4c85ba", "#2f6ca6", "#1b558d", "#0f3f70", "#082a50")
_HEAT = ("#fbf3d5", "#fae3a3", "#f8c973", "#f3a550", "#e87d3a", "#d4532e", "#b03028", "#7c1a21")
_CRUSHED = "#f6cf72"
_YIELDED = "#1f8fe0"  # stands out on the darkest red
_FAINTEST = 0.005  # of the largest value; less than this would only be clutter


def cracks(
    view: Section, snapshot: Snapshot, *, width: float = svg.WIDE, overlay: Overlay | None = None
) -> Markup:
    """A stroke along each cell's widest crack. `overlay` adds bars, loads and the like."""
    sheet = _sheet(view, width)
    _draw_cracks(sheet, view, snapshot)
    return _finish(sheet, view, snapshot, overlay, "Crack pattern")


def crack_frames(
    view: Section, snapshots: Sequence[Snapshot], *, width: float, overlay: Overlay | None
) -> Markup:
    """The cracks of each snapshot as a group of the class `frame`, over one mesh."""
    sheet = _sheet(view, width)
    for snapshot in snapshots:
        below, sheet.parts = sheet.parts, []
        _draw_cracks(sheet, view, snapshot)
        sheet.parts = [*below, element("g", *sheet.parts, **{"class": "frame"})]
    return _finish(sheet, view, snapshots[-1], overlay, "Crack pattern")


def _draw_cracks(sheet: Drawing, view: Section, snapshot: Snapshot) -> None:
    opening = snapshot.cell_data["crack_width"][view.cells]
    normal = view.vectors(snapshot.cell_data["crack_normal"])
    crushed = _shade_crushed(sheet, view, snapshot)
    _strokes(sheet, view, normal[:, ::-1] * [-1, 1], opening, _REDS)
    _key(sheet, "Crack width (mm)", opening, _REDS, crushed=crushed)


def steel_stress(
    view: Section, snapshot: Snapshot, name: str, *, width: float, overlay: Overlay | None
) -> Markup:
    """The tension in the steel of the field `name`, on one scale from zero to yield."""
    share = snapshot.cell_data[name][view.cells]
    sheet, count = _sheet(view, width), len(_HEAT)
    grades = np.where(share > _FAINTEST, np.clip(np.floor(share * count), 0, count - 1), -1)
    for grade, colour in enumerate(_HEAT):
        _fill(sheet, view.polygons[(grades == grade) & (share <= 1)], colour, colour)
    _fill(sheet, view.polygons[share > 1], _YIELDED, _YIELDED)
    _scale(sheet, "Stress over yield", 1.0, _HEAT, ("Yielded", _YIELDED))
    return _finish(sheet, view, snapshot, overlay, "Stress in the steel")


def struts(
    view: Section, snapshot: Snapshot, *, width: float = svg.WIDE, overlay: Overlay | None = None
) -> Markup:
    """A stroke along each cell's largest compressive stress."""
    stress = snapshot.cell_data["compression"][view.cells]
    sheet = _sheet(view, width)
    crushed = _shade_crushed(sheet, view, snapshot)
    _strokes(sheet, view, view.vectors(snapshot.cell_data["strut_direction"]), stress, _BLUES)
    _key(sheet, "Compression (MPa)", stress, _BLUES, crushed=crushed)
    return _finish(sheet, view, snapshot, overlay, "Compression struts")


def scalar(
    view: Section,
    snapshot: Snapshot,
    name: str,
    label: str,
    *,
    width: float = svg.WIDE,
    overlay: Overlay | None = None,
) -> Markup:
    """Each cell coloured by the magnitude of the field `name`."""
    values = np.abs(snapshot.cell_data[name][view.cells])
    sheet = _sheet(view, width)
    grades = _grades(values, len(_HEAT))
    for grade, colour in enumerate(_HEAT):
        _fill(sheet, view.polygons[view.concrete & (grades == grade)], colour, colour)
    _key(sheet, label, values, _HEAT, crushed=False)
    return _finish(sheet, view, snapshot, overlay, label)


def _sheet(view: Section, width: float) -> Drawing:
    sheet = Drawing(*view.bounds, width=width, max_height=440, margin=(10, 26, 10, 62))
    draw_cells(sheet, view)
    return sheet


def draw_cells(sheet: Drawing, view: Section) -> None:
    _fill(sheet, view.polygons[view.concrete], "#fafbfc", "#e6e9ed")
    _fill(sheet, view.polygons[~view.concrete], svg.PLATE, svg.PLATE)


def draw_outline(sheet: Drawing, view: Section) -> None:
    """The edges that only one cell has."""
    pixels = _pixels(sheet, view.polygons[view.concrete]).round(1)
    points, corners = np.unique((pixels @ [1, 1j]).ravel(), return_inverse=True)
    corners = corners.reshape(pixels.shape[:2])
    edges = np.sort(np.stack([corners, np.roll(corners, -1, axis=1)], axis=2).reshape(-1, 2))
    edges = edges[edges[:, 0] != edges[:, 1]]
    _, first, count = np.unique(edges @ [len(points), 1], return_index=True, return_counts=True)
    ends = points[edges[np.sort(first[count == 1])]]
    outline = _path(np.stack([ends.real, ends.imag], axis=2))
    sheet.parts.append(element("path", d=outline, stroke=svg.INK, stroke_linecap="square"))


def _finish(
    sheet: Drawing, view: Section, snapshot: Snapshot, overlay: Overlay | None, label: str
) -> Markup:
    draw_outline(sheet, view)
    draw_bars(sheet, view, snapshot.bars)
    if overlay:
        overlay(sheet)
    return sheet.svg(label)


def _pixels(sheet: Drawing, points: Array) -> Array:
    return points * [sheet.scale, -sheet.scale] + sheet.origin


def _path(runs: Array, end: str = "") -> str:
    """`svg.path` for a whole mesh, several times faster."""
    tenths, places = np.unique(np.rint(10 * runs).ravel(), return_inverse=True)
    written = np.array([f"{x / 10:.1f}" for x in tenths.tolist()], object)
    run = "M" + " ".join(["%s,%s"] * runs.shape[1]) + end
    return (run * len(runs)) % tuple(written[places])


def _fill(sheet: Drawing, polygons: Array, fill: str, stroke: str) -> None:
    if len(polygons):
        data = _path(_pixels(sheet, polygons), end="Z")
        sheet.parts.append(element("path", d=data, fill=fill, stroke=stroke, stroke_width=0.5))


def _shade_crushed(sheet: Drawing, view: Section, snapshot: Snapshot) -> bool:
    if "crushing" not in snapshot.cell_data:
        return False
    crushed = view.concrete & (snapshot.cell_data["crushing"][view.cells] > 1)
    _fill(sheet, view.polygons[crushed], _CRUSHED, _CRUSHED)
    return bool(crushed.any())


def _largest(values: Array) -> float:
    return float(values[np.isfinite(values)].max(initial=0.0))


def _grades(values: Array, count: int) -> Array:
    """Equal bands from zero to the largest value, and -1 for what is not drawn."""
    largest = _largest(values)
    shown = np.isfinite(values) & (values > _FAINTEST * largest)
    share = np.divide(values, largest, out=np.zeros(len(values)), where=shown)
    return np.where(shown, np.minimum(np.floor(share * count), count - 1), -1)


def _strokes(
    sheet: Drawing, view: Section, directions: Array, values: Array, colours: tuple[str, ...]
) -> None:
    """Strokes across their cells; a direction that leaves the plane gives a shorter one."""
    low, high = view.polygons.min(axis=1), view.polygons.max(axis=1)
    centres, sizes = view.polygons.mean(axis=1), high - low
    in_plane = np.linalg.norm(directions, axis=1)
    visible = view.concrete & (in_plane > 1e-6)
    chord = in_plane / np.maximum((np.abs(directions) / np.maximum(sizes, 1e-9)).max(axis=1), 1e-12)
    if view.polygons.shape[1] == 3:
        chord *= 0.6  # a triangle fills half of its box
    half = 0.46 * chord[:, None] * directions
    ends = _pixels(sheet, np.stack([centres - half, centres + half], axis=1))
    usual = np.sort(sizes.min(axis=1))[len(sizes) // 2]  # `np.median` would import `numpy.ma`
    boldest = float(np.clip(0.3 * sheet.scale * usual, 1.5, 5))
    grades = _grades(values, len(colours))
    for grade, colour in enumerate(colours):
        data = _path(ends[visible & (grades == grade)])
        weight = 0.9 + (boldest - 0.9) * grade / (len(colours) - 1)
        sheet.parts.append(
            element("path", d=data, stroke=colour, stroke_width=weight, stroke_linecap="round")
        )


def _key(
    sheet: Drawing, label: str, values: Array, colours: tuple[str, ...], *, crushed: bool
) -> None:
    _scale(sheet, label, _largest(values), colours, ("Crushing", _CRUSHED) if crushed else None)


def _scale(
    sheet: Drawing,
    label: str,
    largest: float,
    colours: tuple[str, ...],
    beside: tuple[str, str] | None,
) -> None:
    """`beside` is a further entry's word and colour."""
    y, swatch = sheet.height - 14, 12
    if largest == 0:
        sheet.parts.append(svg.text(10, y, f"{label}: zero everywhere", fill=svg.MUTED))
        return
    x = 10 + svg.text_width(label) + 14
    sheet.parts += [svg.text(10, y, label), svg.text(x - 4, y, "0", anchor="end", fill=svg.MUTED)]
    for colour in colours:
        sheet.parts.append(element("rect", x=x, y=y - 5, width=swatch, height=10, fill=colour))
        x += swatch
    sheet.parts.append(svg.text(x + 4, y, number(largest), fill=svg.MUTED))
    if beside:
        sheet.parts += [
            element("rect", x=x + 58, y=y - 5, width=swatch, height=10, fill=beside[1]),
            svg.text(x + 75, y, beside[0]),
        ]
