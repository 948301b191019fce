"""What a stage prescribes: a push, a load factor, or a displacement that sets the load factor."""

from collections.abc import Callable

import numpy as np

from ..base.arrays import Array, Indices
from ..base.errors import InputError
from .loading import Stage
from .ranks import Ranks, total


class Control:
    """A load factor on `pattern`, whose size is `size` in N. Vectors are this rank's own part."""

    pushed: Indices = np.zeros(0, np.int64)
    test: Array | None = None  # the load factor leaves no force that works on this motion

    def __init__(self, comm: Ranks, start: Array, pattern: Array, size: float) -> None:
        self._comm, self._start = comm, start.copy()
        self.pattern, self.size, self.factor = pattern, size, 0.0

    def impose(self, target: float, u: Array) -> None:
        self.factor = target

    def prepare(self, u: Array, free: Array, substitute: Callable[[Array], Array]) -> None:
        """Before an attempt. `substitute` solves with the last stiffness; `free` is 0 or 1."""

    def constrain(self, u: Array) -> None:
        """Move a trial displacement onto the target."""

    def balance(self, unbalanced: Array) -> None:
        """Given the internal forces less the held loads."""

    def adopt(self, load: float) -> None:
        """In the place of an attempt, whose load a checkpoint knows."""

    def load(self, unbalanced: Array) -> float:
        return self.factor * self.size

    def readings(self, u: Array) -> dict[str, float]:
        """The deflection is the one whose product with the load is the pattern's work."""
        if not self.size:
            return {"deflection": 0.0}
        deflection = self._dot(self.pattern, u - self._start) / self.size
        return {"deflection": deflection, "load_factor": self.factor}

    def _dot(self, a: Array, b: Array) -> float:
        return float(total(self._comm, a @ b))


class PushControl(Control):
    def __init__(self, comm: Ranks, start: Array, pushed: Indices, sign: int) -> None:
        super().__init__(comm, start, np.zeros_like(start), 0.0)
        self.pushed, self._sign, self._origin = pushed, sign, start[pushed]

    def impose(self, target: float, u: Array) -> None:
        u[self.pushed] = self._origin + target * self._sign

    def load(self, unbalanced: Array) -> float:
        return self._sign * float(total(self._comm, unbalanced[self.pushed].sum()))

    def readings(self, u: Array) -> dict[str, float]:
        return {}


class PathControl(Control):
    """Indirect displacement control, after de Borst: `weights` · u is prescribed.

    The extra unknown and the extra equation are eliminated, so that any SNES serves. With K the
    stiffness, f the pattern and c the weights, u moves along K⁻¹ f until it meets the target, and
    the load factor leaves no force that works on K⁻¹ c.
    """

    def __init__(
        self, comm: Ranks, start: Array, pattern: Array, size: float, weights: Array | None
    ) -> None:
        super().__init__(comm, start, pattern, size)
        self._own_displacement = weights is None
        self._weights = pattern / size if weights is None else weights

    def impose(self, target: float, u: Array) -> None:
        self._target = self._dot(self._weights, self._start) + target

    def prepare(self, u: Array, free: Array, substitute: Callable[[Array], Array]) -> None:
        self.test = mode = substitute(free * self.pattern)
        if not self._own_displacement:
            self.test = substitute(free * self._weights)
        moved, scale = self._dot(self._weights, mode), self._dot(abs(self._weights), abs(mode))
        if np.isfinite(scale) and not abs(moved) > 1e-12 * scale:
            raise InputError("The stage's forces do not change its control displacement.")
        self._mode = mode / moved
        self.constrain(u)

    def constrain(self, u: Array) -> None:
        u += (self._target - self._dot(self._weights, u)) * self._mode

    def balance(self, unbalanced: Array) -> None:
        if self.test is not None:
            self.factor = self._dot(self.test, unbalanced) / self._dot(self.test, self.pattern)

    def adopt(self, load: float) -> None:
        self.factor, self.test = load / self.size, None


def force_control(
    stage: Stage, comm: Ranks, start: Array, pattern: Array, size: float, weights: Array | None
) -> Control:
    """Of a stage without a push. `weights` are those of its `control`."""
    if stage.steps_the_load:
        return Control(comm, start, pattern, size)
    if not size:
        raise InputError("The loads of a stage are zero, so it has no force to raise.")
    return PathControl(comm, start, pattern, size, weights)
