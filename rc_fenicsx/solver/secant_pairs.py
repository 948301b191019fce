"""The memory of L-BFGS, in the matrix form of Byrd, Nocedal and Schnabel."""

from collections.abc import Callable

import numpy as np

from .domain import Array, Domain


class SecantPairs:
    """Up to `memory` steps, as the rows of S, and the residual's change in each, as those of Y."""

    def __init__(self, domain: Domain, memory: int) -> None:
        self._totals = domain.totals
        self._S, self._Y = np.empty((2, memory, len(domain.node_ids) * domain.dim))
        self._curvatures = np.empty(memory)
        self._inverse = np.zeros((memory, memory))  # of the upper triangle of S Yᵀ
        self.clear()

    def clear(self) -> None:
        self.steps, self.changes = self._S[:0], self._Y[:0]

    def add(self, step: Array, change: Array) -> None:
        k = len(self.steps)
        self._S[k], self._Y[k] = step, change
        self.steps, self.changes = self._S[: k + 1], self._Y[: k + 1]
        column = self._totals(self.steps.dot(change))
        self._curvatures[k] = column[k]
        self._inverse[:k, k] = self._inverse[:k, :k].dot(column[:k]) / -column[k]
        self._inverse[k, k] = 1 / column[k]

    def solve(self, forces: Array, with_matrix: Callable[[Array], Array]) -> Array:
        """The displacements that the updated matrix gives, by one solve with the first matrix."""
        S, Y, k = self.steps, self.changes, len(self.steps)
        if not k:
            return with_matrix(forces)
        inverse = self._inverse[:k, :k]
        weights = inverse.dot(self._totals(S.dot(forces)))
        first = with_matrix(forces - weights.dot(Y))
        missing = self._curvatures[:k] * weights - self._totals(Y.dot(first))
        first += missing.dot(inverse).dot(S)
        return first
