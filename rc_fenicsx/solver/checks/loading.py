"""What is refused in a structure's supports, loads and stages."""

import math
from collections.abc import Sequence
from numbers import Real

import numpy as np

from ...base.arrays import Indices
from ...base.errors import InputError
from ..loading import Displacement, Force, Pressure, Pull, Push, Stage, Weight
from ..structure import Structure, Support, embedded_bars, group_words, loading, require_members

# In N/mm³: four times that of steel.
_HEAVIEST = 3e-4


def check_loading(structure: Structure) -> None:
    for support in structure.supports:
        check_axis(structure, support)
    for load in structure.forces:
        _check_load(structure, load)
    for number, stage in enumerate(structure.stages, start=1):
        if why := "expected a Stage." * (not isinstance(stage, Stage)) or _fault_of(stage):
            raise InputError(f"Stage {number}: {why}")
    for push in filter(None, [structure.push, *(stage.push for stage in structure.stages)]):
        _check_push(structure, push)
    if not (stages := loading(structure)):
        raise InputError("The structure has no load: give it a push, forces or stages.")
    if None in [target for stage in stages for target in stage.targets][:-1]:
        raise InputError("Only the last stage can go on until failure: give the others a `to`.")
    for stage in stages:
        for load in stage.forces:
            _check_load(structure, load)
        if stage.control:
            check_axis(structure, stage.control)


def check_axis(structure: Structure, part: Support | Force | Push | Displacement) -> Indices:
    """Returns the part's nodes."""
    require_members(structure.mesh, part.nodes, "node")
    if part.axis not in range(dim := structure.mesh.points.shape[1]):
        raise InputError(
            f"axis = {part.axis} on {group_words(part.nodes)}: expected 0 to {dim - 1}."
            + " A flat mesh has two axes, whichever plane it was drawn in." * (dim == 2)
        )
    return structure.nodes(part.nodes)


def _fault_of(stage: Stage) -> str:
    targets = [target for target in stage.targets if target is not None]
    if not isinstance(stage.forces, Sequence) or not isinstance(stage.push, Push | None):
        return "expected a list of loads as `forces`, and one Push as `push`."
    if not (stage.forces or stage.push):
        return "it has neither forces nor a push."
    if not stage.targets or not all(isinstance(x, Real) and math.isfinite(x) for x in targets):
        return f"to = {stage.to!r}: expected a number, a list of numbers, or None."
    if not any(targets) and None not in stage.targets:
        return f"to = {stage.to!r} does not move it."
    if stage.control and (stage.push or not isinstance(stage.control, Displacement)):
        return "a control is a Displacement, and is for forces: a push is its own."
    if targets and None in stage.targets and not (stage.push or stage.control):
        return "give load factors and None in stages of their own."
    return ""


def _check_push(structure: Structure, push: Push) -> None:
    if push.sign not in (-1, 1):
        raise InputError(f"The push has sign = {push.sign}; expected 1 or -1.")
    pushed = check_axis(structure, push)
    for support in structure.supports:
        if support.axis == push.axis and np.isin(structure.nodes(support.nodes), pushed).any():
            raise InputError(
                f"Nodes of {group_words(push.nodes)} are pushed and, in "
                f"{group_words(support.nodes)}, held along the same axis."
            )


def _check_load(structure: Structure, load: object) -> None:
    match load:
        case Force():
            check_axis(structure, load)
            size = load.total
        case Pressure():
            require_members(structure.mesh, load.nodes, "node")
            size = load.pressure
        case Weight():
            require_members(structure.mesh, load.cells, "cell")
            if load.axis not in range(dim := structure.mesh.points.shape[1]):
                raise InputError(f"axis = {load.axis} of a Weight: expected 0 to {dim - 1}.")
            if isinstance(size := load.unit_weight, Real) and abs(size) > _HEAVIEST:
                why = f"expected N/mm³. If that is in kN/m³, write {size / 1e6:g}"
                raise InputError(f"unit_weight = {size:g}: {why}.")
        case Pull():
            lines = sum(bar is load.bar for bar, _ in embedded_bars(structure))
            if lines != 1 or load.end not in (0, -1):
                why = "one of the structure's bars, which is one line, and an end of 0 or -1"
                raise InputError(f"A Pull needs {why}.")
            size = load.force
        case _:
            raise InputError(f"{load!r} is no load: expected a Force, Pressure, Weight or Pull.")
    if not (isinstance(size, Real) and math.isfinite(size)):
        raise InputError(f"A {type(load).__name__} has the size {size!r}; expected a number.")
