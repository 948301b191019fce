"""Reading a load path: whether the member has failed, and what happened on the way."""

from dataclasses import dataclass, field

import numpy as np

# The member has failed once it carries less than this share of its peak and does not recover.
FAILED_BELOW = 0.75
# From below this share it never does, and further steps are slow.
COLLAPSED_BELOW = 0.5
# A lesser fall is enough when the path can go no further.
FALLEN_BELOW = 0.9
# A fall by this share, from which the member recovers, marks a first peak.
FIRST_DROP = 0.05
# Below this share of the peak, the load has dropped as the inclined crack opened.
SPLIT_DROP = 0.97
# The drop at the first flexural cracks is over by this multiple of the cracking travel.
CRACKING_PHASE = 4.0


@dataclass
class LoadPath:
    """Travel and load of each converged step."""

    travel: list[float] = field(default_factory=list)
    load: list[float] = field(default_factory=list)
    cracking_travel: float = 0.0
    settling: float = 0.0  # travel before which no fall counts
    least_travel: float = 0.0  # to go on for after a fall, unless the concrete has crushed
    crushed: bool = False
    split: int | None = None  # the first step with an inclined crack open beyond its limit

    @property
    def peak(self) -> int:
        return self.load.index(max(self.load))

    @property
    def capacity(self) -> int:
        """The step of the largest load that counts."""
        return self.peak if self.split is None else int(np.argmax(self.load[: self.split + 1]))

    @property
    def _settled(self) -> float:
        return max(self.settling, CRACKING_PHASE * self.cracking_travel)

    def has_failed(self) -> bool:
        """Far below the peak and still falling, or long past the peak without regaining it."""
        # If the crack passed its limit under a rising load, the curve goes on to show the fall.
        if self.split is not None and self.load[self.split] < SPLIT_DROP * self.load[self.capacity]:
            return True
        if not self.has_fallen() or (self.travel[-1] < self.least_travel and not self.crushed):
            return False
        if self.load[-1] < COLLAPSED_BELOW * self.load[self.peak] and self.crushed:
            return True
        beyond = self.travel[-1] / self.travel[self.peak]
        if self.load[-1] >= FAILED_BELOW * self.load[self.peak]:
            return beyond > 3 and self.load[-1] < self.load[-2]
        return len(self.load) > self.peak + 2 and (self.load[-1] < self.load[-2] or beyond > 3)

    def has_fallen(self) -> bool:
        # Under axial compression a member cracks late, and can crush within the cracking phase.
        counts = self.crushed or self.travel[-1] > self._settled
        return counts and self.load[-1] < FALLEN_BELOW * self.load[self.peak]

    def has_levelled(self) -> bool:
        """Whether the second half of the travel added less than 2 % to the largest load."""
        early = np.searchsorted(self.travel, self.travel[-1] / 2, side="right")
        return bool(self.load[self.peak] <= 1.02 * max(self.load[:early]) > 0)

    def after_peak(self, peak: int) -> int:
        """The first step well below a peak or, if there is none, the last."""
        fallen = np.flatnonzero(np.array(self.load[peak:]) < FALLEN_BELOW * self.load[peak])
        return peak + int(fallen[0]) if len(fallen) else len(self.load) - 1

    def first_peak(self) -> int | None:
        """The step before the first clear drop, those at first cracking aside."""
        top = 0
        for step, load in enumerate(self.load):
            if load > self.load[top]:
                top = step
            elif load < (1 - FIRST_DROP) * self.load[top] and self.travel[top] > self._settled:
                return top
        return None

    def decisive_peak(self) -> int:
        """The peak whose mechanism names the failure: the first, if what follows adds little."""
        first = self.first_peak()
        if first is not None and self.load[first] > FALLEN_BELOW * self.load[self.capacity]:
            return min(first, self.capacity)
        return self.capacity
