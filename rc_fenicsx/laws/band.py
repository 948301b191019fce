"""The length over which a cell smears a crack or a crushing zone."""

from functools import reduce
from typing import Literal

import ufl

from .base import Expr
from .tensors import dot

type Band = Literal["chord", "volume", "projection"]


def cell_of(mesh: Expr) -> Expr:
    """`Point.cell` for a UFL or DOLFINx mesh."""
    return cell_from(ufl.Jacobian(mesh), simplex=mesh.ufl_cell().is_simplex)


def cell_from(edges: Expr, *, simplex: bool) -> Expr:
    """`Point.cell` for the Jacobian of a cell's map."""
    if not simplex:
        return edges
    rows, columns = edges.ufl_shape
    return ufl.as_matrix([[*(edges[i, j] for j in range(columns)), 0] for i in range(rows)])


def band_length(kind: Band, cell: Expr, n: list[Expr]) -> Expr:
    """With J the matrix of the cell's edges and n the direction:

    chord       L = 1 / max |J⁻¹ n|, through the cell's centre
    volume      L = |det J|^(1/dim)
    projection  L = Σ |Jᵀ n|, the cell's shadow on n

    A simplex has its longest chord, 2 / Σ |∇N·n| over its shape functions, and its own shadow.
    Its determinant is that of the box which its like would fill.
    """
    axes = range(len(n))
    simplex = cell.ufl_shape[1] > len(n)
    edges = ufl.as_matrix([[cell[i, j] for j in axes] for i in axes]) if simplex else cell
    if kind == "chord":
        inverse = ufl.inv(edges)
        slopes = [dot([inverse[i, j] for j in axes], n) for i in axes]
        if simplex:
            return 2 / sum(abs(slope) for slope in [*slopes, sum(slopes)])
        return 1 / reduce(ufl.max_value, map(abs, slopes))
    if kind == "volume":
        return abs(ufl.det(edges)) ** (1 / len(n))
    if kind == "projection":
        reaches = [dot([edges[i, j] for i in axes], n) for j in axes]
        if simplex:
            return reduce(ufl.max_value, reaches, 0) - reduce(ufl.min_value, reaches, 0)
        return sum(map(abs, reaches))
    raise ValueError(f"band is {kind!r}; expected 'chord', 'volume' or 'projection'")
