"""The order of the unknowns that keeps a band narrow."""

import numpy as np

from .band import Band, Indices
from .domain import Domain

# Up to this work for each unknown, looking for a better order would take longer than it could save.
_THIN_BAND = 1500


def narrowest_bands(domain: Domain) -> list[Band]:
    """One band or, for a solid, two halves and their joint."""
    orders = [_along_the_longest_side(domain)]
    bands = [_whole(domain, orders[0])]
    if bands[0].work > _THIN_BAND * domain.size:
        # Towards a corner, and then towards the node that is furthest from it.
        orders.append(_towards(domain.cell_nodes, orders[0][-1:]))
        orders.append(_towards(domain.cell_nodes, orders[1][:1]))
        bands += [_whole(domain, order) for order in orders[1:]]
    best = min(range(len(bands)), key=lambda each: bands[each].work)
    return (_halves(domain, orders[best]) if domain.dim == 3 else None) or [bands[best]]


def _whole(domain: Domain, order: Indices) -> Band:
    return Band(domain, np.arange(len(domain.cell_nodes)), order)


def _halves(domain: Domain, order: Indices) -> list[Band] | None:
    """Cut where the work is shared evenly. The far half is eliminated from its far end."""
    of_cell = np.argsort(order)[domain.cell_nodes]
    reached = np.arange(len(order))  # the last node that any up to this one shares a cell with
    np.maximum.at(reached, of_cell.min(axis=1), of_cell.max(axis=1))
    work = np.square(np.maximum.accumulate(reached) - np.arange(len(order)), dtype=float).cumsum()
    middle = np.searchsorted(work, work[-1] / 2)
    cut = np.searchsorted(np.arange(len(order)) + np.maximum.accumulate(reached), 2 * middle)
    is_near = of_cell.min(axis=1) < cut
    shared = np.unique(of_cell[is_near])
    near, joint = order[:cut], order[shared[shared >= cut]]
    far = order[np.setdiff1d(np.arange(cut, len(order)), shared)][::-1]
    if not (len(near) and len(joint) and len(far)):
        return None
    near_cells, far_cells = np.flatnonzero(is_near), np.flatnonzero(~is_near)
    by_levels = _towards(domain.cell_nodes, joint)
    return [
        min(
            (Band(domain, cells, x, joint) for x in (nodes, by_levels[np.isin(by_levels, nodes)])),
            key=lambda band: band.work,
        )
        for cells, nodes in ((near_cells, near), (far_cells, far))
    ] + [Band(domain, near_cells[:0], joint)]


def _along_the_longest_side(domain: Domain) -> Indices:
    """The nodes slice by slice, which is best for a grid."""
    axes = np.rint(1e6 * domain.tagged.points[domain.node_ids].T)
    return np.lexsort(sorted(axes, key=lambda x: x.max() - x.min()))


def _towards(cell_nodes: Indices, last: Indices) -> Indices:
    """The reverse order of Cuthill and McKee, which ends with the given nodes."""
    count = int(cell_nodes.max()) + 1
    places, found, cells = np.full(count, count), len(last), cell_nodes
    places[last] = np.arange(found)
    while found < count:
        earliest = places[cells].min(axis=1)
        reached = earliest < count
        met = cells[reached][np.argsort(earliest[reached], kind="stable")].ravel()
        if not len(met):  # the mesh is in several pieces
            met = places.argmax(keepdims=True)
        level = met[np.sort(np.unique(met, return_index=True)[1])]
        level = level[places[level] == count]
        places[level] = found + np.arange(len(level))
        found, cells = found + len(level), cells[~reached]
    return np.argsort(places)[::-1]
