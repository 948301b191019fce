"""The keys of a structure's supports, gauges and stages."""

import re

from ...base.errors import InputError
from ...schema.keys import Flag, Text, field, quantity
from ...schema.member import FORCE
from .keys import FAILURE, Axes, Direction, Table, Tables, Targets
from .part import Part, groups

_NODES = "points, lines or faces"
_DIRECTION = 'An axis with its sign, such as "-y".'


class Support(Part):
    group: tuple[str, ...] = groups(_NODES)
    fix: str = field('The axes along which it is held, such as "xy".', Axes())
    lifts: bool | None = field("Whether it may move in the positive direction.", Flag(), None)

    def _check(self) -> None:
        if self.lifts and len(self.fix) > 1:
            raise self._refuse("lifts", "it needs one axis. Hold the others in a second support.")


class Push(Part):
    group: tuple[str, ...] = groups(_NODES)
    direction: str = field(_DIRECTION, Direction())


class Control(Push):
    relative_to: tuple[str, ...] | None = groups(_NODES, None)

    def _check(self) -> None:
        if self.relative_to == self.group:
            raise self._refuse("relative_to", "expected another group, or it always reads zero.")


class Gauge(Control):
    name: str = field("Its column in the curve.", Text())
    limit: float | None = quantity(
        "The reading at which the structure has failed.", "mm", (1e-3, 1e5), default=None
    )

    def _check(self) -> None:
        super()._check()
        if not re.fullmatch(r"[^\W\d_]\w*", self.name):
            raise self._refuse("name", "expected a letter, then letters, digits and underscores.")


class Load(Part):
    group: tuple[str, ...] | None = groups(f"{_NODES}, or of cells for a weight", None)
    direction: str | None = field(_DIRECTION, Direction(), None)
    force: float | None = quantity("In all.", "kN", (1e-6, FORCE), default=None)
    line_load: float | None = quantity("In kN/m of line.", "N/mm", (1e-6, 1e6), default=None)
    pressure: float | None = quantity("Positive if it presses.", "MPa", (-500, 500), default=None)
    unit_weight: float | None = quantity("In kN/m³.", "number", (1, 300), default=None)

    def _check(self) -> None:
        size = self._one_of("force", "line_load", "pressure", "unit_weight")
        if self.pressure == 0:
            raise self._refuse("pressure", "that is no load.")
        if self.pressure:
            self._refuse_any(("direction",), "on a pressure, which is normal to the faces")
        elif not self.direction:
            raise self._missing(["direction"])
        if not self.group and size != "unit_weight":
            raise self._missing(["group"])


class Stage(Part):
    loads: tuple[Load, ...] | None = field("Raised together.", Tables(record=Load), None)
    push: Push | None = field("Nodes that are moved together.", Table(record=Push), None)
    control: Control | None = field("What steers the loads.", Table(record=Control), None)
    to: tuple[float | str, ...] | None = field("In mm, or load factors.", Targets(), None)

    def targets(self, *, is_last: bool) -> list[float | None]:
        """None goes on until failure. Loads that another stage follows are applied and held."""
        if not self.to:
            return [None if is_last else 1.0]
        return [None if isinstance(target, str) else target for target in self.to]

    def require_end(self) -> None:
        if FAILURE in (self.to or ()):
            raise self._refuse("to", "only the last stage can go on until failure.")
        if not self.to and (self.push or self.control):
            raise InputError("to is missing: another stage follows, so give a displacement in mm.")

    def _check(self) -> None:
        if not (self.loads or self.push):
            raise InputError("give it loads or a push.")
        if self.push:
            self._refuse_any(("control",), "beside a push, which is its own control")
        elif self.to and FAILURE in self.to[1:] and not self.control:
            raise self._refuse("to", "give load factors and failure in stages of their own.")
