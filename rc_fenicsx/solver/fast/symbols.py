"""Stand-ins for a mesh and its fields, so that one compilation serves every mesh."""

import functools
from itertools import combinations_with_replacement
from typing import Any

import basix
import basix.ufl
import ufl

from ...laws.base import Expr
from ...laws.tensors import voigt_pairs


class Symbols:
    """The UFL objects that stand for any first-order mesh of one cell type."""

    def __init__(self, cell_type: str) -> None:
        self.cell_type = cell_type
        self.dim = 2 if cell_type in ("triangle", "quadrilateral") else 3
        self.components = len(voigt_pairs(self.dim))
        # The iteration matrix is symmetric, so only this half of a tangent is stored.
        self.upper = list(combinations_with_replacement(range(self.components), 2))
        self.degree = 1 if cell_type in ("triangle", "tetrahedron") else 2
        self.points, self.weights = basix.make_quadrature(basix.CellType[cell_type], self.degree)
        # Cells that the loops take together. Their points fill at least two of the widest vectors.
        self.block = 16 if len(self.points) == 1 else 8
        self.element = basix.ufl.element("Lagrange", cell_type, 1, shape=(self.dim,))
        self.mesh = ufl.Mesh(self.element)
        self.space = ufl.FunctionSpace(self.mesh, self.element)

    def quadrature_element(self, *shape: int) -> Any:
        return basix.ufl.quadrature_element(self.cell_type, value_shape=shape, degree=self.degree)

    def stored(self, *shape: int) -> Expr:
        """A field of values at the quadrature points."""
        return ufl.Coefficient(ufl.FunctionSpace(self.mesh, self.quadrature_element(*shape)))


symbols_for = functools.cache(Symbols)
