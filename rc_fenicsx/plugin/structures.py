"""The user's own structure in our load stepper."""

import math
from collections.abc import Callable
from typing import Any

import numpy as np

from ..analysis.continuum import Setup, load_to_failure
from ..analysis.options import Options
from ..analysis.result import Result, Step
from ..errors import InputError
from ..solver.checks import check_structure
from ..solver.structure import Structure
from .law_warnings import law_warnings
from .responses import require_continuum_law

# The first step over the mesh's extent, at most: a fifth of the strain at which concrete cracks.
_FIRST_STRAIN = 2e-5


def analyse_structure(
    structure: Structure,
    *,
    limit: float,
    name: str = "",
    load_factor: float = 1.0,
    progress: Callable[[Step], None] | None = None,
    keep_fields: bool = True,
    step_scale: float = 1.0,
    comm: Any = None,
) -> Result:
    """Push until the structure fails or the push has travelled `limit` mm.

    `V_fe` is the force on the pushed nodes times `load_factor`, such as 2 for a half model, in kN.
    The other arguments are those of `rc_fenicsx.analyse`.
    """
    numbers = {"limit": limit, "load_factor": load_factor}
    for key, value in numbers.items():
        if not 0 < value < math.inf:
            raise InputError(f"{key} = {value}: expected a number above zero.")
    if not 0.01 <= step_scale <= 4:
        raise InputError(f"step_scale = {step_scale}: expected 0.01 to 4.")
    points = structure.mesh.points
    for region in structure.regions:
        require_continuum_law(region.law, points.shape[-1])
    warnings = check_structure(structure)
    regions, count = structure.regions, len(structure.mesh.cells)
    shares = [len(structure.cells(region.cells)) / count for region in regions]
    about_laws = law_warnings([region.law for region in regions], cell_shares=shares)
    options = Options(
        progress=progress or (lambda step: None),
        keep_fields=keep_fields,
        step_scale=step_scale,
        comm=comm,
    )
    first = _FIRST_STRAIN * float(np.ptp(points, axis=0).max())
    setup = Setup(structure=structure, limit=limit, longest_first=first, load_factor=load_factor)
    result = load_to_failure(setup, None, options)
    result.warnings = [*warnings, *result.warnings, *about_laws]
    result.extra["name"] = name
    return result
