"""The layout of the band matrix that `c/band.c` factorises."""

from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from .domain import Array
from .loops import Loops, Struct

TILE = 4

type Indices = NDArray[np.int32]


class Band:
    """Room for a matrix that couples the unknowns of each cell, taken in the given order."""

    def __init__(self, cell_dofs: Indices, order: Indices) -> None:
        self._cell_dofs, self._place = cell_dofs, np.argsort(order).astype(np.int32)
        self._rows = np.arange(-(-len(order) // TILE), dtype=np.int32)
        self._first, of_cell = self._rows.copy(), self._place[cell_dofs] // TILE
        np.minimum.at(self._first, of_cell.ravel(), of_cell.min(axis=1).repeat(of_cell.shape[1]))
        self._widths = self._rows - self._first + 1

    @property
    def work(self) -> float:
        """About how many products of tiles a factorisation takes, for each unknown."""
        return float(np.square(self._widths, dtype=float).sum() / 2 / len(self._place))

    @cached_property
    def _origin(self) -> Indices:
        return (np.cumsum(self._widths) - 1 - self._rows).astype(np.int32)

    @cached_property
    def tiles(self) -> Array:
        return np.zeros(self._widths.sum() * TILE**2)

    def struct(self, loops: Loops) -> Struct:
        return loops.struct(
            "Band",
            rows=len(self._rows),
            place=self._place,
            first=self._first,
            origin=self._origin,
            tiles=self.tiles,
            transposes=np.zeros_like(self.tiles),
            work=np.zeros(len(self._rows) * TILE**2),
        )

    def slots(self, held: Indices) -> Indices:
        """The index in `tiles` of each entry of each cell's matrix, or -1 if it is not kept."""
        places, free = self._place[self._cell_dofs], ~np.isin(self._cell_dofs, held)
        tile, within = np.divmod(places, TILE)
        of_row, of_column = self._origin[tile] * TILE**2 + within, places * TILE
        kept = (tile[:, :, None] >= tile[:, None, :]) & free[:, :, None] & free[:, None, :]
        return np.where(kept, of_row[:, :, None] + of_column[:, None, :], -1).astype(np.int32)
