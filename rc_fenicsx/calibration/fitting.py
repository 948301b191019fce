"""The rounds of a fit: sensitivities from analyses, then each fold's constants from those."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass

import numpy as np

from ..base.arrays import Array
from ..base.errors import InputError
from ..models import Constant
from .specimens import Specimen
from .surrogate import TRUST, Surrogate, filled
from .trials import Trials

STEP = math.log(1.2)  # far above the 1 to 2 % by which a capacity jumps about
_DIGITS = 4

type Values = dict[str, float]


@dataclass(frozen=True)
class Fit:
    """`free` are the constants to fit, and `held` the values of the others."""

    free: Mapping[str, Constant]
    held: Mapping[str, float]
    sample: Sequence[Specimen]
    groups: Sequence[str]  # this and the next: of each test in the sample
    folds: Sequence[int]

    def run(self, trials: Trials, *, folds: int, rounds: int) -> tuple[list[Values], list[str]]:
        """The constants without each fold's series, then those from all series; and warnings."""
        start, low, high = (self._logs(key) for key in ("value", "low", "high"))
        points, warnings = [start] * (folds + 1), []
        for number in range(1, rounds + 1):
            surrogate = self._linearise(trials, points[-1], f"Round {number} of {rounds}")
            left_out = np.array(self.folds)
            points = [
                surrogate.best(left_out != fold, start=start, last=last, low=low, high=high)
                for fold, last in enumerate(points)
            ]
            warnings = [
                f"The constant {name} moves no capacity in the sample, so the tests cannot fit it."
                for name, slopes in zip(self.free, surrogate.slopes.T, strict=True)
                if np.abs(slopes).max() < 1e-6
            ]
        if rounds:
            warnings += self._unsettled(points[-1], rounds)
        return [self._values(point) for point in points], warnings

    def _linearise(self, trials: Trials, at: Array, stage: str) -> Surrogate:
        centre = self._values(at)
        # Half of the tests step up and half down, so that curvature and noise cancel in the mean.
        moves = [
            (index, name, self._moved(name, centre[name], up=index % 2 == 0))
            for index in range(len(self.sample))
            for name in self.free
        ]
        pairs = [(specimen, centre) for specimen in self.sample]
        pairs += [(self.sample[index], centre | {name: value}) for index, name, value in moves]
        found = trials.analyse(stage, pairs)
        usual, moved = found[: len(self.sample)], found[len(self.sample) :]
        if not any(trial.ok for trial in usual):
            raise InputError(
                f"No analysis found a capacity. The first: {usual[0].outcome['message']}"
            )
        slopes = [
            math.log(trial.capacity / usual[index].capacity) / math.log(value / centre[name])
            if trial.ok and usual[index].ok
            else math.nan
            for trial, (index, name, value) in zip(moved, moves, strict=True)
        ]
        return Surrogate(
            at=np.log([centre[name] for name in self.free]),
            errors=np.log([trial.ratio for trial in usual]),
            slopes=filled(np.reshape(slopes, (len(usual), -1)), self.groups),
            ok=np.array([trial.ok for trial in usual]),
            groups=self.groups,
        )

    def _moved(self, name: str, value: float, *, up: bool) -> float:
        """A step away, or as far as the bounds allow in the direction with more room."""
        constant = self.free[name]
        above, below = math.log(constant.high / value), math.log(value / constant.low)
        if (above if up else below) < STEP:
            up = above > below
        return min(max(value * math.exp(STEP if up else -STEP), constant.low), constant.high)

    def _unsettled(self, point: Array, rounds: int) -> list[str]:
        warnings = []
        for name, value in self._values(point).items():
            if constant := self.free.get(name):
                if value in (constant.low, constant.high):
                    warnings.append(f"The constant {name} ended at its bound, {value:g}.")
                elif abs(math.log(value / constant.value)) > 0.999 * rounds * TRUST:
                    warnings.append(f"The constant {name} is still moving: give more --rounds.")
        return warnings

    def _logs(self, key: str) -> Array:
        return np.log([getattr(constant, key) for constant in self.free.values()])

    def _values(self, point: Array) -> Values:
        """Rounded, so that a resumed run asks for the same analyses on any machine."""
        values = dict(self.held)
        for (name, constant), log in zip(self.free.items(), point, strict=True):
            unmoved = abs(log - math.log(constant.value)) < 1e-5
            value = constant.value if unmoved else float(f"{math.exp(log):.{_DIGITS}g}")
            values[name] = min(max(value, constant.low), constant.high)
        return values
