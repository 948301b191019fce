"""The user's own mesh, with its materials, supports and loads by the names of its groups."""

from functools import partial

from ..kind import Kind, Report, deferred
from .member import MeshedStructure

_own = partial(deferred, __name__)

KIND = Kind(
    member=MeshedStructure,
    case=_own("case:build_case"),
    example={
        "mesh": "wall.msh",
        "unit": "mm",
        "thickness": 200,
        "fc": 30,
        "supports": [{"group": "base", "fix": "xy"}],
        "stages": [{"push": {"group": "top", "direction": "x"}}],
    },
    report=Report(
        meaning=lambda V: "the load of the last stage, on top of any loads that are held",
        figures=_own("report:figures"),
    ),
    require_analysable=_own("mesh:require_analysable"),
    evidence=lambda member: "the model has been set against tests only in the built-in members",
    path_keys=("mesh", "facets"),
)
