"""Loading a case to failure."""

import time
from collections.abc import Callable, Mapping
from contextlib import closing, nullcontext
from dataclasses import replace
from os import PathLike
from typing import Any

import numpy as np

from ..base.errors import InputError, NotConverged
from ..results.result import Result, Step
from ..schema.member import BaseMember
from ..solver import stepping
from ..solver.backend import TOLERANCE, Backend
from ..solver.fast.problem import FastBackend, is_plain
from ..solver.ranks import communicator
from ..solver.structure import Structure, loading
from .case import Case
from .checkpoint import Checkpoint
from .checks import check_case
from .options import Options
from .record import Record
from .size import announce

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
    solver: str = "auto",
    petsc_options: Mapping[str, Any] | None = None,
    exact_tangent: bool = False,
) -> Result:
    """Load a case until it fails or reaches its limit. `V_fe` is its load in kN.

    `solver` is the member key of that name, and the other arguments are those of `analyse`.
    """
    options = Options(
        progress=progress,
        keep_fields=keep_fields,
        max_cells=len(case.structure.mesh.cells),
        step_scale=step_scale,
        comm=comm,
        checkpoint=None if checkpoint is None else Checkpoint(checkpoint, name),
        solver=solver,
        petsc_options=petsc_options,
        exact_tangent=exact_tangent,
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
    # Earlier versions gave stock DOLFINx structures that the accelerator now takes.
    if options.checkpoint and options.checkpoint.is_stock():
        options = replace(options, solver="dolfinx")
    ranks, accelerated = options.communicator().size, _is_accelerated(case.structure, options)
    announce(case.structure, ranks=ranks, accelerated=accelerated)
    stages, how = loading(case.structure), _stepping(case, record, options)
    with closing(_backend(case.structure, options)) as backend:
        journal = (
            options.checkpoint.resuming(backend, case.structure, how, options.step_scale)
            if options.checkpoint
            else None
        )
        with journal or nullcontext(backend) as solver:
            started, stalled = time.perf_counter(), ""
            try:
                for state in stepping.trace(solver, stages, how):
                    step = record.add(state)
                    if options.progress:
                        options.progress(step)
                    failed = state.open_ended and not case.whole_curve and record.path.has_failed()
                    if failed or record.has_buckled():
                        break
            except NotConverged as error:
                stalled = str(error)
            seconds = time.perf_counter() - started
        warnings += backend.warnings()
    result = record.result(member, stalled)
    result.seconds, result.warnings = seconds, warnings + result.warnings
    result.extra["solver"] = backend.name
    result.settings = case.settings | {
        "cells": cells,
        "step_growth": how.growth,
        "tolerance": TOLERANCE,
    }
    if options.petsc_options:
        result.settings["petsc_options"] = {
            key: x if isinstance(x, str | int | float | None) else str(x)
            for key, x in options.petsc_options.items()
        }
    if case.finish:
        case.finish(result)
    if not options.keep_fields:
        result.fields = None
    return result


def _stepping(case: Case, record: Record, options: Options) -> stepping.Stepping:
    extent, stages = (
        float(np.ptp(case.structure.mesh.points, axis=0).max()),
        loading(case.structure),
    )
    limit, first = case.limit or _LIMIT * extent, None
    if not case.vetted and not all(stage.steps_the_load for stage in stages):
        # Trials leave their mark on the iteration, so they get a back end of their own.
        with closing(_backend(case.structure, options)) as backend:
            longest = min(stepping.PROBE * limit, _FIRST_STRAIN * extent)
            first = stepping.linear_step(backend, stages, longest)
    return stepping.Stepping(
        limit=limit,
        growth=stepping.GROWTH * options.step_scale,
        ends=record.criterion_met if case.criteria else None,
        first=first,
        # Under a prestress, the load at which a crack starts cannot be read from a long step.
        strides=bool(stages[0].forces or stages[0].push),
        is_spent=record.path.has_turned if case.snaps_back else None,
        whole_curve=case.whole_curve,
    )


def _is_accelerated(structure: Structure, options: Options) -> bool:
    return not options.wants_dolfinx and is_plain(structure)


def _backend(structure: Structure, options: Options) -> Backend:
    ranks, tensors = options.communicator(), options.keep_fields
    if _is_accelerated(structure, options):
        return FastBackend(structure, ranks, tensors=tensors)
    from ..solver.forms.problem import FormsBackend

    comm, given, exact = communicator(ranks), options.petsc_options or {}, options.exact_tangent
    return FormsBackend(structure, comm, petsc_options=given, exact_tangent=exact, tensors=tensors)
