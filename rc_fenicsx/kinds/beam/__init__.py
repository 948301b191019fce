"""A simply supported beam."""

from functools import partial

from ...base.wording import force
from ..kind import Kind, Report, deferred
from .evidence import evidence, family
from .member import Beam
from .mesh import require_analysable

_own = partial(deferred, __name__)

KIND = Kind(
    member=Beam,
    case=_own("case:build_case"),
    example={"b": 300, "h": 550, "d": 500, "a": 1500, "rho_l": 0.015, "fc": 30, "fy": 500},
    report=Report(
        load_label="Shear V (kN)",
        meaning=lambda V: f"the shear V in a span, under a total load of {force(2 * V)}",
        drawing=_own("report:drawing"),
        figures=_own("report:figures"),
    ),
    require_analysable=require_analysable,
    family=family,
    evidence=evidence,
)
