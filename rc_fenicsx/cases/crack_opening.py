"""How much deeper a member has become. An inclined crack does that; a bending crack does not."""

import numpy as np

from ..base.arrays import Array, Indices
from ..geometry.tagged import TaggedMesh, at
from ..results.fields import Snapshot
from .case import Criterion


def crack_limit(
    mesh: TaggedMesh, widest: float | None, *, axis: int, depth: float
) -> list[Criterion]:
    """Failure by a diagonal crack that has opened too wide for an arch to follow it, if any does.

    The opening is how far two opposite faces have moved apart, which no mesh size enters.
    """
    if widest is None:
        return []
    near, far = facing_nodes(mesh, axis=axis, depth=depth)
    why = (
        f"The member counts as failed once an inclined crack has opened {widest:.2g} mm. "
        "What an arch might carry after that is not part of the capacity."
    )
    return [
        Criterion(lambda u: (u[far, axis] - u[near, axis]).max(), widest, "diagonal_tension", why)
    ]


def crack_opening(mesh: TaggedMesh, snapshot: Snapshot, *, axis: int, depth: float) -> Array:
    """At each point, how far the faces at 0 and `depth` along `axis` have moved apart, in mm.

    The mesh must be prismatic along that axis.
    """
    level, u = mesh.points[:, axis], snapshot.displacement[:, axis]
    line = np.unique(_across(mesh, axis), axis=0, return_inverse=True)[1].ravel()
    return np.bincount(line, u * at(level, depth) - u * at(level, 0))[line]


def facing_nodes(mesh: TaggedMesh, *, axis: int, depth: float) -> tuple[Indices, Indices]:
    """The nodes of those two faces in pairs, also where the lines between them lean a little."""
    order = np.lexsort(_across(mesh, axis).T)
    level = mesh.points[order, axis]
    return order[at(level, 0)], order[at(level, depth)]


def _across(mesh: TaggedMesh, axis: int) -> Array:
    # The offset keeps round coordinates away from where rounding could split a line of nodes.
    return np.floor(100 * np.delete(mesh.points, axis, axis=1) + np.pi)
