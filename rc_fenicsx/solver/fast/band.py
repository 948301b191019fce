"""The layout of the band matrix that `c/band.c` factorises."""

import numpy as np
from numpy.typing import NDArray

from .loops import Loops, Struct

TILE = 4

type Indices = NDArray[np.int32]


class Band:
    """Room for a matrix that couples the unknowns of each cell, taken in the given order."""

    def __init__(self, cell_dofs: Indices, order: Indices) -> None:
        self.place = np.argsort(order).astype(np.int32)
        self._rows = np.arange(-(-len(order) // TILE), dtype=np.int32)
        self._first, of_cell = self._rows.copy(), self.place[cell_dofs] // TILE
        np.minimum.at(self._first, of_cell.ravel(), of_cell.min(axis=1).repeat(of_cell.shape[1]))
        self._widths = self._rows - self._first + 1

    @property
    def work(self) -> float:
        """About how many products of tiles a factorisation takes, for each unknown."""
        return float(np.square(self._widths, dtype=float).sum() / 2 / len(self.place))

    def struct(self, loops: Loops) -> Struct:
        tiles, transposes = np.zeros((2, self._widths.sum() * TILE**2))
        return loops.struct(
            "Band",
            rows=len(self._rows),
            place=self.place,
            first=self._first,
            origin=(self._widths.cumsum() - 1 - self._rows).astype(np.int32),
            tiles=tiles,
            transposes=transposes,
            work=np.zeros(len(self._rows) * TILE**2),
        )
