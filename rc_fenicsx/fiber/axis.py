"""A cantilever's axis as a DOLFINx interval mesh, and its deflection for given curvatures."""

import functools
from typing import Any

import basix.ufl
import dolfinx
import numpy as np
import ufl
from dolfinx import fem
from mpi4py import MPI

from ..base.arrays import Array
from ..evaluate.forms import compile_form
from ..geometry.hinge import cell_counts

_GEOMETRY = basix.ufl.element("Lagrange", "interval", 1, shape=(1,))
_LINEAR = basix.ufl.element("Lagrange", "interval", 1)
# Keeps the moments at the lowest nodes further apart than the tolerance on equilibrium.
_EVEN_SHARE = 1e-3


class Axis:
    """Strains are continuous and linear in each cell, with a section at every node.

    The cells shrink towards the base. Within the `hinge`, the axis bends with a curvature that is
    linear between the hinge's ends. So what softens at the base acts over half the hinge's length,
    on any mesh.
    """

    def __init__(self, *, length: float, hinge: float, size: float) -> None:
        self.hinge_cells, above = cell_counts(length=length, hinge=hinge, size=size)
        even = np.linspace(0, 1, self.hinge_cells + 1)
        within = hinge * (_EVEN_SHARE * even + (1 - _EVEN_SHARE) * even**4)
        self.x: Array = np.concatenate([within, np.linspace(hinge, length, above + 1)[1:]])
        stiffness, mass = _assemble(self.x)

        smooth = np.eye(len(self.x))
        smooth[: len(within)] = 0
        smooth[: len(within), [0, self.hinge_cells]] = np.column_stack([hinge - within, within])
        smooth[: len(within)] /= hinge
        # u = w(L) − w solves −u″ = κ with u′(0) = u(L) = 0, and linear cells are exact at nodes.
        self.lag = np.zeros_like(smooth)  # behind the tip, for a unit curvature at each node
        self.lag[:-1] = np.linalg.solve(stiffness[:-1, :-1], (mass @ smooth)[:-1])


@functools.cache
def _forms() -> list[Any]:
    space = ufl.FunctionSpace(ufl.Mesh(_GEOMETRY), _LINEAR)
    u, v = ufl.TrialFunction(space), ufl.TestFunction(space)
    return [compile_form(f * ufl.dx, "interval") for f in (u.dx(0) * v.dx(0), u * v)]


def _assemble(x: Array) -> list[Array]:
    """∫ u′ v′ dx and ∫ u v dx, with the nodes in the order of `x`."""
    cells = np.column_stack([np.arange(len(x) - 1), np.arange(1, len(x))])
    mesh = dolfinx.mesh.create_mesh(MPI.COMM_SELF, cells, ufl.Mesh(_GEOMETRY), x[:, None])
    space = fem.functionspace(mesh, _LINEAR)
    order = space.tabulate_dof_coordinates()[:, 0].argsort()
    forms = [fem.create_form(form, [space, space], mesh, {}, {}, {}) for form in _forms()]
    return [fem.assemble_matrix(form).to_dense()[np.ix_(order, order)] for form in forms]
