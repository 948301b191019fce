"""The cells along a cantilever's axis, which has a hinge at its base."""

import math

# Cells in a hinge as long as the cells above it.
_HINGE_CELLS = 24


def cell_counts(*, length: float, hinge: float, size: float) -> tuple[int, int]:
    """Cells within the hinge, where the sections differ most, and above it."""
    within = max(2, math.ceil(_HINGE_CELLS * math.sqrt(hinge / size)))
    return within, math.ceil((length - hinge) / size)
