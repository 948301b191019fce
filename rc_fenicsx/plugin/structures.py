"""A structure in the load stepper, without a `Case` of its own."""

from collections.abc import Callable
from typing import Any

from ..cases.case import Case
from ..cases.run import run_case
from ..results.result import Result, Step
from ..solver.structure import Structure


def analyse_structure(
    structure: Structure,
    *,
    limit: float | None = None,
    name: str = "",
    load_factor: float = 1.0,
    progress: Callable[[Step], None] | None = None,
    keep_fields: bool = True,
    step_scale: float = 1.0,
    comm: Any = None,
    whole_curve: bool = False,
    **options: Any,
) -> Result:
    """Short for `run_case(Case(structure=structure, ...), ...)`, with the arguments of both."""
    case = Case(structure=structure, limit=limit, load_factor=load_factor, whole_curve=whole_curve)
    options |= {"progress": progress, "keep_fields": keep_fields, "step_scale": step_scale}
    return run_case(case, name=name, comm=comm, **options)
