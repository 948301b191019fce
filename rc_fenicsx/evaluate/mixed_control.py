"""The strains that give imposed stresses, at one material point of several laws."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from ..base.arrays import Array
from ..laws.tensors import voigt_pairs
from .point import MaterialPoint

_TOLERANCE = 1e-8  # of the largest stress in any of the laws
_ITERATIONS, _SEARCHES = 300, 40
# A move may change the strain by a quarter, or by this much: more could step over a peak.
_SHORT_MOVE = 2e-5


@dataclass(frozen=True)
class _Trial:
    """The excess and the tangents are those of the components with an imposed stress."""

    strain: Array
    excess: Array
    exact: Array
    floored: Array
    scale: float


class MixedControl:
    """`stresses` are by Voigt index. The other components keep their strains."""

    def __init__(self, points: Sequence[MaterialPoint], stresses: dict[int, float]) -> None:
        self._points, self._free = points, list(stresses)
        self._target = np.array(list(stresses.values()))

    def balance(self, guess: Array) -> Array | None:
        """The strain of the nearest stable equilibrium, or None if there is none."""
        trial = self._try(guess, np.zeros(len(self._free)))
        tolerance = _TOLERANCE * trial.scale
        for _ in range(_ITERATIONS):
            if np.abs(trial.excess).max() <= max(tolerance, _TOLERANCE * trial.scale):
                return trial.strain
            if not np.isfinite(trial.excess).all() or np.abs(trial.strain - guess).max() > 1:
                break
            margin = trial.exact + trial.exact.T - 1e-6 * trial.floored
            stable = np.isfinite(margin).all() and np.linalg.eigvalsh(margin)[0] > 0
            move = -np.linalg.lstsq(trial.exact if stable else trial.floored, trial.excess)[0]
            if not move.any():
                break
            trial = self._downhill(trial, move)
        return None

    def _downhill(self, start: _Trial, move: Array) -> _Trial:
        longest = max(np.abs(start.strain).max() / 4, _SHORT_MOVE) / np.abs(move).max()
        low, high, share, steepness = 0.0, np.inf, min(1.0, longest), -start.excess @ move
        for _ in range(_SEARCHES):
            trial = self._try(start.strain, share * move)
            slope = trial.excess @ move
            if slope < 0 and (-slope <= steepness / 2 or share == longest):
                break
            # Without stiffness, it has run on into an open crack, where any strain would do.
            if 0 <= slope <= steepness / 2 and share * move @ trial.exact @ move > steepness / 10:
                break
            low, high = (share, high) if slope < 0 else (low, share)
            share = min(2 * share, (low + high) / 2, longest)
        return trial

    def _try(self, start: Array, move: Array) -> _Trial:
        components = tuple(np.array(voigt_pairs(len(start)))[self._free].T)
        change = np.zeros_like(start)
        change[components] = move
        strain = start + (change + change.T) / 2
        answers = [point(strain) for point in self._points]
        stress, exact, floored = (
            np.sum([answer[name] for answer in answers], axis=0)
            for name in ("stress", "tangent", "floored_tangent")
        )
        # A broken point has no stress to compare with, but its floored tangent is never zero.
        least = floored.diagonal().min() * np.abs(strain).max()
        scale = max(least, *(np.abs(answer["stress"]).max() for answer in answers))
        free = np.ix_(self._free, self._free)
        return _Trial(strain, stress[components] - self._target, exact[free], floored[free], scale)
