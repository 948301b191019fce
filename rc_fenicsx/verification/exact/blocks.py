"""Rectangular blocks of cells, and their whole load path."""

from collections.abc import Iterator, Sequence
from contextlib import closing
from dataclasses import replace

import dolfinx
import numpy as np
from mpi4py import MPI

from ...geometry.tagged import TaggedMesh, at
from ...plugin.meshes import from_dolfinx
from ...solver import stepping
from ...solver.fast.problem import FastBackend
from ...solver.structure import Structure, loading


def block(size: Sequence[float], counts: Sequence[int], cell_type: str) -> TaggedMesh:
    """From the origin to `size`. The faces are the node groups x0, x1, y0 and so on."""
    create = dolfinx.mesh.create_rectangle if len(size) == 2 else dolfinx.mesh.create_box
    corners = [np.zeros(len(size)), np.array(size, dtype=float)]
    mesh = from_dolfinx(create(MPI.COMM_SELF, corners, counts, dolfinx.mesh.to_type(cell_type)))
    faces = {
        f"{'xyz'[axis]}{side}": np.flatnonzero(at(mesh.points[:, axis], side * length))
        for axis, length in enumerate(size)
        for side in (0, 1)
    }
    return replace(mesh, cell_groups={"all": np.arange(len(mesh.cells))}, node_groups=faces)


def states(structure: Structure, limit: float, growth: float = 0.02) -> Iterator[stepping.State]:
    """Every step from rest to `limit`, however far the load falls."""
    with closing(FastBackend(structure, MPI.COMM_SELF)) as backend:
        how = stepping.Stepping(limit=limit, growth=growth)
        yield from stepping.trace(backend, loading(structure), how)


def first_step(structure: Structure) -> stepping.State:
    """All there is to know of a linear structure."""
    return next(state for state in states(structure, limit=1.0) if state.control)
