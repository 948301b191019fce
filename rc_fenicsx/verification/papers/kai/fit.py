"""The regressions by which Kai, Higai and Saito turned their analyses into a formula."""

from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray

from ....formulas.perimeter import control_perimeter, loaded_perimeter
from ....formulas.working import Working
from ....members import Slab

# Another program's analysis, whose jump angle and crack-shear law are not published.
TO_KAI = 0.15
DISTANCES = (0.0, 0.5, 1.0, 1.5, 2.0, 2.5, 3.0)  # of a control perimeter from the plate, over d


def power_law(
    values: Sequence[float], *variables: Sequence[float]
) -> tuple[list[float], NDArray[np.float64]]:
    """The exponents of values = α Π variable^exponent, and each value over its fit.

    Least squares on the logarithms. One NaN, as from a failed run, makes everything NaN.
    """
    design = np.column_stack([np.ones(len(values)), *map(np.log, variables)])
    solution = np.linalg.pinv(design) @ np.log(values)
    return solution[1:].tolist(), np.exp(np.log(values) - design @ solution)


def material_exponents(slabs: Sequence[Slab], loads: Sequence[float]) -> tuple[float, float, float]:
    """β and γ of load = α fc^β ρ^γ, and the coefficient of variation about that fit."""
    (beta, gamma), ratios = power_law(loads, [s.fc for s in slabs], [s.ratios[0] for s in slabs])
    return beta, gamma, float(ratios.std() / ratios.mean())


def scatter_by_perimeter(slabs: Sequence[Slab], loads: Sequence[float]) -> list[float]:
    """For each of `DISTANCES`, the scatter about one fit of the stress on that perimeter."""

    def stress(slab: Slab, V: float, distance: float) -> float:
        w = Working()
        u = loaded_perimeter(w, slab.column, slab.c1, slab.c2)
        return V / (control_perimeter(w, u, distance * slab.d, np.inf) * slab.d)

    pairs = list(zip(slabs, loads, strict=True))
    return [material_exponents(slabs, [stress(*pair, k) for pair in pairs])[2] for k in DISTANCES]


def best_distance(scatter: Sequence[float]) -> float:
    return DISTANCES[int(np.argmin(scatter))] if np.isfinite(scatter).all() else np.nan
