"""The L-BFGS of `c/iteration.c`."""

from typing import Any

import numpy as np

from ...base.arrays import Array
from ..backend import Stride
from .loops import Loops, aligned_zeros, take_error


class QuasiNewton:
    """A factor and its secant pairs serve for `memory` iterations, from one solve to the next.

    `state` is the `Iteration` of `c/loops.h`, of which `fields` are some. It moves `u` in place.
    """

    def __init__(self, loops: Loops, u: Array, memory: int, **fields: Any) -> None:
        self._loops, self._memory = loops, memory
        self._steps, self._changes = aligned_zeros(2, memory, len(u) + -len(u) % 8)
        self.factorised_at = np.zeros_like(u)
        pairs = loops.struct(
            "Pairs",
            size=len(u),
            memory=memory,
            stride=self._steps.shape[1],
            steps=self._steps,
            changes=self._changes,
            inverse=np.zeros((memory, memory)),
            curvatures=np.zeros(memory),
        )
        work = ("start", "direction", "unbalanced", "residual", "previous")
        self.struct = loops.struct(
            "Iteration",
            size=len(u),
            u=u,
            pairs=pairs,
            pause=loops.in_python(lambda _: None),
            factorised_at=self.factorised_at,
            attempt=-1,
            factorised_in=-1,
            **{name: aligned_zeros(len(u)) for name in work},
            **fields,
        )
        self.state = self.struct.c
        self.forget()

    def forget(self) -> None:
        """Factorise anew at the next iteration."""
        self.state.age = self._memory

    def solve(self, max_iterations: int, lowest_load: float, stride: Stride) -> bool:
        """Whether `u` has converged."""
        if self._loops.lib.equilibrate(self.state, max_iterations, lowest_load, *stride):
            return True
        self.raise_if_interrupted()
        self.forget()
        return False

    def refactorise(self) -> None:
        self._loops.lib.refactorise(self.state)
        self.raise_if_interrupted()

    def is_stale(self) -> bool:
        return bool(self.state.age >= self._memory)

    def inverse_times(self, forces: Array) -> Array:
        moved = forces.copy()
        self._loops.lib.apply_inverse(self.state, self._loops.ffi.from_buffer("double[]", moved))
        self.raise_if_interrupted()
        return moved

    def out_of_balance(self) -> float:
        """The norm of the out-of-balance forces at `u`."""
        self._loops.lib.measure_balance(self.state)
        self.raise_if_interrupted()
        return float(self.state.imbalance)

    def pairs(self) -> tuple[Array, Array]:
        """The steps since the factorisation, and the residual's change in each."""
        count, size = self.state.pairs.count, self.state.size
        return self._steps[:count, :size], self._changes[:count, :size]

    def remember(self, step: Array, change: Array) -> None:
        if (count := self.state.pairs.count) < self._memory:
            self._steps[count, : len(step)], self._changes[count, : len(step)] = step, change
            self._loops.lib.remember(self.state)
            self.raise_if_interrupted()

    def raise_if_interrupted(self) -> None:
        if self.state.interrupted:
            self.state.interrupted = False
            self.forget()
            raise take_error()
