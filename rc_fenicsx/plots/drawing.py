"""Drawings to scale: places are in mm with y up, and line widths and offsets in pixels."""

import math
from collections.abc import Iterable

from markupsafe import Markup

from . import svg
from .svg import Point, Style, element


class Drawing:
    """A sheet on which the box from (x0, y0) to (x1, y1) is centred, as large as it fits.

    `margin` is the room left round the box for dimensions: left, top, right, bottom. Further
    keyword arguments of the methods are SVG attributes, such as `stroke_dasharray`.
    """

    def __init__(
        self,
        x0: float,
        y0: float,
        x1: float,
        y1: float,
        *,
        width: float = svg.WIDE,
        max_height: float = 380,
        margin: tuple[float, float, float, float] = (60, 60, 60, 60),
    ) -> None:
        left, top, right, bottom = margin
        room = width - left - right
        self.scale = min(room / (x1 - x0), (max_height - top - bottom) / (y1 - y0))  # pixels per mm
        self.width = width
        self.height = top + self.scale * (y1 - y0) + bottom
        self.origin = (left + (room - self.scale * (x1 + x0)) / 2, top + self.scale * y1)
        self.parts: list[Markup] = []

    def pixel(self, point: Iterable[float]) -> Point:
        """Where a point lands on the sheet."""
        x, y = point
        return self.origin[0] + self.scale * x, self.origin[1] - self.scale * y

    def polygon(self, points: Iterable[Iterable[float]], **style: Style) -> None:
        """A closed shape, of outlined concrete unless `fill` and `stroke` say otherwise."""
        self._shape(map(self.pixel, points), {"fill": svg.CONCRETE, "stroke": svg.INK} | style)

    def rectangle(self, x0: float, y0: float, x1: float, y1: float, **style: Style) -> None:
        """A polygon by two opposite corners."""
        self.polygon([(x0, y0), (x1, y0), (x1, y1), (x0, y1)], **style)

    def circle(self, centre: Point, radius: float, **style: Style) -> None:
        """A circle with its radius in mm."""
        x, y = self.pixel(centre)
        style = {"fill": svg.CONCRETE, "stroke": svg.INK} | style
        self.parts.append(element("circle", cx=x, cy=y, r=radius * self.scale, **style))

    def line(self, *points: Point, stroke: str = svg.INK, **style: Style) -> None:
        """An open line through the points."""
        self.parts.append(svg.polyline(map(self.pixel, points), stroke, **style))

    def text(
        self,
        at: Point,
        words: str,
        *,
        offset: Point = (0, 0),
        anchor: str = "middle",
        **style: Style,
    ) -> None:
        """Text at `offset` pixels to the right of and above a point."""
        x, y = self.pixel(at)
        self.parts.append(svg.text(x + offset[0], y - offset[1], words, anchor=anchor, **style))

    def arrow(
        self,
        tip: Point,
        direction: Point,
        label: str = "",
        *,
        length: float = 30,
        colour: str = svg.RED,
    ) -> None:
        """A force that points along `direction` and ends at `tip`, labelled at its tail."""
        x, y = self.pixel(tip)
        ux, uy = _unit(direction[0], -direction[1])
        neck = (x - 9 * ux, y - 9 * uy)
        head = [(x, y), (neck[0] + 4 * uy, neck[1] - 4 * ux), (neck[0] - 4 * uy, neck[1] + 4 * ux)]
        shaft = [(x - length * ux, y - length * uy), neck]
        self.parts.append(svg.polyline(shaft, colour, stroke_width=2))
        self._shape(head, {"fill": colour})
        anchor = "middle" if abs(ux) < 0.5 else "end" if ux > 0 else "start"
        reach = length + 8
        self.parts.append(
            svg.text(x - reach * ux, y - reach * uy, label, anchor=anchor, fill=colour)
        )

    def support(self, at: Point) -> None:
        """A pin under a point."""
        x, y = self.pixel(at)
        self._shape([(x, y), (x + 8, y + 13), (x - 8, y + 13)], {"fill": "#fff", "stroke": svg.INK})
        self.parts.append(svg.polyline([(x - 13, y + 13), (x + 13, y + 13)], svg.INK))

    def dimension(self, start: Point, end: Point, label: str, *, offset: float = 24) -> None:
        """A dimension line `offset` pixels to the right, as seen from `start` towards `end`."""
        (x0, y0), (x1, y1) = self.pixel(start), self.pixel(end)
        ux, uy = _unit(x1 - x0, y1 - y0)
        side = math.copysign(1, offset)

        def beside(x: float, y: float, distance: float) -> Point:
            return x - uy * distance, y + ux * distance

        runs = [[beside(x0, y0, offset), beside(x1, y1, offset)]]
        for x, y in ((x0, y0), (x1, y1)):
            cx, cy = beside(x, y, offset)
            runs.append([beside(x, y, offset - 8 * side), beside(x, y, offset + 4 * side)])
            runs.append([(cx - 3, cy + 3), (cx + 3, cy - 3)])
        self.parts.append(element("path", d=svg.path(runs), stroke=svg.MUTED, stroke_width=0.8))
        x, y = beside((x0 + x1) / 2, (y0 + y1) / 2, offset + 10 * side)
        upright = (math.degrees(math.atan2(uy, ux)) + 90) % 180 - 90
        turn = f"rotate({upright:.0f} {x:.1f} {y:.1f})"
        self.parts.append(svg.text(x, y, label, anchor="middle", fill=svg.MUTED, transform=turn))

    def svg(self, label: str) -> Markup:
        """The finished picture; `label` describes it to a screen reader."""
        return svg.document(self.width, self.height, label, self.parts)

    def _shape(self, pixels: Iterable[Point], style: dict[str, Style]) -> None:
        self.parts.append(element("path", d=svg.path([pixels], closed=True), **style))


def _unit(x: float, y: float) -> Point:
    length = math.hypot(x, y)
    return (x / length, y / length) if length else (1.0, 0.0)
