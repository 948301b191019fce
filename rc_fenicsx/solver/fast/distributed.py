"""The mesh in DOLFINx, for its assembler and for sharing it between ranks."""

from functools import partial
from typing import Any

import numpy as np
from dolfinx import fem, la
from mpi4py import MPI

from ...base.arrays import Array
from ...geometry.tagged import TaggedMesh
from ..forms.distribution import distribute
from .loops import Loops
from .symbols import symbols_for


class Distributed:
    """The tagged mesh's number of each of this rank's cells and nodes. Ghost nodes come last."""

    def __init__(self, tagged: TaggedMesh, comm: MPI.Comm) -> None:
        self._comm, self._symbols = comm, symbols_for(tagged.cell_type)
        self.mesh, self.cell_ids = distribute(tagged, comm)
        self.space = fem.functionspace(self.mesh, self._symbols.element)
        dofmap, geometry = self.space.dofmap, self.mesh.geometry
        self.owned = dofmap.index_map.size_local
        self.node_ids = np.zeros(self.owned + dofmap.index_map.num_ghosts, np.int64)
        self.node_ids[dofmap.list] = np.asarray(geometry.input_global_indices)[geometry.dofmaps[0]]
        self.cell_nodes = dofmap.list[: len(self.cell_ids)]
        self._vector = fem.Function(self.space).x

    def update_ghosts(self, values: Array) -> None:
        self._vector.array[:] = values
        self._vector.scatter_forward()
        values[:] = self._vector.array

    def add_ghosts(self, values: Array) -> None:
        self._vector.array[:] = values
        self._vector.scatter_reverse(la.InsertMode.add)
        values[:] = self._vector.array

    def add_up(self, values: Array) -> None:
        self._comm.Allreduce(MPI.IN_PLACE, values)

    def reductions(self, loops: Loops) -> dict[str, Any]:
        """The sum and the largest over the ranks, as the compiled iteration calls them."""
        largest = partial(self._comm.Allreduce, MPI.IN_PLACE, op=MPI.MAX)
        return {"sum": loops.in_python(self.add_up), "largest": loops.in_python(largest)}

    def stored(self, *shape: int) -> tuple[fem.Function, Array]:
        """A field at the quadrature points, and a view of it indexed by cell and point."""
        space = fem.functionspace(self.mesh, self._symbols.quadrature_element(*shape))
        if (np.diff(space.dofmap.list.ravel()) != 1).any():
            raise RuntimeError("DOLFINx did not number the quadrature points cell by cell.")
        function = fem.Function(space)
        return function, function.x.array.reshape(-1, len(self._symbols.points), *shape)
