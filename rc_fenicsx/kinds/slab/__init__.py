"""A slab that a column may punch through."""

from functools import partial

from ...models.accuracy import SLABS, Evidence
from ..kind import Kind, Report, deferred
from .member import Slab
from .mesh import require_analysable

_own = partial(deferred, __name__)


def _evidence(slab: Slab) -> Evidence:
    d, ratio = slab.tension_steel
    values = {"d": d, "ρ in %": 100 * ratio, "span/d": slab.span / d, "c1/d": slab.c1 / d}
    differences = ["no tested slab rests on two edges"] * (slab.support == "two_edges")
    return Evidence(SLABS, values, differences)


KIND = Kind(
    member=Slab,
    case=_own("case:build_case"),
    example={"h": 240, "d": 200, "rho_l": 0.01, "column": "rectangle", "c1": 400}
    | {"support": "four_edges", "span": 3000, "fc": 30, "fy": 500},
    report=Report(
        meaning=lambda V: "the whole load",
        drawing=_own("drawing:drawing"),
        figures=_own("report:figures"),
        facts=_own("report:facts"),
    ),
    require_analysable=require_analysable,
    evidence=_evidence,
)
