"""Rows of cells through a section, with one centred on each layer of bars."""

import math
from collections.abc import Sequence
from itertools import pairwise

import numpy as np
from numpy.typing import NDArray

from .limits import MeshError
from .tagged import at

# Bounds on a row, as shares of the nominal thickness.
SLIVER = 0.3
THICKEST = 1.6


def divisions(length: float, size: float) -> int:
    """The number of cells of about `size` along a length."""
    return max(1, round(length / size))


def row_levels(
    *, h: float, bars: Sequence[float], size: float, bar_row: float | None = None
) -> list[float]:
    """Boundaries of the rows from 0 to h, for bars at the given distances from 0.

    Earlier bars come first: a later one that could only get a sliver has no row of its own.
    `bar_row` is the thickness wanted at the bars, if not that of the other rows.
    """
    count = divisions(h, size)
    bar_rows: list[tuple[float, float]] = []
    for bar in bars:
        _require_inside(h, bar)
        for low, high in _gaps(h, bar_rows):
            if low < bar < high:
                thickness, quality = _bar_row(bar - low, high - bar, bar_row or h / count)
                # A thin cover forces a thin row, whatever the neighbours.
                forced = 2 * min(bar, h - bar) * count / h
                if quality >= 0.999 * min(SLIVER, forced) or not bar_rows:
                    bar_rows.append((bar - thickness / 2, bar + thickness / 2))

    gaps = _gaps(h, bar_rows)
    counts = {gap: math.ceil((gap[1] - gap[0]) * count / h / THICKEST) for gap in gaps}
    for _ in range(count - len(bar_rows) - sum(counts.values()) if gaps else 0):
        counts[max(gaps, key=lambda gap: (gap[1] - gap[0]) / (counts[gap] + 0.5))] += 1
    levels = [0.0, h, *(level for row in bar_rows for level in row)]
    levels += [level for gap in gaps for level in np.linspace(*gap, counts[gap] + 1).tolist()]
    return _distinct(h, levels)


def levels_over_bars(*, h: float, bar: float, size: float) -> list[float]:
    """As `row_levels` for one layer, but the cover has no say in the number of rows beyond it."""
    _require_inside(h, bar)
    half = _bar_row(bar, h - bar, size)[0] / 2
    cover = np.linspace(0, bar - half, divisions(bar - half, size) + 1)
    return _distinct(h, [*cover, *np.linspace(bar + half, h, divisions(h - bar, size) + 1)])


def in_row(
    centres: NDArray[np.float64], levels: Sequence[float], level: float
) -> NDArray[np.bool_]:
    """Which of the cell centres lie in the row that holds `level`."""
    return np.searchsorted(levels, centres) == np.searchsorted(levels, level)


def even_runs(levels: list[float]) -> list[tuple[float, float, int]]:
    """Start, end and number of rows of each run of equally thick rows."""
    runs: list[tuple[float, float, int]] = []
    for low, high in pairwise(levels):
        if runs and at((runs[-1][1] - runs[-1][0]) / runs[-1][2], high - low):
            runs[-1] = runs[-1][0], high, runs[-1][2] + 1
        else:
            runs.append((low, high, 1))
    return runs


def _require_inside(h: float, bar: float) -> None:
    if not 0 < bar < h:
        raise MeshError(f"a layer of bars lies outside the section, which is {h:g} mm deep")


def _distinct(h: float, levels: list[float]) -> list[float]:
    tops = [float(high) for low, high in pairwise(sorted(levels)) if high - low > 1e-9 * h]
    return [0.0, *tops[:-1], h]


def _gaps(h: float, rows: Sequence[tuple[float, float]]) -> list[tuple[float, float]]:
    edges = [0.0, *(level for row in sorted(rows) for level in row), h]
    return [gap for gap in zip(edges[::2], edges[1::2], strict=True) if gap[1] - gap[0] > 1e-9 * h]


def _bar_row(below: float, above: float, size: float) -> tuple[float, float]:
    """The row's best thickness in the room it has, and the worst ratio to `size` it leaves."""

    def quality(thickness: float) -> float:
        left_over = [room - thickness / 2 for room in (below, above)]
        ratios = [rest / size for rest in left_over if rest > 1e-9 * size]
        return min(thickness / size, (size / thickness) ** 2, *ratios)

    room = min(below, above)
    best = max(min(size, room), 2 * room, key=quality)
    return best, quality(best)
