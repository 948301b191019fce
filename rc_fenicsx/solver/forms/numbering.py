"""The displacement's function space, and where a tagged mesh's points and cells are in it."""

import basix
import numpy as np
from dolfinx import fem
from mpi4py import MPI

from ...base.arrays import Array, Indices
from ...geometry.tagged import TaggedMesh, in_dolfinx_order
from .distribution import distribute


class Numbering:
    """A node carries a displacement: a point of the mesh or, at degree 2, also one between them.

    Every rank knows all nodes by DOLFINx's global numbers. A whole vector holds their components
    and then the `slips` of bars, which the last rank owns. `own` is this rank's part of it.
    """

    def __init__(self, tagged: TaggedMesh, degree: int, slips: int, comm: MPI.Comm) -> None:
        self.tagged, self.comm, self.dim = tagged, comm, tagged.points.shape[1]
        self.mesh, self.cell_ids = distribute(tagged, comm)
        self.space = fem.functionspace(self.mesh, ("Lagrange", degree, (self.dim,)))
        self.element = self.space.element.basix_element
        nodes, local = self.space.dofmap.index_map, self.space.dofmap.list[: len(self.cell_ids)]
        self.cell_nodes = np.zeros((len(tagged.cells), local.shape[1]), np.int64)
        self.cell_nodes[self.cell_ids] = nodes.local_to_global(local.ravel()).reshape(local.shape)
        comm.Allreduce(MPI.IN_PLACE, self.cell_nodes)

        self._corners = in_dolfinx_order(tagged)
        self.node_of_point = np.zeros(len(tagged.points), np.int64)
        self.node_of_point[self._corners] = self.cell_nodes[:, : self._corners.shape[1]]
        self.first_slip = nodes.size_global * self.dim
        self.size, self.is_last = self.first_slip + slips, comm.rank == comm.size - 1
        self.own_displacements = nodes.size_local * self.dim
        start = nodes.local_range[0] * self.dim
        self.own = slice(start, start + self.own_displacements + slips * self.is_last)

    def dofs(self, points: Indices, axis: int) -> Indices:
        """In a whole vector: those of the points, and of the nodes that lie between them alone."""
        linear = basix.create_element(basix.ElementFamily.P, self.element.cell_type, 1)
        weights = linear.tabulate(0, self.element.points)[0, :, :, 0]
        inside = np.isin(self._corners, points) @ weights.T > 1 - 1e-9
        return np.unique(self.cell_nodes[inside]) * self.dim + axis

    def own_dofs(self, points: Indices, axis: int) -> Indices:
        dofs = self.dofs(points, axis)
        return dofs[(self.own.start <= dofs) & (dofs < self.own.stop)] - self.own.start

    def own_cells(self, cells: Indices) -> np.ndarray:
        return np.flatnonzero(np.isin(self.cell_ids, cells)).astype(np.int32)

    def per_cell(self, values: Array) -> fem.Function:
        """A field that is constant in each cell, from a row for each cell of the whole mesh."""
        space = fem.functionspace(self.mesh, ("DG", 0, values.shape[1:] or None))
        function, places = fem.Function(space), space.dofmap.list[: len(self.cell_ids), 0]
        function.x.array.reshape(-1, *values.shape[1:])[places] = values[self.cell_ids]
        return function

    def whole(self, own: Array) -> Array:
        return np.concatenate(self.comm.allgather(own)) if self.comm.size > 1 else own

    def at_points(self, whole: Array) -> Array:
        return whole[: self.first_slip].reshape(-1, self.dim)[self.node_of_point]

    def portable_order(self) -> Indices:
        """The places of a whole vector in an order that no number of ranks changes."""
        first_seen = np.sort(np.unique(self.cell_nodes, return_index=True)[1])
        dofs = self.cell_nodes.ravel()[first_seen, None] * self.dim + np.arange(self.dim)
        return np.concatenate([dofs.ravel(), np.arange(self.first_slip, self.size)])
