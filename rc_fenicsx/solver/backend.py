"""What the stepper asks of a back end."""

import math
from abc import ABC, abstractmethod
from typing import NamedTuple

from ..base.arrays import Array
from ..results.fields import BarState
from .loading import Stage
from .ranks import Ranks

# Out-of-balance forces over the largest reactions so far, both as Euclidean norms.
TOLERANCE = 1e-3
# The forces that bend a slender member further are lost in that tolerance. So in second order the
# iteration goes on until the displacements settle to within it too, or up to this count.
SETTLING = 30
# Strain that is imposed has no reactions. This share of the forces that would undo it stands in.
SELF_STRESS = 0.03
# A support that lifts is a spring this many times stiffer than the structure at its node.
CONTACT_STIFFNESS = 3.0
# Iterations on one factorisation, in 2D and 3D: together they cost about as much as it does.
MEMORY = {2: 10, 3: 30}
# An attempt that is below this share of its lowest load after three iterations need not settle.
COLLAPSE = 0.8
# A damped iteration takes this share of the matrix's step. It follows a few of the usual kind.
DAMPING, UNDAMPED, DAMPED = 0.3, 5, 100
# In 3D, a search that outlasts STALE iterations starts again, with a new matrix after every FRESH.
STALE, FRESH = 100, 8

type Journal = dict[str, Array]


class Stride(NamedTuple):
    reach: float  # no iteration moves a node by more than this share of the largest displacement
    slack: float  # the accelerator's line search ends at this share of the first slope


BOLD, CAREFUL = Stride(0.25, 0.8), Stride(0.02, 0.5)


class Attempt(NamedTuple):
    """How a search for equilibrium ended. `load` is that of the stage, in N."""

    converged: bool
    load: float
    residual: float
    iterations: int


class Solution(NamedTuple):
    """An accepted state of the whole mesh. `readings` are in the units of a result."""

    displacement: Array
    cell_data: dict[str, Array]
    readings: dict[str, float]
    bars: list[BarState]


class Backend(ABC):
    """`solve` tries a target from the committed history, and `commit` accepts it."""

    name: str
    dim: int
    comm: Ranks
    u: Array  # this rank's own unknowns; write a guess into it
    stride = BOLD

    @abstractmethod
    def begin(self, stage: Stage) -> None:
        """Hold the loads and pushed nodes of the last stage where they are, and start this one."""

    def solve(
        self, target: float, max_iterations: int, lowest_load: float = -math.inf, damp: bool = False
    ) -> Attempt:
        """Find equilibrium from the guess in `u`, at a displacement or a load factor of the stage.

        An attempt that is heading for less than `lowest_load` may end early.
        """
        self.impose(target)
        return self.search(max_iterations, lowest_load, damp)

    def search(self, max_iterations: int, lowest_load: float, damp: bool) -> Attempt:
        """With `damp`, short steps get their turn before a long search.

        Where a crack across a strut weakens it, the forces have no potential. The long steps of
        L-BFGS then circle round an equilibrium that short ones reach.
        """
        goes_stale = self.dim == 3 and max_iterations > STALE
        if not (damp or goes_stale):
            return self.equilibrate(max_iterations, lowest_load)
        tries = [(self.equilibrate, max_iterations)]
        if goes_stale:
            tries = [(self.equilibrate, STALE), (self._carefully, max_iterations - STALE)]
        if damp:
            long_search = tries[-1:] if max_iterations > DAMPED else []
            tries = [(self.equilibrate, UNDAMPED), (self.relax, DAMPED), *long_search]
        guess, spent = self.u.copy(), 0
        for method, iterations in tries:
            self.u[:] = guess
            attempt = method(iterations, lowest_load)
            spent += attempt.iterations
            if attempt.converged:
                break
        return attempt._replace(iterations=spent)

    def _carefully(self, max_iterations: int, lowest_load: float) -> Attempt:
        """In a punch, an old matrix and long strides tear open cells that would have stayed whole.

        Their nodes then flap from one iteration to the next.
        """
        spent, self.stride = 0, CAREFUL
        try:
            while True:
                attempt = self.equilibrate(FRESH, lowest_load)  # after a failure, it factorises
                spent += attempt.iterations
                if attempt.converged or attempt.iterations < FRESH or spent >= max_iterations:
                    return attempt._replace(iterations=spent)
        finally:
            self.stride = BOLD

    @abstractmethod
    def commit(self) -> Solution: ...

    @abstractmethod
    def displacement(self) -> Array:
        """Of every point of the whole mesh."""

    @abstractmethod
    def close(self) -> None:
        """Free PETSc's memory now: its callbacks hold a cycle that Python cannot collect."""

    def warnings(self) -> list[str]:
        return []

    # The halves of `solve`, and what else a checkpoint needs.

    @abstractmethod
    def impose(self, target: float) -> None: ...

    def mark(self, target: float) -> float:
        """A number by which a checkpoint knows the imposed target again."""
        return target

    @abstractmethod
    def equilibrate(self, max_iterations: int, lowest_load: float) -> Attempt: ...

    @abstractmethod
    def relax(self, max_iterations: int, lowest_load: float) -> Attempt:
        """As `equilibrate`, after one that failed: by damped steps, without a line search."""

    @abstractmethod
    def reactions(self) -> float:
        """Their norm after the last attempt."""

    @abstractmethod
    def adopt(self, load: float, reactions: float) -> float:
        """Take `u` as an attempt's result, with this load and reactions. Returns its residual."""

    @abstractmethod
    def portable(self, own: Array) -> Array:
        """Unknowns of all ranks, in an order that suits any number of ranks."""

    @abstractmethod
    def own(self, portable: Array) -> Array:
        """The inverse of `portable`."""

    def memory(self) -> Journal:
        """What the iteration keeps from one attempt to the next."""
        return {}

    def recall(self, journal: Journal, attempt: int) -> None:  # noqa: B027
        """Restore as much of `memory` as this attempt had made. This may overwrite `u`."""
