"""What is refused before any meshing."""

import math

MAX_CELLS = 200_000


class MeshError(ValueError):
    """These dimensions cannot be meshed, or this file holds no usable mesh."""


class TooManyCells(MeshError):
    """The mesh would have more cells than allowed."""


class GmshMissing(RuntimeError):
    """Gmsh does not load. The message says how to get it."""


def require_positive(**lengths: float | None) -> None:
    """Refuse any length that is given and is not a finite number above zero."""
    for name, value in lengths.items():
        if value is not None and not (math.isfinite(value) and value > 0):
            raise MeshError(f"{name} = {value:g}: expected a length above zero, in mm")


def require_few_cells(cells: float, *, size: float, max_cells: int) -> None:
    """Refuse a mesh of at least `cells` cells if that is beyond the limit."""
    if cells > max_cells:
        raise TooManyCells(
            f"cells of {size:g} mm give at least {cells:,.0f} cells, and the limit is "
            f"{max_cells:,}: choose a larger mesh size"
        )
