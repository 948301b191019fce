"""The outputs that the stepper and the reports know by name. A law may give any, or none.

- `crack_width` (mm) and `crack_normal` (a unit vector) of the widest crack;
- `compression` (MPa, a magnitude) and `strut_direction` (a unit vector);
- `cracking`, `crushing` and `yield`: a strain over that at which this begins;
- `brittleness`: above 1, the cell softens and is too large for its fracture energy.
"""

from collections.abc import Mapping

import ufl

from .base import Expr

# A direction is taken from the point at which its magnitude is largest.
_MAGNITUDE_OF = {"crack_normal": "crack_width", "strut_direction": "compression"}


def flattened(outputs: Mapping[str, Expr]) -> tuple[list[Expr], dict[str, range]]:
    """All components in a row, and the places of each output among them."""
    values: list[Expr] = []
    places = {}
    for name, output in outputs.items():
        components = list(output) if ufl.as_ufl(output).ufl_shape else [output]
        places[name] = range(len(values), len(values) + len(components))
        values += components
    return values, places


def judged_by(places: Mapping[str, range]) -> list[int]:
    """For each component, the one whose largest magnitude picks the point that a cell reports."""
    return [
        places.get(_MAGNITUDE_OF.get(name, name), own).start
        for name, own in places.items()
        for _ in own
    ]


class Columns:
    """Of the table of all cells' outputs. Regions share those of an output that they all report."""

    def __init__(self) -> None:
        self._of: dict[str, range] = {}
        self.count = 0

    def add(self, places: Mapping[str, range], region: str) -> list[int]:
        """The column of each component. Steel's `yield` is reported under its region's name."""
        found: list[int] = []
        for output, own in places.items():
            name = f"yield_{region}" if output == "yield" else output
            if name not in self._of:
                self._of[name], self.count = (
                    range(self.count, self.count + len(own)),
                    self.count + len(own),
                )
            if len(self._of[name]) != len(own):
                sizes = f"{len(self._of[name])} and {len(own)}"
                raise ValueError(f"Two laws report {name!r}, with {sizes} components.")
            found += self._of[name]
        return found

    def views(self) -> dict[str, int | slice]:
        return {
            name: place.start if len(place) == 1 else slice(place.start, place.stop)
            for name, place in self._of.items()
        }
