"""Bars that are lines: on a section, and their stress and slip along their length."""

from collections import defaultdict
from collections.abc import Iterator, Sequence

import numpy as np

from ..base.arrays import Array
from ..base.wording import words
from ..geometry.tagged import place
from ..results.fields import BarState, Snapshot
from . import svg
from .chart import Line, chart
from .drawing import Drawing
from .section import Section
from .svg import Figure

_MOST_LINES = 6  # as many as there are colours


def draw_bars(sheet: Drawing, view: Section, bars: Sequence[BarState]) -> None:
    """All of a solid's bars, projected on the section."""
    for bar in bars:
        points = bar.joints[:, view.axes].tolist()
        sheet.line(*points, stroke=svg.TEAL, stroke_width=1.6, opacity=0.85)


def bar_figures(snapshot: Snapshot, caption: str) -> Iterator[Figure]:
    """Of each name's most stressed lines. A piece's stress stands at its middle."""
    by_name = defaultdict(list)
    for bar in snapshot.bars:
        by_name[bar.name].append(bar)
    for index, (name, bars) in enumerate(by_name.items()):
        shown = sorted(bars, key=lambda bar: -np.abs(bar.stress).max())[:_MOST_LINES]
        note = f" The {len(shown)} most stressed of {len(bars)} lines." * (len(shown) < len(bars))
        along = [_distances(bar) for bar in shown]
        curves = {
            ("stress", "MPa"): [
                ((s[1:] + s[:-1]) / 2, b.stress) for s, b in zip(along, shown, strict=True)
            ],
            ("slip", "mm"): [(s, b.slip) for s, b in zip(along, shown, strict=True)],
        }
        for (what, unit), values in curves.items():
            if what == "stress" or any(bar.slip.any() for bar in shown):
                lines = [
                    Line(
                        x.tolist(),
                        y.tolist(),
                        f"From {place(bar.joints[0].round())}",
                        dots=len(x) < 3,
                    )
                    for (x, y), bar in zip(values, shown, strict=True)
                ]
                label = f"{what.capitalize()} ({unit})"
                picture = chart("Along the bar (mm)", label, lines=lines, height=240)
                title = f"{what.capitalize()} along the {words(name)}"
                yield Figure(f"bar_{what}_{index}", title, picture, caption + note)


def _distances(bar: BarState) -> Array:
    return np.cumsum([0, *np.linalg.norm(np.diff(bar.joints, axis=0), axis=1)])
