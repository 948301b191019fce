"""A hollow column's axes and bars. y runs along h and z along b."""

import math

import numpy as np

from ...base.arrays import Array
from .member import HollowColumn


def bar_places(column: HollowColumn) -> list[tuple[float, float]]:
    """(y, z) of bars 1 to 4, anticlockwise from the one that a load at 45° pulls most."""
    y, z = column.h / 2 - column.cover, column.b / 2 - column.cover
    return [(-y, -z), (y, -z), (y, z), (-y, z)]


def turn_to_load(column: HollowColumn) -> Array:
    """The rotation from (along h, along b, up) to the solid's axes, whose first is the load's."""
    cos, sin = math.cos(math.radians(column.angle)), math.sin(math.radians(column.angle))
    return np.array([[cos, sin, 0], [-sin, cos, 0], [0, 0, 1]])
