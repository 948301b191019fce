"""SVG elements and the figures' colours.

Figures are written as SVG directly because importing Matplotlib takes longer than solving a beam.
"""

import re
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from os import PathLike
from pathlib import Path

from markupsafe import Markup, escape

from ..base.atomic import write_atomically
from ..base.errors import InputError

INK = "#1c2733"
MUTED = "#5b6875"
RULE = "#d9dee4"
CONCRETE = "#eef0f2"
PLATE = "#6b7785"
BLUE = "#17568c"
RED = "#b3261e"
AMBER = "#b87400"
GREEN = "#1d6b3c"
PURPLE = "#6d4a9e"
TEAL = "#0f7c86"

FONT_SIZE = 12
WIDE = 880  # pixels across the page
HALF = 430

Point = tuple[float, float]
Style = str | float | None

_NOT_IN_XML = re.compile(r"[\x00-\x08\x0b\x0c\x0e-\x1f\ufffe\uffff]")


@dataclass(frozen=True)
class Film:
    """A picture with one group of the class `frame` for each caption, for a slider."""

    svg: Markup
    captions: list[str]
    start: int  # the frame to show first


@dataclass(frozen=True)
class Figure:
    """A picture with its title. `svg` stands alone as a file, and is safe to put in a page."""

    key: str  # a name fit for a file or an anchor
    title: str
    svg: Markup
    caption: str = ""
    wide: bool = False  # across the page rather than half of it
    narrow: Markup | None = None  # the same laid out for a phone, where `svg` would be too small
    film: Callable[[], Film] | None = None  # the same at several steps, drawn on request


def element(tag: str, /, *children: str, **attributes: Style) -> Markup:
    """`stroke_width=2` gives `stroke-width="2"`. Children are escaped unless they are `Markup`."""
    written = "".join(
        f' {name.replace("_", "-")}="{_attribute(value)}"'
        for name, value in attributes.items()
        if value is not None
    )
    inside = "".join(c if isinstance(c, Markup) else _escaped(c) for c in children)
    return Markup(f"<{tag}{written}>{inside}</{tag}>" if inside else f"<{tag}{written}/>")


def text(x: float, y: float, words: str, *, anchor: str = "start", **style: Style) -> Markup:
    """Text centred in height on y."""
    return element("text", words, x=x, y=y + 0.35 * FONT_SIZE, text_anchor=anchor, **style)


def text_width(words: str) -> float:
    """A generous guess, since the reader's font is unknown."""
    return 0.6 * FONT_SIZE * len(words)


def path(runs: Iterable[Iterable[Iterable[float]]], *, closed: bool = False) -> str:
    """Path data for several runs of points."""
    end = "Z" if closed else ""
    return "".join("M" + " ".join(f"{x:.1f},{y:.1f}" for x, y in run) + end for run in runs)


def polyline(points: Iterable[Iterable[float]], stroke: str, **style: Style) -> Markup:
    """An open line through the points."""
    return element("path", d=path([points]), fill="none", stroke=stroke, **style)


def moved(part: Markup, x: float, y: float) -> Markup:
    return element("g", part, transform=f"translate({x:g} {y:g})")


def document(width: float, height: float, label: str, parts: Iterable[Markup]) -> Markup:
    """A whole picture on white; `label` describes it to a screen reader."""
    return element(
        "svg",
        element("rect", width="100%", height="100%", fill="#fff"),
        *parts,
        xmlns="http://www.w3.org/2000/svg",
        viewBox=f"0 0 {width:.0f} {height:.0f}",
        width=round(width),
        height=round(height),
        role="img",
        aria_label=label,
        font_family="system-ui, 'Segoe UI', Helvetica, Arial, sans-serif",
        font_size=FONT_SIZE,
        fill=INK,
    )


def stacked(label: str, views: Iterable[tuple[Iterable[Markup], float, float]]) -> Markup:
    """Views one below the other, for a phone. Each is its parts, its middle in x and its height."""
    parts, top = [], 0.0
    for drawn, middle, height in views:
        parts.append(moved(Markup().join(drawn), HALF / 2 - middle, top))
        top += height
    return document(HALF, top, label, parts)


def save(file: str | PathLike[str], picture: str) -> None:
    if Path(file).suffix.lower() != ".svg":
        raise InputError(f"{file}: the plot is SVG, so the name must end in .svg.")
    Path(file).parent.mkdir(parents=True, exist_ok=True)
    write_atomically(Path(file), picture)


def _escaped(words: str) -> str:
    return escape(words if words.isprintable() else _NOT_IN_XML.sub("\ufffd", words))


def _attribute(value: str | float) -> str:
    return _escaped(value) if isinstance(value, str) else f"{round(value, 2):g}"
