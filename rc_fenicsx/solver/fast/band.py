"""The layout of the band matrices that `c/band.c` factorises."""

import numpy as np
from numpy.typing import NDArray

from .domain import Domain
from .loops import Loops, Struct, aligned_zeros

type Indices = NDArray[np.integer]

_NONE = np.zeros(0, np.int32)


class Band:
    """Room for the stiffness of some cells. `work` is about a factorisation's multiplications.

    The nodes in `pivots` are eliminated in their order. Those of the `joint` are shared with
    another band, and follow them. Without cells, the matrix is full.
    """

    def __init__(
        self, domain: Domain, cells: Indices, pivots: Indices, joint: Indices = _NONE
    ) -> None:
        self._domain, tile = domain, domain.loops.tile
        pivot_rows, joint_rows = (-(-domain.dim * len(each) // tile) for each in (pivots, joint))
        first, last, origin = np.empty((3, pivot_rows + joint_rows), np.int32)
        self.struct = domain.loops.struct(
            "Band",
            rows=pivot_rows + joint_rows,
            pivots=pivot_rows,
            node_count=len(pivots),
            joint_count=len(joint),
            nodes=np.concatenate([pivots, joint], dtype=np.int32),
            row_of=np.empty(len(domain.node_ids), np.int32),
            first=first,
            last=last,
            origin=origin,
            cell_count=len(cells),
            cells=cells.astype(np.int32),
        )
        cell_nodes = self.struct.pointer(domain.cell_nodes)
        self.work: float = domain.loops.lib.lay_out(self.struct.c, cell_nodes)

    def allocated(self) -> Struct:
        band, tile = self.struct.c, self._domain.loops.tile
        dofs = self._domain.symbols.element.dim
        return self.struct.set(
            tiles=aligned_zeros(band.tile_count * tile**2 + 1),
            work=aligned_zeros(band.widest * tile**2),
            x=aligned_zeros(band.rows * tile),
            places=np.empty((band.cell_count, dofs * (dofs + 1) // 2), np.int32),
        )


class BandSystem:
    """The stiffness and its factor in C, for a narrow band on one rank."""

    def __init__(self, loops: Loops, points: Struct, bands: list[Band]) -> None:
        self._loops, self._points = loops, points
        self._bands = [band.allocated() for band in bands]
        array = loops.ffi.new("Band[]", [band.c[0] for band in self._bands])
        count = min(len(bands), 2)
        self._struct = loops.struct("BandSystem", points=points, count=count, bands=array)

    def operations(self) -> dict[str, object]:
        return {
            "forces": self._loops.in_c("internal_forces", self._points),
            "factorise": self._loops.in_c("factorise_bands", self._struct),
            "substitute": self._loops.in_c("solve_bands", self._struct),
        }

    def hold(self, dofs: Indices) -> None:
        is_held = np.zeros(self._points.c.dof_count, np.int32)
        is_held[dofs] = 1
        for band in self._bands:
            self._loops.lib.place_entries(self._points.c, band.c, band.pointer(is_held))

    def close(self) -> None:
        """NumPy owns all its memory."""
