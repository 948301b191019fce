"""The reactions of each support, and the work done on a structure and in it."""

from collections.abc import Callable

import numpy as np

from ..base.arrays import Array, Indices, distinct
from .ranks import Ranks, total
from .structure import Structure

type Dofs = Callable[[Indices, int], np.ndarray]  # this rank's own at some points, along an axis


def supported(structure: Structure, dofs: Dofs) -> tuple[np.ndarray, np.ndarray]:
    """The unknowns that are fixed, and those on a support from which they may lift."""
    fixed, lifting = [np.zeros(0, np.int32)], [np.zeros(0, np.int32)]
    for support in structure.supports:
        own = dofs(structure.nodes(support.nodes), support.axis)
        (lifting if support.lifts else fixed).append(own)
    return distinct(*fixed), distinct(*lifting)


class Balance:
    """Each of the supported `dofs` adds to one reaction: the one that `owners` numbers."""

    def __init__(self, structure: Structure, dofs: Dofs, comm: Ranks) -> None:
        self._comm = comm
        self._last: Array | None = None
        by_name: dict[str, Indices] = {}
        taken = np.zeros(0, np.int64)
        for number, support in enumerate(structure.supports, start=1):
            name = support.nodes if isinstance(support.nodes, str) else f"support_{number}"
            # A node that two supports hold counts for the first.
            held = distinct(dofs(structure.nodes(support.nodes), support.axis))
            own = np.setdiff1d(held, taken, assume_unique=True)
            key = f"reaction_{name}_{'xyz'[support.axis]}"
            by_name[key] = np.append(by_name.get(key, taken[:0]), own)
            taken = distinct(taken, own)
        self.names = [*by_name, "work", "energy"]
        self.dofs = np.concatenate([taken[:0], *by_name.values()])
        self.owners = np.arange(len(by_name)).repeat([len(each) for each in by_name.values()])
        self._work = np.zeros(2)

    def add(self, u: Array, internal: Array, applied: Array, held: np.ndarray) -> dict[str, float]:
        """From the nodal forces of the next step, in N: reactions in kN, and work so far in J.

        `work` is that of the loads and the `held` unknowns. `energy` is that of the stresses, which
        the materials have stored or spent. Both follow the trapezium rule.
        """
        now = np.array([applied, internal, u])
        now[0, held] = internal[held]
        before = np.zeros_like(now) if self._last is None else self._last
        self._work += (now[:2] + before[:2]) @ (u - before[2]) / 2
        self._last = now
        reactions = internal[self.dofs] - applied[self.dofs]
        by_support = np.bincount(self.owners, reactions, len(self.names) - 2)
        return self.readings(np.append(by_support, self._work))

    def readings(self, sums: Array) -> dict[str, float]:
        """From this rank's part of each, in N and N mm."""
        sums = total(self._comm, sums)
        return {name: x / 1e3 for name, x in zip(self.names, sums.tolist(), strict=True)}
