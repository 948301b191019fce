"""The steel of a member: its bearing plates, and its bars as ratios in rows of cells."""

import numpy as np
from numpy.typing import NDArray

from ..geometry.tagged import TaggedMesh
from ..laws import Elastic

PLATE = Elastic(E=200_000.0, nu=0.3)


def smear_layer(
    mesh: TaggedMesh, cells: NDArray[np.int64], *, axis: int, level: float, thickness: float
) -> list[tuple[NDArray[np.int64], float]]:
    """The rows of `cells` that take a sheet of steel at `level` along `axis`, and their ratios.

    `thickness` is steel area per width. Where no row is centred on the sheet, its two neighbours
    share it by the lever rule, so area and centroid are right on any mesh of level rows.
    """
    heights = mesh.points[mesh.cells[cells], axis]
    low, high = heights.min(axis=1), heights.max(axis=1)
    tolerance = 1e-6 * (high.max() - low.min())
    _, first, row = np.unique(np.rint((low + high) / tolerance / 20), True, True)
    centres, depths = (low + high)[first] / 2, (high - low)[first]
    shares = [np.interp(level, centres, unit) for unit in np.eye(len(centres))]
    return [
        (cells[row == i], float(share * thickness / depths[i]))
        for i, share in enumerate(shares)
        if share > 1e-6
    ]
