"""The mesh that a model gives a hollow column. No FEniCSx is loaded."""

from functools import partial
from typing import TYPE_CHECKING

from ...geometry.hinge import cell_counts
from ...geometry.limits import require_few_cells
from ...models.model import require_fibers
from ...models.rules import Rules, crack_options
from ..meshing import NO_LIMIT, require_gap, require_meshable
from .member import HollowColumn

if TYPE_CHECKING:
    from ...geometry.tagged import TaggedMesh

# The fiber beam's equations are dense, and results have converged long before this.
MAX_FIBER_CELLS = 400


def cell_size(column: HollowColumn, rules: Rules) -> float:
    """Of the solid."""
    return column.mesh_size or (column.b + column.h) / rules.beam_rows


def mesh(column: HollowColumn, rules: Rules, max_cells: int = NO_LIMIT) -> "TaggedMesh":
    from ...geometry.hollow_column import mesh_hollow_column

    keys = column.model_dump(include={"b", "h", "t", "length", "cover"})
    return mesh_hollow_column(**keys, size=cell_size(column, rules), max_cells=max_cells)


def hinge_length(column: HollowColumn) -> float:
    """As long as the section's larger side."""
    return min(max(column.b, column.h), column.length / 2)


def fiber_cells(column: HollowColumn, hinge: float, max_cells: int) -> tuple[float, int]:
    """Their size and their number."""
    size = column.mesh_size or max(min(hinge, column.length / 12), column.length / 40)
    cells = sum(cell_counts(length=column.length, hinge=hinge, size=size))
    require_few_cells(cells, size=size, max_cells=min(max_cells, MAX_FIBER_CELLS))
    return size, cells


def require_analysable(column: HollowColumn, rules: Rules, max_cells: int) -> None:
    if column.method == "fiber":
        require_fibers(rules, column, column.model)
        fiber_cells(column, hinge_length(column), max_cells)
        return
    crack_options(rules, column)
    require_gap("cover", column.t - column.cover, to="the inner face")
    require_gap("t", min(column.b, column.h) / 2 - column.t, to="the axis")
    box = [column.b, column.h, column.length]
    require_meshable(partial(mesh, column, rules), box, cell_size(column, rules), max_cells)
