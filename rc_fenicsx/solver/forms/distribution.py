"""A tagged mesh shared out over MPI ranks."""

import basix.ufl
import dolfinx
import numpy as np
import ufl
from mpi4py import MPI

from ...base.arrays import Indices
from ...geometry.tagged import TaggedMesh, in_dolfinx_order


def distribute(tagged: TaggedMesh, comm: MPI.Comm) -> tuple[dolfinx.mesh.Mesh, Indices]:
    """The DOLFINx mesh, and the tagged mesh's number of each of this rank's cells."""
    given, dim = slice(None) if comm.rank == 0 else slice(0), tagged.points.shape[1]
    mesh = dolfinx.mesh.create_mesh(
        comm,
        np.ascontiguousarray(in_dolfinx_order(tagged)[given], dtype=np.int64),
        ufl.Mesh(basix.ufl.element("Lagrange", tagged.cell_type, 1, shape=(dim,))),
        np.ascontiguousarray(tagged.points[given], dtype=np.float64),
    )
    owned = mesh.topology.index_map(dim).size_local
    return mesh, np.asarray(mesh.topology.original_cell_index[:owned])
