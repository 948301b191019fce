"""The one quadrature rule that history and integrals share."""

from typing import Any

import basix
import basix.ufl
import numpy as np
import ufl
from dolfinx import fem, mesh

from ...base.errors import InputError

_CELLS = ("triangle", "quadrilateral", "tetrahedron", "hexahedron")
# Of a quadratic simplex's points, those nearest one side of a band unload while the rest soften.
_SOFTENING_SHARE_OF_SIMPLEX = {"triangle": 2 / 3, "tetrahedron": 3 / 4}


class Quadrature:
    """By default the lowest degree that integrates the stiffness of undistorted cells exactly."""

    def __init__(self, space: fem.FunctionSpace, degree: int | None) -> None:
        self.mesh: mesh.Mesh = space.mesh
        self._cell = cell = self.mesh.topology.cell_name()
        dim = self.mesh.topology.dim
        if cell not in _CELLS or self.mesh.geometry.dim != dim:
            raise InputError(
                f"The mesh has {cell} cells in {self.mesh.geometry.dim}D; expected triangles or "
                "quadrilaterals in 2D, or tetrahedra or hexahedra in 3D. Read a flat mesh with "
                "gdim=2."
            )
        if tuple(space.value_shape) != (dim,):
            raise InputError(
                f"The displacement has the shape {tuple(space.value_shape)}; expected ({dim},)."
            )
        self._order = order = space.ufl_element().degree
        if order not in (1, 2):
            raise InputError(f"The displacement has degree {order}; expected 1 or 2.")
        self._simplex = cell in _SOFTENING_SHARE_OF_SIMPLEX
        least = order if self._simplex else 2 * order
        self.degree = least if degree is None else degree
        if not isinstance(self.degree, int) or self.degree < least:
            raise InputError(
                f"quadrature_degree = {degree!r}: expected a whole number, at least {least} for "
                f"{cell} cells of degree {order}. Fewer points let a cell deform without strain."
            )
        self.points, self.weights = basix.make_quadrature(basix.CellType[cell], self.degree)

    @property
    def softening_share(self) -> float:
        """The share of a cell's length into which softening localises.

        A quadratic cell's strain is linear across a band, so its outermost points unload.
        """
        if self._order == 1:
            return 1.0
        if self._simplex:
            return _SOFTENING_SHARE_OF_SIMPLEX[self._cell]
        across = self.points[:, 0]
        return float(1 - self.weights[np.isclose(across, across.min())].sum())

    def measure(self, cell_tags: mesh.MeshTags | list[tuple[int, Any]] | None) -> Any:
        metadata = {"quadrature_degree": self.degree, "quadrature_rule": "default"}
        return ufl.Measure("dx", domain=self.mesh, subdomain_data=cell_tags, metadata=metadata)

    def stored(self, size: int) -> fem.Function:
        """A vector at every point."""
        element = basix.ufl.quadrature_element(self._cell, value_shape=(size,), degree=self.degree)
        return fem.Function(fem.functionspace(self.mesh, element))
