"""A back end that keeps a journal of its solutions, so that a later run need not find them again.

The stepper runs from the start and is answered from the journal, which rebuilds its state, the
laws' history and the fields.
"""

import math
import time
from collections.abc import Callable

import numpy as np

from ..base.arrays import Array
from .backend import TOLERANCE, Attempt, Backend, Journal, Solution
from .ranks import communicator

# A step is not saved if saving would take more than this share of the time.
SAVING_SHARE = 0.1


class ForeignJournal(Exception):
    """The journal does not answer what this run asks."""


class Resumable:
    """Replays `journal`, if it is not empty, and hands each newer one to `save` on rank 0."""

    def __init__(self, backend: Backend, journal: Journal, save: Callable[[Journal], None]) -> None:
        self._backend, self._old, self._save = backend, journal, save
        self.u, self.begin, self.displacement = backend.u, backend.begin, backend.displacement
        self._known = len(journal.get("attempts", ()))
        self._comm = communicator(backend.comm)
        if len(set(self._comm.allgather(self._known))) > 1:
            raise ForeignJournal("the ranks do not all see the same file")
        # Per attempt: what was asked, the reactions, and the attempt's fields.
        self._attempts: list[list[float]] = []
        self._solutions: list[Array] = []  # of the attempts that converged
        self._next_save = 0.0

    def solve(
        self, target: float, max_iterations: int, lowest_load: float = -math.inf, damp: bool = False
    ) -> Attempt:
        backend = self._backend
        backend.impose(target)
        asked = self._largest(backend.mark(target))
        if len(self._attempts) < self._known:
            attempt = self._replay(asked)
        else:
            attempt = backend.search(max_iterations, lowest_load, damp)
        self._attempts.append([asked, backend.reactions(), *attempt])
        if attempt.converged:
            self._solutions.append(self.u.copy())
        return attempt

    def commit(self) -> Solution:
        backend = self._backend
        solution, started = backend.commit(), time.perf_counter()
        if len(self._attempts) > self._known and self._largest(started >= self._next_save):
            solutions = np.array([backend.portable(each) for each in self._solutions])
            journal = {"attempts": np.array(self._attempts), "solutions": solutions}
            journal |= backend.memory()
            if backend.comm.rank == 0:
                self._save(journal)
            self._next_save = started + self._largest(time.perf_counter() - started) / SAVING_SHARE
        return solution

    def _replay(self, asked: float) -> Attempt:
        backend, old, index = self._backend, self._old, len(self._attempts)
        answered, reactions, converged, load, residual, iterations = old["attempts"][index]
        if not math.isclose(asked, answered, rel_tol=1e-9):
            raise ForeignJournal("its steps differ from this version's")
        backend.recall(old, index)
        if converged:
            self.u[:] = backend.own(old["solutions"][len(self._solutions)])
        found = backend.adopt(float(load), reactions)
        # A law whose code has changed keeps its name and numbers, but is out of balance.
        if index == self._known - 1 and not found <= 1.001 * TOLERANCE:
            raise ForeignJournal("its last step is not in equilibrium with these laws")
        return Attempt(bool(converged), float(load), float(residual), int(iterations))

    def _largest(self, value: float) -> float:
        return float(max(self._comm.allgather(value)))
