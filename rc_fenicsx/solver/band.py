"""The layout of the band matrix that `c/band.c` factorises, in DOLFINx's order of the unknowns."""

import numpy as np
from numpy.typing import NDArray

from .loops import Loops

TILE = 4

type Indices = NDArray[np.int32]


def envelope(cell_dofs: Indices, size: int) -> Indices:
    """The column of the first tile in each row of tiles."""
    first, rows = np.arange(-(-size // TILE), dtype=np.int32), cell_dofs // TILE
    np.minimum.at(first, rows.ravel(), rows.min(axis=1).repeat(rows.shape[1]))
    return first


class Band:
    """Room for a matrix that couples the unknowns of each cell."""

    def __init__(self, loops: Loops, cell_dofs: Indices, size: int) -> None:
        first = envelope(cell_dofs, size)
        rows = np.arange(len(first))
        ends = np.cumsum(rows - first + 1)
        self._origin = (ends - 1 - rows).astype(np.int32)
        self.tiles = np.zeros(ends[-1] * TILE**2)
        self.struct = loops.struct(
            "Band",
            rows=len(rows),
            first=first,
            origin=self._origin,
            tiles=self.tiles,
            transposes=np.zeros_like(self.tiles),
            work=np.zeros(len(rows) * TILE**2),
        )

    def slots(self, cell_dofs: Indices, held: Indices) -> Indices:
        """The place in `tiles` of each entry of each cell's matrix, or -1 if it is not kept."""
        (tile, within), free = np.divmod(cell_dofs, TILE), ~np.isin(cell_dofs, held)
        of_row, of_column = self._origin[tile] * TILE**2 + within, cell_dofs * TILE
        kept = (tile[:, :, None] >= tile[:, None, :]) & free[:, :, None] & free[:, None, :]
        return np.where(kept, of_row[:, :, None] + of_column[:, None, :], -1).astype(np.int32)
