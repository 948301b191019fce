"""Displacement control with steps that adapt, through a peak and down its far side."""

from collections.abc import Callable, Iterator
from contextlib import suppress
from dataclasses import dataclass

import numpy as np

from ..base.arrays import Array
from ..base.errors import NotConverged
from .fast.problem import Attempt, Problem

# Each step adds this share of the displacement so far: no scale has to be known in advance.
GROWTH = 0.08
# A step that fails, or passes over a peak, is cut in half up to this many times.
STEP_CUTS = 3
# A fall of the load by this share within one step hides a peak.
SUDDEN_DROP = 0.02
ITERATIONS = 100
# In the smallest step a brittle member snaps to a distant equilibrium, which takes long.
SNAP_ITERATIONS = 1500
# Below 90 % of the peak, after this many falls, the tail is not worth a long search.
STEADY_FALLS, TAIL_ITERATIONS = 5, 200
# The falls are counted anew once the load has regained this share.
RECOVERY = 0.01
# The first displacement, as a share of the limit; small enough to leave concrete uncracked.
PROBE = 2e-4
# A first displacement that may be too long is cut to a quarter, up to this many times.
PROBE_CUTS = 6


@dataclass(frozen=True)
class State:
    """A converged step. `control` (mm) and `load` (N) are those of the pushed nodes."""

    control: float
    load: float
    residual: float
    iterations: int
    displacement: Array
    cell_data: dict[str, Array]


def trace(
    problem: Problem,
    *,
    limit: float,
    growth: float = GROWTH,
    ends: Callable[[Array], object] | None = None,
    first: float | None = None,
) -> Iterator[State]:
    """Apply the held forces, then push until the caller stops or the displacement reaches `limit`.

    The steps close in on the first displacements of which `ends` holds, as they do on a peak.
    `first` is the displacement of the first step, which must be linear.
    """
    yield _apply_forces(problem)
    yield from _Pusher(problem, growth, ends).states(first or PROBE * limit, limit)


def linear_step(problem: Problem, longest: float) -> float:
    """A first step that is as stiff as a quarter of itself. This uses the problem up."""
    with suppress(NotConverged):
        _apply_forces(problem)
        pusher = _Pusher(problem, GROWTH, None)
        x, secant = longest, pusher.secant(longest)
        for _ in range(PROBE_CUTS):
            if abs(secant - (shorter := pusher.secant(x / 4))) < 0.05 * shorter:
                return x
            x, secant = x / 4, shorter
    return longest  # Held forces have cracked it, or their tolerance hides so small a load.


def _commit(problem: Problem, x: float, outcome: Attempt) -> State:
    load = outcome.load if x else 0.0
    return State(x, load, outcome.residual, outcome.iterations, *problem.commit())


def _apply_forces(problem: Problem) -> State:
    state = _commit(problem, 0.0, Attempt(True, 0.0, 0.0, 0))
    share, step = 0.0, 1 / 8
    while problem.has_forces and share < 1:
        start, smallest = problem.u.copy(), step <= 1 / 64
        outcome = problem.solve(
            force_share=min(share + step, 1),
            pushing=False,
            max_iterations=SNAP_ITERATIONS if smallest else ITERATIONS,
        )
        if outcome.converged:
            share, step = share + step, min(2 * step, 1 / 8)
            state = _commit(problem, 0.0, outcome)
        elif smallest:
            raise NotConverged(
                f"no equilibrium was found beyond {share:.0%} of the held (axial) force alone"
            )
        else:
            problem.u[:], step = start, step / 2
    return state


