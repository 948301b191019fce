"""Whether a member can be meshed, found out without Gmsh."""

import math
import sys
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from functools import partial

from ..base.errors import InputError, SetupError
from ..geometry.limits import GmshMissing, MeshError, TooManyCells

NO_LIMIT = sys.maxsize  # on the cells of a member that `require_meshable` has passed
# Gmsh takes points that are not much closer than this, in mm, for one, and cells collapse.
_THINNEST_CELL = 0.01


def require_gap(key: str, gap: float, *, to: str) -> None:
    """Refuse a key that leaves a sliver too thin for a cell."""
    if gap < _THINNEST_CELL:
        why = f"expected at least {_THINNEST_CELL} mm, or no cell fits there."
        raise InputError(f"{key} leaves {gap:.2g} mm to {to}: {why}", key=key)


def require_meshable(
    mesher: Callable[[int], object], lengths: Iterable[float], size: float, max_cells: int
) -> None:
    """`lengths` are those of a box round the mesh, which give a generous bound on its cells.

    Only beyond that bound is the mesher called, so that an ordinary check does not wait for NumPy.
    """
    if 3 * math.prod(length / size + 4 for length in lengths) > max_cells:
        from ..geometry.blocks import rehearse

        rehearse(partial(mesher, max_cells))


@contextmanager
def mesh_refusals() -> Iterator[None]:
    """A mesher's or a reader's refusal as one of the errors that users see."""
    try:
        yield
    except MeshError as error:
        key = "mesh_size" if isinstance(error, TooManyCells) else None
        raise InputError(str(error), key=key) from error
    except GmshMissing as error:
        raise SetupError(str(error)) from error
