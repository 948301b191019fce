"""Line elements, chained into polylines through the nodes that they share."""

from collections import defaultdict
from itertools import combinations

import numpy as np

from ..lines import Array
from .raw import Indices

_STRAIGHT = np.cos(np.radians(15))


def polylines(points: Array, segments: Indices) -> list[Array]:
    """Each starts at its end of least x, then y, then z, and they are sorted in that way too.

    Where three or more segments meet, a line ends unless it runs straight on: cutting bars where
    they cross would take away their anchorage.
    """
    nodes = np.unique(segments)
    if not len(nodes):
        return []
    # Numbered by place, so that nothing depends on the file's order or on the mesher's rounding.
    grid = np.round(points[nodes] / (1e-6 * np.ptp(points[nodes], axis=0).max() or 1))
    order = np.lexsort(grid.T[::-1])
    joints, ranks = points[nodes[order]], np.argsort(order)[np.searchsorted(nodes, segments)]
    neighbours = defaultdict(list)
    for a, b in np.unique(np.sort(ranks), axis=0).tolist():
        if (joints[a] != joints[b]).any():
            neighbours[a].append(b)
            neighbours[b].append(a)
    onward = {node: _through(joints, node, near) for node, near in neighbours.items()}

    steps = sorted((node, other) for node, near in neighbours.items() for other in near)
    ends = [(node, other) for node, other in steps if other not in onward[node]]
    chains, walked = [], set()
    for here, ahead in (*ends, *steps):  # what is left after the ends is closed loops
        chain = [here]
        while ahead >= 0 and (here, ahead) not in walked:
            walked |= {(here, ahead), (ahead, here)}
            chain.append(ahead)
            here, ahead = ahead, onward[ahead].get(here, -1)
        chains.append(chain)
    return [joints[chain] for chain in sorted(chains) if len(chain) > 1]


def _through(joints: Array, node: int, neighbours: list[int]) -> dict[int, int]:
    """For each neighbour that a line comes from, the one that it goes on to."""
    if len(neighbours) == 2:
        return dict(zip(neighbours, neighbours[::-1], strict=True))
    away = joints[neighbours] - joints[node]
    unit = dict(zip(neighbours, away / np.linalg.norm(away, axis=1)[:, None], strict=True))
    pairs: dict[int, int] = {}
    for cosine, a, b in sorted((unit[a] @ unit[b], a, b) for a, b in combinations(neighbours, 2)):
        if -cosine > _STRAIGHT and a not in pairs and b not in pairs:
            pairs |= {a: b, b: a}
    return pairs
