"""Loading a case to failure."""

import time
from collections.abc import Callable
from contextlib import AbstractContextManager, closing
from os import PathLike
from typing import Any

import numpy as np

from ..base.errors import InputError, NotConverged
from ..results.result import Result, Step
from ..schema.member import BaseMember
from ..solver import stepping
from ..solver.fast.problem import TOLERANCE, Problem
from .case import Case
from .checkpoint import Checkpoint
from .checks import check_case
from .options import Options
from .record import Record

# Over the mesh's extent: the usual limit, and the longest first step, which is a fifth of the
# strain at which concrete cracks.
_LIMIT, _FIRST_STRAIN = 0.1, 2e-5


def run_case(
    case: Case,
    *,
    name: str = "",
    progress: Callable[[Step], None] | None = None,
    keep_fields: bool = True,
    step_scale: float = 1.0,
    comm: Any = None,
    checkpoint: str | PathLike[str] | None = None,
) -> Result:
    """Load a case until it fails or reaches its limit. `V_fe` is its load in kN.

    The other arguments are those of `rc_fenicsx.analyse`.
    """
    options = Options(
        progress=progress,
        keep_fields=keep_fields,
        max_cells=len(case.structure.mesh.cells),
        step_scale=step_scale,
        comm=comm,
        checkpoint=None if checkpoint is None else Checkpoint(checkpoint, name),
    )
    result = load_to_failure(case, None, options)
    result.extra["name"] = name
    return result


def load_to_failure(case: Case, member: BaseMember | None, options: Options) -> Result:
    """Every rank takes part and gets the same result."""
    if (cells := len(case.structure.mesh.cells)) > options.max_cells:
        why = f"The mesh has {cells:,} cells, and the limit is {options.max_cells:,}."
        raise InputError(f"{why} Choose a larger mesh size.", key="mesh_size")
    warnings, record = check_case(case), Record(case)
    extent = float(np.ptp(case.structure.mesh.points, axis=0).max())
    limit, growth = case.limit or _LIMIT * extent, stepping.GROWTH * options.step_scale
    first = stepping.PROBE * limit
    if not case.vetted:
        # Trials leave their mark on the iteration, so they get a problem of their own.
        with closing(Problem(case.structure, options.communicator())) as problem:
            first = stepping.linear_step(problem, min(first, _FIRST_STRAIN * extent))
    ends = record.criterion_met if case.criteria else None
    with _problem(case, limit, options) as problem:
        started, stalled = time.perf_counter(), ""
        try:
            for state in stepping.trace(
                problem, limit=limit, growth=growth, ends=ends, first=first
            ):
                step = record.add(state)
                if options.progress:
                    options.progress(step)
                if record.path.has_failed():
                    break
        except NotConverged as error:
            stalled = str(error)
        seconds = time.perf_counter() - started
    result = record.result(member, stalled)
    result.seconds, result.warnings = seconds, warnings + result.warnings
    result.settings = case.settings | {
        "cells": cells,
        "step_growth": growth,
        "tolerance": TOLERANCE,
    }
    if not options.keep_fields:
        result.fields = None
    return result


def _problem(case: Case, limit: float, options: Options) -> AbstractContextManager[Problem]:
    structure, comm = case.structure, options.communicator()
    if options.checkpoint is None:
        return closing(Problem(structure, comm))
    return options.checkpoint.problem(structure, comm, (limit, float(options.step_scale)))
