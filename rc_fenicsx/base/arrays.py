"""The two kinds of array that the package passes round, and their union."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

type Array = NDArray[np.float64]
type Indices = NDArray[np.int64]


def distinct(*arrays: NDArray[Any]) -> NDArray[Any]:
    """Their values in order, each once. Without the counts, NumPy would import `numpy.ma`."""
    return np.unique(np.concatenate(arrays), return_counts=True)[0]
