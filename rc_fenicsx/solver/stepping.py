"""Steps that adapt: through the stages, over a peak and down its far side."""

from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from ..base.arrays import Array
from ..base.errors import NotConverged
from .backend import Attempt, Backend, Solution
from .loading import Stage
from .resumable import Resumable

# Each step adds this share of the displacement so far: no scale has to be known in advance.
GROWTH = 0.08
# A step that fails, or passes over a peak, is cut in half up to this many times.
STEP_CUTS = 3
# A fall of the load by this share within one step hides a peak.
SUDDEN_DROP = 0.02
ITERATIONS = 100
# In the smallest step a brittle member snaps to a distant equilibrium, which takes long.
SNAP_ITERATIONS = 1500
# If it takes this many iterations and the load has not dropped, the iteration has been circling.
CIRCLING = 300
# Below 90 % of the peak, after this many falls, the tail is not worth a long search.
STEADY_FALLS, TAIL_ITERATIONS = 5, 200
# The falls are counted anew once the load has regained this share.
RECOVERY = 0.01
# The first displacement, as a share of the limit; small enough to leave concrete uncracked.
PROBE = 2e-4
# A first displacement that may be too long is cut to a quarter, up to this many times.
PROBE_CUTS = 6

_AT_REST = Attempt(True, 0.0, 0.0, 0)


class State(NamedTuple):
    """A converged step. `control` is the stage's displacement or load factor; `load` is in N."""

    stage: int
    control: float
    load: float
    residual: float
    iterations: int
    solution: Solution
    open_ended: bool = False  # whether the stage now goes on until failure


@dataclass(frozen=True, kw_only=True)
class Stepping:
    """The steps close in on the first displacements of which `ends` holds, as they do on a peak."""

    limit: float  # the displacement at which a stage without an end stops
    growth: float = GROWTH
    ends: Callable[[Array], object] | None = None
    first: float | None = None  # the first step of a displacement, which must be linear
    strides: bool = True  # whether the steps are long while the structure is linear
    is_spent: Callable[[], bool] | None = None  # whether a stall would now count as failure
    whole_curve: bool = False  # whether the tail deserves as long a search as the peak


def trace(solver: Backend | Resumable, stages: Sequence[Stage], how: Stepping) -> Iterator[State]:
    """Go through the stages until the caller stops. Loads that are only held give one state."""
    if not (len(stages) > 1 and stages[0].steps_the_load):
        yield _commit(solver, -1, 0.0, _AT_REST)
    for index, stage in enumerate(stages):
        solver.begin(stage)
        if not stage.steps_the_load:
            yield from _DisplacementControl(solver, index, how).states(stage)
        elif index == len(stages) - 1:
            yield from _load_control(solver, index, stage, held=False)
        else:
            for last in _load_control(solver, index, stage):  # noqa: B007
                pass
            yield last


def linear_step(solver: Backend, stages: Sequence[Stage], longest: float) -> float:
    """A first step that is as stiff as a quarter of itself. This uses the back end up."""
    with suppress(NotConverged):
        for index, stage in enumerate(stages):
            solver.begin(stage)
            if stage.steps_the_load:
                for _ in _load_control(solver, index, stage):
                    pass
                continue
            control = _DisplacementControl(solver, index, Stepping(limit=longest))
            control.sense = np.sign(stage.targets[0] or 1.0)
            step, secant = longest, control.secant(longest)
            for _ in range(PROBE_CUTS):
                if abs(secant - (shorter := control.secant(step / 4))) < 0.05 * shorter:
                    return step
                step, secant = step / 4, shorter
            break
    return longest  # Held forces have cracked it, or their tolerance hides so small a load.


def _commit(
    solver: Backend | Resumable,
    stage: int,
    control: float,
    found: Attempt,
    open_ended: bool = False,
) -> State:
    solution = solver.commit()
    return State(stage, control, found.load, found.residual, found.iterations, solution, open_ended)


def _load_control(
    solver: Backend | Resumable, index: int, stage: Stage, held: bool = True
) -> Iterator[State]:
    start = 0.0
    for end in stage.targets:
        assert end is not None
        share, step = 0.0, 1 / 8
        while share < 1:
            before, smallest = solver.u.copy(), step <= 1 / 64
            factor = start + min(share + step, 1) * (end - start)
            attempt = solver.solve(factor, SNAP_ITERATIONS if smallest else ITERATIONS)
            if attempt.converged:
                share, step = share + step, min(2 * step, 1 / 8)
                yield _commit(solver, index, factor, attempt)
            elif smallest:
                what = "held (axial) force" if stage.forces else "imposed strain and prestress"
                what = f"the {what} alone" if index == 0 and held else "a stage's loads"
                reached = start + share * (end - start)
                raise NotConverged(f"no equilibrium was found beyond {reached:.0%} of {what}")
            else:
                solver.u[:], step = before, step / 2
        start = end


