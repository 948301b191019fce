"""Log capacity as a linear function of the log constants, and the best constants on it."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray
from scipy.optimize import least_squares

from ..base.arrays import Array

TRUST = math.log(1.5)  # how far a round may move a constant
PULL = 0.05  # moving a constant by 10 % costs as much as a log error of 0.5 % in every test
SAFE_MEAN = 0.98  # of test/FE; a family's mean is no surer than this from a few dozen tests
SAFETY = 5.0  # a mean 1 % below that costs as much as a log error of 5 % in its whole group

type Mask = NDArray[np.bool_]


@dataclass(frozen=True)
class Surrogate:
    """One entry, or row, for each test of the sample."""

    at: Array  # the log constants of the analyses
    errors: Array  # log test/FE there
    slopes: Array  # of log FE, by each log constant
    ok: Mask  # whether that analysis found a capacity
    groups: Sequence[str]

    def best(self, used: Mask, *, start: Array, last: Array, low: Array, high: Array) -> Array:
        """The log constants for the `used` tests, within reach of the `last` ones."""
        names = np.array(self.groups)
        groups = [used & (names == name) for name in dict.fromkeys(names[used])]
        if not groups:
            return last

        def residuals(x: Array) -> Array:
            errors = self.errors - self.slopes @ (x - self.at)
            misfits = [errors[rows] / math.sqrt(rows.sum()) for rows in groups]
            # A failed run's low load must not make its group look safe.
            means = [
                np.exp(errors[rows & self.ok]).mean() for rows in groups if self.ok[rows].any()
            ]
            unsafe = SAFETY * np.minimum(np.log(means) - math.log(SAFE_MEAN), 0)
            averaged = np.concatenate([*misfits, unsafe]) / math.sqrt(len(groups))
            return np.concatenate([averaged, PULL * (x - start)])

        bounds = np.maximum(low, last - TRUST), np.minimum(high, last + TRUST)
        # SciPy would take its first trust radius from the start's distance to zero.
        middle = (bounds[0] + bounds[1]) / 2
        found = least_squares(
            lambda step: residuals(middle + step),
            np.zeros_like(middle),
            bounds=(bounds[0] - middle, bounds[1] - middle),
            gtol=1e-12,
        )
        return np.asarray(middle + found.x)


def filled(slopes: Array, groups: Sequence[str]) -> Array:
    """A slope that a failed run left unknown, as NaN, becomes the median of its group."""
    slopes, names = slopes.copy(), np.array(groups)
    for name in set(groups):
        for column in slopes.T:
            known = column[(names == name) & ~np.isnan(column)]
            column[(names == name) & np.isnan(column)] = np.median(known) if len(known) else 0.0
    return slopes
