"""A problem that keeps a journal of its solutions, so that a later run need not find them again.

The stepper runs from the start and is answered from the journal, which rebuilds its state, the
laws' history and the fields. The journal uses the tagged mesh's numbering, so it suits any ranks.
"""

import math
import time
from collections.abc import Callable

import numpy as np
from mpi4py import MPI

from ...base.arrays import Array
from ..structure import Structure
from .problem import TOLERANCE, Attempt, Problem

type Journal = dict[str, Array]

# A step is not saved if saving would take more than this share of the time.
SAVING_SHARE = 0.1


class ForeignJournal(Exception):
    """The journal does not answer what this run asks."""


class ResumableProblem(Problem):
    """Replays `journal`, if it is not empty, and hands each newer one to `save` on rank 0."""

    def __init__(
        self,
        structure: Structure,
        comm: MPI.Comm,
        journal: Journal,
        save: Callable[[Journal], None],
    ) -> None:
        super().__init__(structure, comm)
        self._old, self._save = journal, save
        self._known = len(journal.get("attempts", ()))
        if self.domain.largest(self._known) != -self.domain.largest(-self._known):
            raise ForeignJournal("the ranks do not all see the same file")
        # Per attempt: what was asked, the reactions, and the outcome's fields.
        self._attempts: list[list[float]] = []
        self._solutions: list[Array] = []  # of the attempts that converged
        self._factorised_in = -1  # the attempt that made the last factor
        self._next_save = 0.0

    def commit(self) -> tuple[Array, dict[str, Array]]:
        committed, started = super().commit(), time.perf_counter()
        if len(self._attempts) > self._known and self.domain.largest(started >= self._next_save):
            journal = self._journal()
            if self.domain.comm.rank == 0:
                self._save(journal)
            took = self.domain.largest(time.perf_counter() - started)
            self._next_save = started + took / SAVING_SHARE
        return committed

    def _equilibrate(self) -> Attempt:
        state = self._method.state
        imposed = self.u[self.pushed] if self._pushing else state.force_share * self._forces
        asked, before = self.domain.largest(np.abs(imposed).max(initial=0)), state.factorisations
        outcome = (
            self._replay(asked) if len(self._attempts) < self._known else super()._equilibrate()
        )
        if state.factorisations != before:
            self._factorised_in = len(self._attempts)
        self._attempts.append([asked, state.reactions, *vars(outcome).values()])
        if outcome.converged:
            self._solutions.append(self.u.copy())
        return outcome

    def _journal(self) -> Journal:
        # With the matrix and its secant pairs, a resumed run takes the very same iterations.
        method = self._method
        steps, changes = method.pairs()
        return {
            "attempts": np.array(self._attempts),
            "solutions": self._whole(self._solutions),
            "matrix": np.array([self._factorised_in, method.state.age], dtype=float),
            "matrix_displacement": self._whole([method.factorised_at]),
            "steps": self._whole(list(steps)),
            "changes": self._whole(list(changes)),
        }

    def _replay(self, asked: float) -> Attempt:
        old, index, method = self._old, len(self._attempts), self._method
        answered, reactions, converged, load, residual, iterations = old["attempts"][index]
        if not math.isclose(asked, answered, rel_tol=1e-9):
            raise ForeignJournal("its steps differ from this version's")
        if index == old["matrix"][0]:
            self.u[:] = self._own(old["matrix_displacement"][0])
            method.refactorise()
        if converged:
            self.u[:] = self._own(old["solutions"][len(self._solutions)])
        if index == self._known - 1:
            self._take_over(reactions)
        method.state.reactions = reactions
        return Attempt(bool(converged), float(load), float(residual), int(iterations))

    def _take_over(self, reactions: float) -> None:
        old, self._old, method = self._old, {}, self._method
        # A law whose code has changed keeps its name and numbers, but is out of balance.
        if not method.out_of_balance() <= 1.001 * TOLERANCE * max(
            reactions, method.state.reference
        ):
            raise ForeignJournal("its last step is not in equilibrium with these laws")
        for step, change in zip(old["steps"], old["changes"], strict=True):
            method.remember(self._own(step), self._own(change))
        method.state.age = int(old["matrix"][1])

    def _whole(self, vectors: list[Array]) -> Array:
        return np.array([self.domain.gather_nodes(vector) for vector in vectors])

    def _own(self, whole: Array) -> Array:
        return whole[self.domain.node_ids].ravel()
