"""The finite-element analysis of any member."""

import importlib
from collections.abc import Callable
from os import PathLike
from pathlib import Path
from typing import Any

from ..errors import InputError
from ..geometry.limits import MAX_CELLS
from ..members import Member
from ..models import get_model
from .accuracy import add_accuracy
from .crosscheck import apply_formulas, fe_warnings
from .meshing import mesh_refusals, require_analysable
from .result import Result, Step

# Each module has `analyse(member, model, options)`, and loads FEniCSx when imported.
_MODULE_OF = {"beam": "beam", "slab": "slab", "column": "column", "hollow_column": "hollow_column"}


def analyse(
    member: Member,
    *,
    progress: Callable[[Step], None] | None = None,
    keep_fields: bool = True,
    max_cells: int | None = None,
    step_scale: float = 1.0,
    comm: Any = None,
    checkpoint: str | PathLike[str] | None = None,
) -> Result:
    """Load a member until it fails, and set the capacity beside the formulas'.

    `progress` is called with each converged step. A mesh of more than `max_cells` is refused.
    `step_scale` multiplies every step, for convergence studies. The model is split over the ranks
    of `comm`, by default all of them, and each gets the result. Converged steps are saved in the
    file `checkpoint`, from which the same call resumes.
    """
    if member.type not in _MODULE_OF:
        raise InputError(f"type = {member.type!r} has no finite-element analysis.", key="type")
    if not 0.01 <= step_scale <= 4:
        raise InputError(f"step_scale = {step_scale}: expected 0.01 to 4.")
    model, max_cells = get_model(member.model), MAX_CELLS if max_cells is None else max_cells
    require_analysable(member, model, max_cells)

    from ..models.law_numbers import model_warnings
    from .checkpoint import Checkpoint
    from .options import Options

    checked, about_laws = apply_formulas(member), model_warnings(model, member)
    options = Options(
        progress=progress or (lambda step: None),
        keep_fields=keep_fields,
        max_cells=max_cells,
        step_scale=step_scale,
        comm=comm,
        checkpoint=None if checkpoint is None else Checkpoint(Path(checkpoint), member.name or ""),
    )
    module = importlib.import_module(f".{_MODULE_OF[member.type]}", __package__)
    with mesh_refusals():
        result: Result = module.analyse(member, model, options)
    if options.checkpoint and not options.checkpoint.analyses:
        result.warnings.append("No checkpoint was written: a fiber beam does not keep one.")
    result.check = checked
    result.warnings += about_laws
    result.warnings += fe_warnings(
        result.check,
        result.V_fe,
        lower_bound=result.V_lower_bound,
        torsion=result.extra.get("torsion"),
        effective_fc=model.concrete_properties(member).fc,
    )
    add_accuracy(result, member)
    return result
