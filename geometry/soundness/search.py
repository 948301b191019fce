"""Searches on whole arrays. SciPy has them, but loading it takes longer than a beam's analysis."""

import numpy as np
from numpy.typing import NDArray

type Indices = NDArray[np.int64]
type Array = NDArray[np.float64]


def components(count: int, first: Indices, second: Indices) -> Indices:
    """For each of `count` things, the number of its connected set, given the linked pairs."""
    root = np.arange(count)
    while (apart := root[first] != root[second]).any():
        first, second = first[apart], second[apart]
        ends = root[first], root[second]
        np.minimum.at(root, np.maximum(*ends), np.minimum(*ends))
        while (root != (higher := root[root])).any():
            root = higher
    return np.unique(root, return_inverse=True)[1]


def boxes_around(points: Array, low: Array, high: Array) -> tuple[Indices, Indices]:
    """Every pair of a point and a box that holds it. Each array has one row per axis."""
    # Bins hold equally many boxes along each axis, so that they follow a graded mesh.
    step = max(1, int(low.shape[1] ** (1 - 1 / len(low)) / 1.5))
    # Without the counts, NumPy would import `numpy.ma`.
    walls = [np.unique(np.sort(axis)[::step], return_counts=True)[0] for axis in low]
    box, key = np.arange(low.shape[1]), np.zeros(low.shape[1], dtype=np.int64)
    wanted = np.zeros(points.shape[1], dtype=np.int64)
    for wall, x, start, end in zip(walls, points, low, high, strict=True):
        first, last = (np.searchsorted(wall, side, "right")[box] for side in (start, end))
        which, bins = _ranges(first, last + 1)
        box, key = box[which], key[which] * (len(wall) + 1) + bins
        wanted = wanted * (len(wall) + 1) + np.searchsorted(wall, x, "right")
    order = np.argsort(key)
    key = key[order]
    point, found = _ranges(np.searchsorted(key, wanted), np.searchsorted(key, wanted, "right"))
    box = box[order][found]
    for x, start, end in zip(points, low, high, strict=True):
        inside = (start[box] <= x[point]) & (x[point] <= end[box])
        point, box = point[inside], box[inside]
    return point, box


def _ranges(start: Indices, stop: Indices) -> tuple[Indices, Indices]:
    """All ranges in a row: for each number, which range it is from, and the number."""
    lengths = stop - start
    which = np.repeat(np.arange(len(start)), lengths)
    return which, np.arange(len(which)) + (stop - np.cumsum(lengths))[which]
