"""Reading a load path: whether the member has failed, and what happened on the way."""

from dataclasses import dataclass, field
from itertools import pairwise

import numpy as np

from .result import RECOVERED, Result, Step

# The member has failed once it carries less than this share of its peak and does not recover.
FAILED_BELOW = 0.75
# From below this share it never does, and further steps are slow.
COLLAPSED_BELOW = 0.5
# A lesser fall is enough when the path can go no further.
FALLEN_BELOW = 0.9
# A fall by this share, from which the member recovers, marks a first peak.
FIRST_DROP = 0.05
# Below this share of the peak, the load has dropped as a failure criterion was met.
SPLIT_DROP = 0.97
# The drop at the first flexural cracks is over by this multiple of the cracking displacement.
CRACKING_PHASE = 4.0
# Up to this multiple of its lowest, a fallen load is not yet recovering.
_WAVER = 1.01


@dataclass
class LoadPath:
    """Displacement and load of each converged step."""

    displacement: list[float] = field(default_factory=list)
    load: list[float] = field(default_factory=list)
    at_cracking: float = 0.0
    cracking_phase: float = 0.0  # displacement before which no fall counts
    least_displacement: float = 0.0  # to go on for after a fall, unless the concrete has crushed
    least_load: float = 0.0  # up to which a peak is lost in the tolerance on held loads
    crushed: bool = False
    split: int | None = None  # the first step at which a failure criterion is met

    @property
    def peak(self) -> int:
        return self.load.index(max(self.load))

    @property
    def capacity(self) -> int:
        """The step of the largest load that counts."""
        return self.peak if self.split is None else int(np.argmax(self.load[: self.split + 1]))

    @property
    def _cracking_ends(self) -> float:
        return max(self.cracking_phase, CRACKING_PHASE * self.at_cracking)

    def has_failed(self) -> bool:
        """Far below the peak and still falling, or long past the peak without regaining it."""
        # If the criterion was met under a rising load, the curve goes on to show the fall.
        if self.split is not None and self.load[self.split] < SPLIT_DROP * self.load[self.capacity]:
            return True
        if not self.has_fallen() or (
            self.displacement[-1] < self.least_displacement and not self.crushed
        ):
            return False
        if self.load[-1] < COLLAPSED_BELOW * self.load[self.peak] and self.crushed:
            return True
        beyond = self.displacement[-1] / self.displacement[self.peak]
        if self.load[-1] >= FAILED_BELOW * self.load[self.peak]:
            return beyond > 3 and self.load[-1] < self.load[-2]
        return len(self.load) > self.peak + 2 and (self.load[-1] < self.load[-2] or beyond > 3)

    def has_fallen(self) -> bool:
        # Under axial compression a member cracks late, and can crush within the cracking phase.
        counts = self.crushed or self.displacement[-1] > self._cracking_ends
        peak = max(self.load)
        return counts and peak > self.least_load and self.load[-1] < FALLEN_BELOW * peak

    def has_levelled(self) -> bool:
        """Whether the second half of the displacement added less than 2 % to the largest load."""
        early = np.searchsorted(self.displacement, self.displacement[-1] / 2, side="right")
        return bool(self.load[self.peak] <= 1.02 * max(self.load[:early]) > 0)

    def has_turned(self) -> bool:
        """Whether the concrete has crushed, and the load has been going down for some steps.

        The last short steps before a stall may waver, so a clear fall need not be steady.
        """
        last, since_peak = self.load[-4:], self.load[self.peak :]
        if not (self.crushed and len(last) == 4):
            return False
        stays_low = max(last) < min((1 - FIRST_DROP) * since_peak[0], _WAVER * min(since_peak))
        return stays_low or all(a > b for a, b in pairwise(last))

    def after_peak(self, peak: int) -> int:
        """The first step well below a peak or, if there is none, the last."""
        fallen = np.flatnonzero(np.array(self.load[peak:]) < FALLEN_BELOW * self.load[peak])
        return peak + int(fallen[0]) if len(fallen) else len(self.load) - 1

    def first_peak(self, kept: float = 1 - FIRST_DROP) -> int | None:
        """The step before the first drop below the share `kept`, those at first cracking aside."""
        top = 0
        for step, load in enumerate(self.load):
            if load > self.load[top]:
                top = step
            elif load < kept * self.load[top] and self.displacement[top] > self._cracking_ends:
                return top
        return None

    def survived_failure(self) -> int | None:
        """An earlier peak, from which the load fell so far that the path could have ended there."""
        top = self.first_peak(FAILED_BELOW)
        return top if top is not None and top < self.capacity else None

    def decisive_peak(self) -> int:
        """The peak whose mechanism names the failure: the first, if what follows adds little."""
        first = self.first_peak()
        if first is not None and self.load[first] > FALLEN_BELOW * self.load[self.capacity]:
            return min(first, self.capacity)
        return self.capacity


def recovery_warning(earlier_peak: float) -> str:
    return (
        f"{RECOVERED}: the load had fallen by over {100 * (1 - FAILED_BELOW):.0f} % from "
        f"{abs(earlier_peak):.4g} kN. Rounding can decide whether an analysis finds such a "
        "recovery, so do not rely on the higher load."
    )


def conclude(result: Result, peak: Step, *, failed: bool, stop: str, end: str) -> None:
    """Give the result its status, and its capacity or else its lower bound.

    `stop` is what ended the path early, if anything did, and `end` says where it ended otherwise.
    """
    if failed:
        result.status, result.V_fe, result.deflection = "ok", peak.V, peak.deflection
        if stop:
            result.warnings.append(f"The curve ends early, after the failure: {stop}.")
        return
    result.status, result.V_lower_bound = "not_converged" if stop else "no_peak", peak.V
    cause = stop or f"the load was still rising at {end}"
    result.message = f"No capacity: {cause}. The largest converged load was {peak.V:.4g} kN."
