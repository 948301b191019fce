"""Laws at work on their cells: their history, their summed stress, and the fields they report."""

from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from ...base.arrays import Array, Indices
from ...evaluate.parameters import split
from ...laws.outputs import Columns, judged_by
from ...laws.tensors import places_among, voigt_pairs
from ..structure import Region, Structure, by_cell, imposed_components, thicknesses
from .domain import Domain
from .kernels import compile_law
from .loops import Struct, aligned, aligned_zeros
from .team import Team


class _Bound(NamedTuple):
    """A `Region` of `c/loops.h`, and a row of each array for each of the `blocks` that it is in."""

    struct: Struct
    blocks: Indices
    members: NDArray[np.int64]
    imposed: Array | None
    stored: Array

    def addresses(self, ffi: Any) -> NDArray[np.uintp]:
        """A row of the pointers of a `Patch` for each block."""
        table = np.zeros((len(self.blocks), 4), np.uintp)
        table[:, 0] = int(ffi.cast("uintptr_t", self.struct.c))
        for column, array in enumerate((self.members, self.imposed, self.stored), start=1):
            if array is not None:
                table[:, column] = array.ctypes.data + array.strides[0] * np.arange(len(array))
        # Full blocks share one mask, which then stays in the cache.
        is_full = self.members.all(axis=(1, 2))
        table[is_full, 1] = table[is_full, 1][:1]
        return table


class ActiveRegions:
    """Each law is evaluated once a point, and the regions' stresses and tangents are added up.

    History changes only in `commit`, so a failed step leaves no trace. Forces are counted per
    `thickness`, which is that of the first cell.
    """

    def __init__(
        self, domain: Domain, u: Array, structure: Structure, team: Team, *, tensors: bool
    ) -> None:
        self._domain, self._loops, self._u = domain, domain.loops, u
        self._nodal = np.zeros_like(u)
        self.second_order = bool(structure.second_order)
        symbols, ffi = domain.symbols, domain.loops.ffi
        edges, slopes, volumes = domain.shapes()
        each = thicknesses(structure)
        self.thickness = float(each[0])
        self._shares = each[domain.cell_ids] / self.thickness
        volumes = domain.in_blocks(volumes * self._shares[:, None])
        blocks, *at_points = volumes.shape

        self._columns = Columns()
        edges = domain.in_blocks(edges.reshape(*edges.shape[:2], domain.dim**2)).swapaxes(1, 2)
        self._bound = [
            self._bind(region, structure.cells(region.cells), edges) for region in structure.regions
        ]

        views, columns = self._columns.views(), self._columns.count
        for name in ("stress", "strain") * tensors:
            views[name] = slice(columns, columns + symbols.components)
            columns += symbols.components
        self._names, self._views = list(views), [(slice(None), at) for at in views.values()]
        self._table_shape = columns, len(domain.tagged.cells)
        self._second_forces = np.zeros_like(u)
        self.points = domain.loops.struct(
            "Points",
            team=team.struct,
            part_count=team.parts,
            cell_count=len(domain.cell_ids),
            column_count=columns,
            column_length=len(domain.tagged.cells),
            dof_count=len(u),
            second_order=self.second_order,
            reports_tensors=tensors,
            **_patches(ffi, self._bound, blocks),
            u=u,
            nodes=domain.in_blocks(domain.cell_nodes).swapaxes(1, 2),
            cell_ids=domain.cell_ids.astype(np.int32),
            slopes=aligned(domain.in_blocks(slopes)),
            volumes=aligned(volumes),
            stress=aligned_zeros(blocks, symbols.components, *at_points),
            tangent=aligned_zeros(blocks, len(symbols.upper), *at_points),
        )
        self.points.c.forces[1] = ffi.from_buffer("double[]", self._second_forces)
        domain.loops.lib.start_history(self.points.c)

    def forces(self) -> Array:
        """The internal forces on this rank's own unknowns."""
        self._domain.update_ghosts(self._u)
        nodal = self._loops.ffi.from_buffer("double[]", self._nodal)
        self._loops.lib.internal_forces(self.points.c, nodal, len(nodal))
        return self._domain.added_over_ranks(self._nodal)

    def diagonal(self) -> Array:
        """That of the stiffness."""
        self._domain.update_ghosts(self._u)
        self._nodal.fill(0)
        nodal = self._loops.ffi.from_buffer("double[]", self._nodal)
        self._loops.lib.add_diagonal(self.points.c, nodal)
        return self._domain.added_over_ranks(self._nodal)

    def write_tangents(self, table: Array, rows: NDArray[np.int32]) -> None:
        """Each cell's into its row, point by point, for a form that knows no thickness."""
        self._domain.update_ghosts(self._u)
        self._loops.lib.update_tangent(self.points.c)
        pointers = map(self.points.pointer, (rows, self._shares, table))
        self._loops.lib.copy_tangent(self.points.c, *pointers)

    def commit(self) -> dict[str, Array]:
        """Store the history at the current displacement; return the cells' data."""
        if parallel := self._domain.parallel:
            self._domain.update_ghosts(self._u)
        table = (np.zeros if parallel else np.empty)(self._table_shape)
        self._loops.lib.commit(self.points.c, self._loops.ffi.from_buffer("double[]", table))
        by_cell = (self._domain.totals(table) if parallel else table).T
        return dict(zip(self._names, map(by_cell.__getitem__, self._views), strict=True))

    def _bind(self, region: Region, cells: Indices, edges: Array) -> _Bound:
        template, numbers = split(region.law)
        domain = self._domain
        law = compile_law(template, domain.tagged.cell_type)
        columns = self._columns.add(law.outputs, region.name)
        members = domain.in_blocks(domain.is_in(cells))
        blocks = np.flatnonzero(members.any(axis=1))
        given = law.history_size + edges.shape[1]
        stored = aligned_zeros(len(blocks), given + law.derived_size, *edges.shape[2:])
        stored[:, law.history_size : given] = edges[blocks]
        strains = None
        if imposed := imposed_components(region, domain.dim):
            voigt = np.column_stack([by_cell(domain.tagged, x)[domain.cell_ids] for x in imposed])
            tensors = voigt.take(places_among(voigt_pairs(domain.dim)), axis=1)
            strains = aligned(domain.in_blocks(tensors)[blocks])
        struct = self._loops.struct(
            "Region",
            **{name: self._loops.ffi.cast("Kernel", at) for name, at in law.kernels.items()},
            constants=law.constants(numbers),
            history_size=law.history_size,
            output_size=len(columns),
            judges=np.array(judged_by(law.outputs), np.int32),
            columns=np.array(columns, np.int32),
        )
        masks = aligned(-members[blocks, None].repeat(edges.shape[2], 1).astype(np.int64))
        return _Bound(struct, blocks, masks, strains, stored)


def _patches(ffi: Any, regions: list[_Bound], block_count: int) -> dict[str, Any]:
    """From the blocks of each region, the `Patch`es of each block."""
    blocks = np.concatenate([region.blocks for region in regions])
    order = np.argsort(blocks, kind="stable")
    table = np.concatenate([region.addresses(ffi) for region in regions])[order]
    return {
        "patches": ffi.from_buffer("Patch[]", table),
        "first_patch": blocks[order].searchsorted(np.arange(block_count + 1)).astype(np.int32),
    }
