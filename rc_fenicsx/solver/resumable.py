"""A problem that keeps a journal of its solutions, so that a later run need not find them again.

The stepper runs from the start and is answered from the journal, which rebuilds its state, the
laws' history and the fields. The journal uses the tagged mesh's numbering, so it suits any ranks.
"""

import math
import time
from collections.abc import Callable
from typing import Any

import numpy as np
from mpi4py import MPI
from petsc4py import PETSc

from .domain import Array
from .problem import TOLERANCE, Outcome, Problem
from .structure import Structure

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
        self._factorised = (-1, self.u.copy())  # in which attempt, and at which displacement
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

    def _equilibrate(self) -> Outcome:
        travel = np.abs(self.u[self.pushed]).max(initial=0.0)
        asked = self.domain.largest(
            travel if self._pushing else np.abs(self._applied).max(initial=0)
        )
        outcome = (
            self._replay(asked) if len(self._attempts) < self._known else super()._equilibrate()
        )
        self._attempts.append([asked, self._reactions, *vars(outcome).values()])
        if outcome.converged:
            self._solutions.append(self.u.copy())
        return outcome

    def _assemble_jacobian(self, _snes: PETSc.SNES, x: PETSc.Vec, A: PETSc.Mat, _P: Any) -> None:
        super()._assemble_jacobian(_snes, x, A, _P)
        self._factorised = (len(self._attempts), self.u.copy())

    def _journal(self) -> Journal:
        # With the matrix and its secant pairs, a resumed run takes the very same iterations.
        pairs, age = self._method.pairs, self._method._age
        attempt, displacement = self._factorised
        return {
            "attempts": np.array(self._attempts),
            "solutions": self._whole(self._solutions),
            "matrix": np.array([attempt, age], dtype=float),
            "matrix_displacement": self._whole([displacement]),
            "steps": self._whole(list(pairs.steps)),
            "changes": self._whole(list(pairs.changes)),
        }

    def _replay(self, asked: float) -> Outcome:
        old, index, nonlinear = self._old, len(self._attempts), self._nonlinear
        answered, self._reactions, converged, load, residual, iterations = old["attempts"][index]
        if not math.isclose(asked, answered, rel_tol=1e-9):
            raise ForeignJournal("its steps differ from this version's")
        if index == old["matrix"][0]:
            nonlinear.x.array_w[:] = self._own(old["matrix_displacement"][0])
            self._assemble_jacobian(nonlinear.solver, nonlinear.x, nonlinear.A, None)
            nonlinear.solver.getKSP().setOperators(nonlinear.A)
        if converged:
            nonlinear.x.array_w[:] = self._own(old["solutions"][len(self._solutions)])
            self._move_to(nonlinear.x)
        if index == self._known - 1:
            self._take_over()
        return Outcome(bool(converged), float(load), float(residual), int(iterations))

    def _take_over(self) -> None:
        old, self._old, nonlinear = self._old, {}, self._nonlinear
        # A law whose code has changed keeps its name and numbers, but is out of balance.
        self._assemble_residual(nonlinear.solver, nonlinear.x, nonlinear.b)
        if nonlinear.b.norm() > 1.001 * TOLERANCE * max(self._reactions, self._reference):
            raise ForeignJournal("its last step is not in equilibrium with these laws")
        for step, change in zip(old["steps"], old["changes"], strict=True):
            self._method.pairs.add(self._own(step), self._own(change))
        self._method._age = int(old["matrix"][1])

    def _whole(self, vectors: list[Array]) -> Array:
        return np.array([self.domain.gather_nodes(vector) for vector in vectors])

    def _own(self, whole: Array) -> Array:
        return whole[self.domain.node_ids].ravel()