class _DisplacementControl:
    """One stage. Its displacement `x` and its `load` count in the `sense` in which it now moves."""

    def __init__(self, solver: Backend | Resumable, index: int, how: Stepping) -> None:
        self.solver, self.index, self.how, self.ends = solver, index, how, how.ends
        self.last = solver.u.copy()
        self.rate = np.zeros_like(self.last)  # unknowns per x in the last smooth step
        self.sense, self.open_ended = 1.0, True
        self.x = self.load = self.peak = 0.0
        self.circles = False  # from a long search that leads nowhere new to a whole step or a drop
        self.reach = 0.0  # the largest displacement so far, either way
        self.falls, self.trough = 0, 0.0  # new lows since the load last recovered; the last one

    def states(self, stage: Stage) -> Iterator[State]:
        for target in stage.targets:
            self.open_ended, end = target is None, self.how.limit if target is None else target
            if end == self.sense * self.x:
                continue
            if reverses := self.sense * end < self.x:
                self.sense, self.x, self.load = -self.sense, -self.x, -self.load
                self.peak, self.falls, self.trough = 0.0, 0, self.load
            end *= self.sense
            if not self.reach:
                yield from self._while_linear(min(self.how.first or PROBE * end, end), end)
            elif reverses:
                self._predict(self.how.growth * self.reach)
            while self.x < end:
                growth = self.how.growth
                far = (
                    self.x * (1 + growth) if self.x >= self.reach else self.x + growth * self.reach
                )
                yield from self._advance(min(far, end))

    def secant(self, step: float) -> float:
        """The stiffness over a first step that is not committed; NaN without equilibrium."""
        self.rate = np.zeros_like(self.last)
        if self.index:
            self._predict(step)
        attempt = self._attempt(step, ITERATIONS)
        return self.sense * attempt.load / step if attempt.converged else np.nan

    def _while_linear(self, first: float, end: float) -> Iterator[State]:
        """Take long steps as long as the stiffness stays what it was."""
        if self.index:
            self._predict(first)
        yield self._accept(*self._smallest_step(first))
        stiffness = self.load / self.x
        for growth in (1.0, 0.3) if self.how.strides else ():
            while (target := self.x * (1 + growth)) < end:
                attempt = self._attempt(target, 3)
                secant = self.sense * attempt.load / target
                if not attempt.converged or abs(secant - stiffness) > 0.01 * abs(stiffness):
                    break
                if self._at_end():  # a long step would carry the load far beyond a criterion
                    break
                yield self._accept(target, attempt)

    def _predict(self, step: float) -> None:
        """Find a first guess: moving the pushed nodes alone would crack prestrained neighbours."""
        self.rate = np.zeros_like(self.last)
        for share in (1 / 64, 1 / 16, 1 / 4):
            if self._attempt(self.x + share * step, ITERATIONS).converged:
                self.rate = (self.solver.u - self.last) / (share * step)

    def _advance(self, barrier: float) -> Iterator[State]:
        """Reach `barrier` in one step or, if something gives way before it, cut the step."""
        target = barrier
        for cuts in range(STEP_CUTS):
            near_peak = self.load > 0.97 * self.peak
            lowest = (1 - SUDDEN_DROP) * self.load if near_peak else -np.inf
            attempt = self._attempt(target, ITERATIONS, lowest, damp=self.circles and cuts > 0)
            if attempt.converged and self.sense * attempt.load >= lowest and not self._at_end():
                self.circles &= cuts > 0
                yield self._accept(target, attempt)
                if target == barrier:
                    return
            else:
                barrier = target
            target = (self.x + barrier) / 2
        step = target - self.x
        while self.x < barrier - step / 2:
            yield self._accept(*self._smallest_step(self.x + step))

    def _at_end(self) -> bool:
        return bool(self.ends and self.ends(self.solver.displacement()))

    def _smallest_step(self, target: float) -> tuple[float, Attempt]:
        """Solve a step too small to cut; failing that, a shorter and three longer ones."""
        known = self.open_ended and not self.how.whole_curve  # after a fall, the capacity is
        fallen = known and self.load < 0.75 * self.peak
        in_tail = known and self.falls >= STEADY_FALLS and self.load < 0.9 * self.peak
        spent = 0
        longest = TAIL_ITERATIONS if in_tail else SNAP_ITERATIONS
        if known and self.how.is_spent and self.how.is_spent():
            longest = ITERATIONS
        tries = dict.fromkeys((1,) if fallen or in_tail else (1, 0.25, 3, 8, 24), longest)
        if self.circles and len(tries) > 1:
            tries[1] = ITERATIONS  # the shorter step gets there sooner than a long search
        for factor, iterations in tries.items():
            x = self.x + factor * (target - self.x)
            attempt = self._attempt(x, iterations, damp=self.circles)
            spent += attempt.iterations
            if attempt.converged:
                level = self.sense * attempt.load > (1 - SUDDEN_DROP) * self.load
                self.circles = level and (self.circles or spent > CIRCLING)
                return x, attempt
        reached = self.sense * self.x + 0.0
        raise NotConverged(f"no equilibrium was found beyond a displacement of {reached:.3g} mm")

    def _attempt(
        self, x: float, iterations: int, lowest: float = -np.inf, *, damp: bool = False
    ) -> Attempt:
        guess = np.multiply(self.rate, x - self.x, self.solver.u)
        guess += self.last
        lowest = lowest if self.sense > 0 else -np.inf
        return self.solver.solve(self.sense * x, iterations, lowest, damp)

    def _accept(self, x: float, attempt: Attempt) -> State:
        u, load = self.solver.u, self.sense * attempt.load
        smooth = load >= self.load - SUDDEN_DROP * abs(self.load)
        if not self.reach or (smooth and attempt.iterations <= ITERATIONS / 2):
            np.subtract(u, self.last, self.rate)
            self.rate /= x - self.x
        if load < self.trough:
            self.falls, self.trough = self.falls + 1, load
        elif not self.falls or load > (1 + RECOVERY) * self.trough:
            self.falls, self.trough = 0, load
        self.last[...], self.x, self.load = u, x, load
        self.peak, self.reach = max(self.peak, load), max(self.reach, x)
        if self._at_end():
            self.ends = None
        return _commit(self.solver, self.index, self.sense * x, attempt, self.open_ended)
