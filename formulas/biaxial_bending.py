"""The flexural capacity of a box with corner bars under a skew load."""

from math import atan2, cos, degrees, hypot, pi, radians, sin
from typing import NamedTuple

from .bending import FLEXURE
from .registry import built_in
from .roots import find_root
from .stress_block import StressBlock, require_stocky, stress_block
from .working import Working

_CORNERS = ((1, 1), (-1, 1), (-1, -1), (1, -1))


class _Box(NamedTuple):
    block: StressBlock
    b: float
    h: float
    t: float
    bar_area: float
    cover: float
    fy: float
    Es: float

    def resultants(self, tilt: float, x: float) -> tuple[float, float, float]:
        """The compression and its moments along h and b, for a neutral axis at depth `x`.

        The strain gradient is turned by `tilt` from the direction of h.
        """
        ny, nz, y, z = cos(tilt), sin(tilt), self.h / 2, self.b / 2
        top = ny * y + nz * z
        edge = top - self.block.depth * x
        outer, void = _beyond(y, z, ny, nz, edge), _beyond(y - self.t, z - self.t, ny, nz, edge)
        force, Mh, Mb = (self.block.stress * (o - v) for o, v in zip(outer, void, strict=True))
        for side_y, side_z in _CORNERS:
            bar_y, bar_z = side_y * (y - self.cover), side_z * (z - self.cover)
            strain = self.block.strain * (1 - (top - ny * bar_y - nz * bar_z) / x)
            bar = self.bar_area * max(-self.fy, min(self.Es * strain, self.fy))
            force, Mh, Mb = force + bar, Mh + bar * bar_y, Mb + bar * bar_z
        return force, Mh, Mb


def _beyond(y: float, z: float, ny: float, nz: float, edge: float) -> tuple[float, float, float]:
    """Area and first moments of the part of the rectangle ±y, ±z where n·(y, z) exceeds `edge`."""
    outline = []
    y0, z0 = y, -z
    for side_y, side_z in _CORNERS:
        y1, z1 = side_y * y, side_z * z
        s0, s1 = ny * y0 + nz * z0 - edge, ny * y1 + nz * z1 - edge
        if (s0 > 0) != (s1 > 0):
            share = s0 / (s0 - s1)
            outline.append((y0 + share * (y1 - y0), z0 + share * (z1 - z0)))
        if s1 > 0:
            outline.append((y1, z1))
        y0, z0 = y1, z1
    area = Sy = Sz = 0.0
    for index, (y1, z1) in enumerate(outline):
        y0, z0 = outline[index - 1]
        cross = y0 * z1 - y1 * z0
        area, Sy, Sz = area + cross, Sy + (y0 + y1) * cross, Sz + (z0 + z1) * cross
    return area / 2, Sy / 6, Sz / 6


@built_in(kinds=("hollow_column",), **FLEXURE | {"title": "Flexure, biaxial"})
def hollow_column_flexure(
    w: Working,
    *,
    b: float,
    h: float,
    t: float,
    length: float,
    bar_area: float,
    cover: float,
    angle: float,
    fc: float,
    fy: float,
    N: float = 0.0,
    Es: float = 200_000.0,
) -> float:
    """The first-order lateral load on a cantilever; `angle` is 0 for a load along `h`."""
    block = stress_block(w, fc)
    if w.design:
        reduced = w.let("σcr", 0.9 * block.stress, "MPa", "the zone narrows towards the corner")
        block = block._replace(stress=float(reduced))
    fyd = w.let("fyd", fy / w.factor("γs", 1.15), "MPa")
    box = _Box(block, *map(float, (b, h, t, bar_area, cover, fyd, Es)))
    area = b * h - (b - 2 * t) * (h - 2 * t)
    wide, narrow = max(b, h), min(b, h)
    inertia = (wide * narrow**3 - (wide - 2 * t) * (narrow - 2 * t) ** 3) / 12
    require_stocky(w, N, area * block.stress, 2 * length / (inertia / area) ** 0.5)

    shallowest, diagonal = 1e-6 * narrow, hypot(b, h)
    along_h, along_b = abs(cos(radians(angle))), abs(sin(radians(angle)))

    def unbalanced(tilt: float, x: float) -> float:
        return box.resultants(tilt, x)[0] + N

    def depth(tilt: float) -> float:
        deepest = diagonal if unbalanced(tilt, diagonal) > 0 else 100 * diagonal
        return find_root(lambda x: unbalanced(tilt, x), shallowest, deepest)

    def skew(tilt: float) -> float:
        _, Mh, Mb = box.resultants(tilt, depth(tilt))
        return Mb * along_h - Mh * along_b

    squash = area * block.stress + 4 * bar_area * min(fyd, Es * block.strain * 0.98)
    if not -0.999 * squash < N < 0.999 * 4 * bar_area * fyd:
        w.limits.append("the axial force alone")
        return w.let("V", 0.0, "N", "the axial force alone exhausts the section")
    tilt = 0.0 if along_b < 1e-6 else pi / 2 if along_h < 1e-6 else find_root(skew, 0, pi / 2)
    x = depth(tilt)
    _, Mh, Mb = box.resultants(tilt, x)
    w.require(x <= h * cos(tilt) + b * sin(tilt), "the whole section is in compression")
    w.let("φ", degrees(tilt), "°", f"tilt of the neutral axis for {degrees(atan2(Mb, Mh)):.4g}°")
    w.let("x", x, "mm", "neutral axis depth below the corner, from the balance of forces")
    Mh, Mb = w.let("Mh", Mh, "N·mm", "bending along h"), w.let("Mb", Mb, "N·mm", "bending along b")
    return w.let("V", w.let("Mu", (Mh**2 + Mb**2) ** 0.5, "N·mm") / length, "N")
