"""Refusing numbers that a section cannot use."""

import math
from numbers import Real

from ..base.errors import InputError


def require_finite(**values: object) -> None:
    """Refuse whatever is not a finite number."""
    for key, value in values.items():
        if not isinstance(value, Real) or not math.isfinite(value):
            raise InputError(f"{key} = {value!r}: expected a finite number.", key=key)


def require_positive(**values: float) -> None:
    """Refuse whatever is not a finite number above zero."""
    require_finite(**values)
    for key, value in values.items():
        if value <= 0:
            raise InputError(f"{key} = {value:g}: expected a number above zero.", key=key)
