"""Laws at work on their cells: their history, their summed stress, and the fields they report."""

from itertools import pairwise

import numpy as np

from ...base.arrays import Array, Indices
from ...evaluate.parameters import split
from ...laws.outputs import Columns, judged_by
from ...laws.tensors import places_among, voigt_pairs
from ..structure import Region, Structure, by_cell, imposed_components, thicknesses
from .domain import Domain
from .kernels import CompiledLaw, compile_law
from .loops import LANES, Struct, aligned, aligned_zeros
from .team import Team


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
        count, points = volumes.shape
        each = thicknesses(structure)
        self.thickness = float(each[0])
        self._shares = each[domain.cell_ids, None] / self.thickness
        self._tangents = aligned_zeros(count, len(symbols.upper), points)

        self._columns, self._structs = Columns(), list[Struct]()
        parts, width = ffi.new("Part[]", team.parts), len(structure.regions)
        regions = ffi.new("Region[]", team.parts * width)
        ends = [count * part // team.parts for part in range(team.parts + 1)]
        for part, (first, end) in enumerate(pairwise(ends)):
            fields = {"regions": regions + part * width, "forces": np.zeros_like(u)}
            struct = Struct(ffi, parts + part).set(first_cell=first, end_cell=end, **fields)
            self._structs.append(struct)
        for index, region in enumerate(structure.regions):
            structs = [Struct(ffi, parts[part].regions + index) for part in range(team.parts)]
            cells = domain.cells(structure.cells(region.cells))
            self._bind(structs, region, np.split(cells, cells.searchsorted(ends[1:-1])), edges)
            self._structs += structs
        self._regions = regions

        self._views, columns = self._columns.views(), self._columns.count
        for name in ("stress", "strain") * tensors:
            self._views[name] = slice(columns, columns + symbols.components)
            columns += symbols.components
        self.points = domain.loops.struct(
            "Points",
            team=team.struct,
            part_count=team.parts,
            region_count=width,
            column_count=columns,
            dof_count=len(u),
            second_order=self.second_order,
            reports_tensors=tensors,
            parts=parts,
            u=u,
            nodes=domain.cell_nodes,
            cell_ids=domain.cell_ids.astype(np.int32),
            slopes=aligned(slopes.transpose(0, 2, 3, 1)),
            volumes=aligned(volumes * self._shares),
            gradient=aligned_zeros(*edges.shape),
            stress=aligned_zeros(count, symbols.components, points),
            tangent=self._tangents,
        )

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

    def write_tangents(self, by_cell_and_point: Array, cells: Indices | slice) -> None:
        """Of these cells in turn, for a form that knows no thickness."""
        self._domain.update_ghosts(self._u)
        self._loops.lib.update_tangent(self.points.c)
        tangents, shares = self._tangents[cells].swapaxes(1, 2), self._shares[cells, None]
        np.multiply(tangents, shares, out=by_cell_and_point)

    def commit(self) -> dict[str, Array]:
        """Store the history at the current displacement; return the cells' data."""
        self._domain.update_ghosts(self._u)
        table = np.zeros((len(self._domain.tagged.cells), self.points.c.column_count))
        self._loops.lib.commit(self.points.c, self._loops.ffi.from_buffer("double[]", table))
        self._domain.totals(table)
        return {name: table[:, view] for name, view in self._views.items()}

    def _bind(
        self, structs: list[Struct], region: Region, parts: list[np.ndarray], edges: Array
    ) -> None:
        template, numbers = split(region.law)
        domain = self._domain
        law = compile_law(template, domain.tagged.cell_type)
        columns = self._columns.add(law.outputs, region.name)
        imposed = [by_cell(domain.tagged, x) for x in imposed_components(region, domain.dim) or ()]
        for struct, cells in zip(structs, parts, strict=True):
            if imposed:
                voigt = np.column_stack([each[domain.cell_ids[cells]] for each in imposed])
                struct.set(imposed=voigt.take(places_among(voigt_pairs(domain.dim)), axis=1))
            struct.set(
                **{name: self._loops.ffi.cast("Kernel", at) for name, at in law.kernels.items()},
                numbers=np.array(numbers or [0.0]),
                cell_count=len(cells),
                history_size=law.history_size,
                output_size=len(columns),
                cells=cells,
                stored=_in_batches(law, edges[cells]),
                judges=np.array(judged_by(law.outputs), np.int32),
                columns=np.array(columns, np.int32),
            )


def _in_batches(law: CompiledLaw, edges: Array) -> Array:
    """A history of zeros, then the cell's edges, for LANES points at a time."""
    _, points, dim, _ = edges.shape
    padding = edges[-1:].repeat(-len(edges) % (LANES // points), axis=0)
    batches = np.concatenate([edges, padding]).reshape(-1, LANES, dim * dim)
    stored = aligned_zeros(len(batches), law.history_size + dim * dim, LANES)
    stored[:, law.history_size :] = batches.transpose(0, 2, 1)
    return stored
