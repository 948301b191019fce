"""Scatter and trend plots of test against predicted."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

import numpy as np
from markupsafe import Markup

from ...base.arrays import Array
from ...plots import svg
from ...plots.chart import ticks
from ...plots.svg import element, polyline, text
from .ratios import Mask, Predictor

MOST_POINTS = 1000  # in one panel

_HEIGHT = 190
_TOP, _BOTTOM, _LEFT, _RIGHT = 24, 150, 50, 12  # margins of a panel, in pixels
_HIGHEST_RATIO = 5.0
_TICK_LETTERS, _TITLE_LETTERS = 15, 29  # what fits along a panel
COLOURS = "Blue: valid rows. Amber: out of a formula's range, or a failed FE run's lower bound."


@dataclass(frozen=True)
class _Scale:
    label: str
    low: float
    high: float
    marks: Sequence[float]
    log: bool = False

    @classmethod
    def linear(cls, label: str, values: Array) -> "_Scale":
        marks = ticks([float(values.min()), float(values.max())])
        return cls(label, marks[0], marks[-1], marks[:: 1 + len(marks) // 6])

    @classmethod
    def logarithmic(cls, label: str, values: Array) -> "_Scale":
        low, high = float(values.min()) / 1.2, float(values.max()) * 1.2
        decades = range(math.floor(math.log10(low)), math.ceil(math.log10(high)) + 1)
        for steps in ((1, 1.5, 2, 3, 4, 5, 7), (1, 2, 5), (1, 3), (1,)):
            marks = [m for e in decades for step in steps if low <= (m := step * 10.0**e) <= high]
            if sum(len(f"{mark:g} ") for mark in marks) <= _TICK_LETTERS:
                break
        return cls(label, low, high, marks[:: 1 + len(marks) // 5], log=True)

    def pixels(self, values: Array | Sequence[float], start: float, end: float) -> Array:
        spread = np.log if self.log else np.asarray
        low, high = spread([self.low, self.high])
        return np.asarray(start + (spread(values) - low) / (high - low) * (end - start))


def scatter_strips(predictors: Sequence[Predictor]) -> list[Markup]:
    """Test against predicted, four predictors a strip, all on one scale."""
    loads = np.concatenate([values for p in predictors for values in (p.tested, p.predicted)])
    across = _Scale.logarithmic("predicted, kN", loads)
    up = _Scale.logarithmic("test, kN", loads)
    ends, width = np.array([up.low, up.high]), svg.WIDE / 4
    panels = [
        _panel(across, up, p.predicted, p.tested, p.valid, (ends, ends), width, _short(p.title))
        for p in predictors
    ]
    return [_side_by_side(panels[i : i + 4], width) for i in range(0, len(panels), 4)]


def trend_strip(predictor: Predictor) -> Markup:
    """Test/predicted against each parameter."""
    ratios = np.minimum(predictor.tested / predictor.predicted, _HIGHEST_RATIO)
    up = _Scale.linear("test / predicted", np.append(ratios, 2.0))
    width = svg.WIDE / max(len(predictor.parameters), 4)
    panels: list[Markup] = []
    for label, values in predictor.parameters.items():
        known = np.isfinite(values)
        if not known.any():
            continue
        x, y, valid = values[known], ratios[known], predictor.valid[known]
        wide = x.min() > 0 and x.max() > 8 * x.min()
        across = (_Scale.logarithmic if wide else _Scale.linear)(label, x)
        unity = np.array([across.low, across.high]), np.ones(2)
        title = "" if panels else predictor.title
        panels.append(_panel(across, up, x, y, valid, unity, width, title))
    return _side_by_side(panels, width)


def picture(label: str, strips: Sequence[Markup], *, legend: bool = False) -> Markup:
    """Strips one below the other, as a whole SVG document."""
    placed = [svg.moved(strip, 0, _HEIGHT * index) for index, strip in enumerate(strips)]
    height = _HEIGHT * len(strips)
    if legend:
        placed.append(text(4, height + 10, COLOURS, fill=svg.MUTED, font_size=11))
    return svg.document(svg.WIDE, height + 20 * legend, label, placed)


def _short(title: str) -> str:
    return title if len(title) <= _TITLE_LETTERS else f"{title[: _TITLE_LETTERS - 1]}…"


def _side_by_side(panels: Sequence[Markup], width: float) -> Markup:
    return Markup().join(svg.moved(panel, width * index, 0) for index, panel in enumerate(panels))


def _panel(
    across: _Scale,
    up: _Scale,
    x: Array,
    y: Array,
    valid: Mask,
    reference: tuple[Array, Array],
    width: float,
    title: str,
) -> Markup:
    right = width - _RIGHT

    def place(x: Array, y: Array) -> list[svg.Point]:
        columns = across.pixels(x, _LEFT, right).tolist(), up.pixels(y, _BOTTOM, _TOP).tolist()
        return list(zip(*columns, strict=True))

    parts = list(_frame(across, up, right))
    # Thinning in the order of y keeps the highest and the lowest point.
    ranks = np.linspace(0, len(y) - 1, min(len(y), MOST_POINTS)).round().astype(int)
    shown = np.argsort(y)[ranks]
    for chosen, colour in ((shown[~valid[shown]], svg.AMBER), (shown[valid[shown]], svg.BLUE)):
        dots = "".join(f"M{px:.1f},{py:.1f}h0" for px, py in place(x[chosen], y[chosen]))
        style = {"stroke": colour, "stroke_linecap": "round", "stroke_opacity": "0.65"}
        parts.append(element("path", d=dots, stroke_width=3.5 if len(y) > 50 else 6, **style))
    parts.append(polyline(place(*reference), svg.INK))
    parts.append(text(4, 11, title, font_weight=600))
    return Markup().join(parts)


def _frame(across: _Scale, up: _Scale, right: float) -> Iterator[Markup]:
    for mark, x in zip(across.marks, across.pixels(across.marks, _LEFT, right), strict=True):
        yield polyline([(x, _BOTTOM), (x, _TOP)], svg.RULE)
        yield text(x, _BOTTOM + 9, f"{mark:g}", anchor="middle", fill=svg.MUTED, font_size=10)
    for mark, y in zip(up.marks, up.pixels(up.marks, _BOTTOM, _TOP), strict=True):
        yield polyline([(_LEFT, y), (right, y)], svg.RULE)
        yield text(_LEFT - 4, y, f"{mark:g}", anchor="end", fill=svg.MUTED, font_size=10)
    yield polyline([(_LEFT, _TOP), (_LEFT, _BOTTOM), (right, _BOTTOM)], svg.MUTED)
    yield text((_LEFT + right) / 2, _BOTTOM + 24, across.label, anchor="middle", font_size=11)
    middle = (_TOP + _BOTTOM) / 2
    turned = f"rotate(-90 10 {middle:g})"
    yield text(10, middle, up.label, anchor="middle", font_size=11, transform=turned)
