"""Taking the numbers out of a law, so that it compiles once for all their values."""

import copy
from collections.abc import Callable
from dataclasses import fields, is_dataclass
from itertools import count
from numbers import Real
from typing import Any

from numpy.typing import ArrayLike

from ..base.arrays import Array
from ..laws.base import Expr


class Field:
    """A number that varies over a structure's mesh, and is constant in each cell.

    `values` has one for each cell of the mesh, or is a function that is given the cells' centres
    as rows of coordinates.
    """

    def __init__(self, values: ArrayLike | Callable[[Array], ArrayLike]) -> None:
        self.values = values

    def __repr__(self) -> str:
        return "Field(...)"


def split[T](law: T) -> tuple[T, list[Any]]:
    """The law with every number zero, which serves as a cache key, and the numbers in order."""
    values: list[float | Field] = []

    def take(number: float | Field) -> float:
        values.append(number if isinstance(number, Field) else float(number))
        return 0.0

    return _map_numbers(law, take), values


def with_symbols[T](law: T, vector: Expr) -> T:
    """The law with its numbers replaced, in the order of `split`, by the vector's components."""
    index = count()
    return _map_numbers(law, lambda _: vector[next(index)])


def kinds_in(value: Any) -> set[type]:
    """The classes of a law and of all its parts, numbers and words aside."""
    if isinstance(value, tuple | list):
        return {kind for item in value for kind in kinds_in(item)}
    if is_dataclass(value) and not isinstance(value, type):
        return {type(value)} | kinds_in([getattr(value, field.name) for field in fields(value)])
    return set() if value is None or isinstance(value, Real | str) else {type(value)}


def _map_numbers(value: Any, convert: Callable[[Any], Any]) -> Any:
    if isinstance(value, Real | Field) and not isinstance(value, bool):
        return convert(value)
    if isinstance(value, tuple | list):
        return tuple(_map_numbers(item, convert) for item in value)
    if is_dataclass(value) and not isinstance(value, type):
        # A copy, not `replace`: checks in a law's __post_init__ are meant for real numbers.
        mapped = copy.copy(value)
        for field in fields(value):
            object.__setattr__(
                mapped, field.name, _map_numbers(getattr(value, field.name), convert)
            )
        return mapped
    return value