class _Pusher:
    def __init__(
        self, problem: Problem, growth: float, ends: Callable[[Array], object] | None
    ) -> None:
        self.problem, self.growth, self.ends = problem, growth, ends
        self.origin = problem.u.copy()
        self.last, self.pushed_origin = problem.u.copy(), problem.u[problem.pushed]
        self.rate = np.zeros_like(self.last)  # unknowns per displacement in the last smooth step
        self.x = self.load = self.peak = 0.0
        self.falls, self.trough = 0, 0.0  # new lows since the load last recovered; the last one

    def secant(self, x: float) -> float:
        """The stiffness over a first step that is not committed; NaN without equilibrium."""
        self.rate = np.zeros_like(self.last)
        if self.problem.has_forces:
            self._predict(x)
        outcome = self._attempt(x, ITERATIONS)
        return outcome.load / x if outcome.converged else np.nan

    def states(self, first: float, limit: float) -> Iterator[State]:
        yield from self._while_linear(first, limit)
        while self.x < limit:
            yield from self._advance(min(self.x * (1 + self.growth), limit))

    def _while_linear(self, first: float, limit: float) -> Iterator[State]:
        """Take long steps as long as the stiffness stays what it was."""
        if self.problem.has_forces:
            self._predict(first)
        yield self._accept(*self._smallest_step(first))
        stiffness = self.load / self.x
        for growth in (1.0, 0.3):
            while (target := self.x * (1 + growth)) < limit:
                outcome = self._attempt(target, 3)
                if not outcome.converged or abs(outcome.load / target / stiffness - 1) > 0.01:
                    break
                yield self._accept(target, outcome)

    def _predict(self, x: float) -> None:
        """Find a first guess: moving the pushed nodes alone would crack prestrained neighbours."""
        for share in (1 / 64, 1 / 16, 1 / 4):
            if self._attempt(share * x, ITERATIONS).converged:
                self.rate = (self.problem.u - self.last) / (share * x)

    def _advance(self, barrier: float) -> Iterator[State]:
        """Reach `barrier` in one step or, if something gives way before it, close in on that."""
        target = barrier
        for _ in range(STEP_CUTS):
            near_peak = self.load > 0.97 * self.peak
            lowest = (1 - SUDDEN_DROP) * self.load if near_peak else -np.inf
            outcome = self._attempt(target, ITERATIONS, lowest)
            if outcome.converged and outcome.load >= lowest and not self._at_end():
                yield self._accept(target, outcome)
                if target == barrier:
                    return
            else:
                barrier = target
            target = (self.x + barrier) / 2
        step = target - self.x
        while self.x < barrier - step / 2:
            yield self._accept(*self._smallest_step(self.x + step))

    def _at_end(self) -> bool:
        return bool(self.ends and self.ends(self.problem.displacement()))

    def _smallest_step(self, target: float) -> tuple[float, Attempt]:
        """Solve a step too small to cut; failing that, a shorter and two longer ones."""
        fallen = self.load < 0.75 * self.peak  # then the capacity is known, and one try will do
        in_tail = self.falls >= STEADY_FALLS and self.load < 0.9 * self.peak
        for factor in (1,) if fallen or in_tail else (1, 0.25, 3, 8):
            x = self.x + factor * (target - self.x)
            outcome = self._attempt(x, TAIL_ITERATIONS if in_tail else SNAP_ITERATIONS)
            if outcome.converged:
                return x, outcome
        raise NotConverged(f"no equilibrium was found beyond a displacement of {self.x:.3g} mm")

    def _attempt(self, x: float, iterations: int, lowest: float = -np.inf) -> Attempt:
        problem = self.problem
        np.add(self.last, (x - self.x) * self.rate, out=problem.u)
        problem.u.put(problem.pushed, self.pushed_origin + problem.sign * x)
        return problem.solve(max_iterations=iterations, lowest_load=lowest)

    def _accept(self, x: float, outcome: Attempt) -> State:
        u = self.problem.u
        if outcome.load >= (1 - SUDDEN_DROP) * self.load and outcome.iterations <= ITERATIONS / 2:
            self.rate = (u - self.last) / (x - self.x)
        elif not self.x:
            self.rate = (u - self.origin) / x
        if outcome.load < self.trough:
            self.falls, self.trough = self.falls + 1, outcome.load
        elif not self.falls or outcome.load > (1 + RECOVERY) * self.trough:
            self.falls, self.trough = 0, outcome.load
        self.last, self.x, self.load = u.copy(), x, outcome.load
        self.peak = max(self.peak, self.load)
        if self._at_end():
            self.ends = None
        return _commit(self.problem, x, outcome)
