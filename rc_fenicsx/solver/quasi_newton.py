"""L-BFGS started from a factorised matrix, as a Python SNES type.

PETSc's own `qn` keeps its secant pairs from one solve to the next, which moves the held nodes,
and its line searches follow a softening branch to infinity. This one only ever goes downhill.
"""

import numpy as np
from petsc4py import PETSc

from .domain import Array, Domain
from .secant_pairs import SecantPairs

# A line search ends once the slope is down to this share of the first.
SLACK = 0.8
SEARCHES = 6
# No iteration moves a node by more than this share of the largest displacement.
REACH = 0.25


class QuasiNewton:
    """A matrix and its secant pairs serve for `memory` iterations, from one solve to the next."""

    def __init__(self, domain: Domain, memory: int) -> None:
        self._total, self._largest, self._memory = domain.total, domain.largest, memory
        self.pairs = SecantPairs(domain, memory)
        self.forget()

    def forget(self) -> None:
        """Factorise anew at the next iteration."""
        self._age = self._memory

    def solve(self, snes: PETSc.SNES, _rhs: PETSc.Vec, x: PETSc.Vec) -> None:
        self._snes, self._x, self._f = snes, x, snes.getFunction()[0]
        self._ksp, self._work = snes.getKSP(), [x.duplicate(), x.duplicate()]
        try:
            self._iterate()
        finally:
            for vector in self._work:
                vector.destroy()
            del self._snes, self._ksp, self._x, self._f, self._work

    def _iterate(self) -> None:
        snes, iteration = self._snes, 0
        u = self._x.array_r.copy()
        residual = self._residual(u)
        while True:
            snes.setIterationNumber(iteration)
            norm = self._dot(residual, residual) ** 0.5
            if reason := snes.callConvergenceTest(iteration, 0.0, 0.0, norm):
                snes.setConvergedReason(reason)
                return
            if self._age >= self._memory:
                A = snes.getJacobian()[0]
                snes.computeJacobian(self._x, A)
                self._ksp.setOperators(A)
                self.pairs.clear()
                self._age = 0
            step, new = self._search(u, residual, self._direction(residual))
            change = new - residual
            curvature = self._dot(step, change)
            if curvature > 1e-3 * abs(self._dot(step, residual)):
                self.pairs.add(step, change)
            u, residual, iteration = u + step, new, iteration + 1
            self._age += 1

    def _direction(self, residual: Array) -> Array:
        return self.pairs.solve(-residual, self._with_factor)

    def _with_factor(self, forces: Array) -> Array:
        rhs, solution = self._work
        rhs.array_w[:] = forces
        self._ksp.solve(rhs, solution)
        return solution.array_r.copy()

    def _search(self, u: Array, residual: Array, direction: Array) -> tuple[Array, Array]:
        """The step along `direction` to where the slope has flattened, and the residual there."""
        first = self._dot(direction, residual)
        size, length = self._reach(u), self._reach(direction)
        furthest = REACH * size / length if size and length else np.inf
        short, long = (0.0, first), None
        scale = min(1.0, furthest)
        for _ in range(SEARCHES):
            step = scale * direction
            new = self._residual(u + step)
            slope = self._dot(direction, new)
            if not abs(slope) > SLACK * abs(first):
                break
            if slope > 0:
                long = (scale, slope)
            else:
                short = (scale, slope)
            if long is not None:
                share = short[1] / (short[1] - long[1])
                scale = short[0] + (long[0] - short[0]) * min(max(share, 0.1), 0.9)
            elif scale < furthest:
                scale = min(3 * scale, furthest)
            else:
                break
        return step, new

    def _residual(self, u: Array) -> Array:
        self._x.array_w[:] = u
        self._snes.computeFunction(self._x, self._f)
        return self._f.array_r.copy()

    def _dot(self, a: Array, b: Array) -> float:
        return self._total(a.dot(b))

    def _reach(self, v: Array) -> float:
        sizes = np.abs(v)
        return self._largest(sizes[sizes.argmax()] if len(v) else 0.0)  # twice as fast as `max`
