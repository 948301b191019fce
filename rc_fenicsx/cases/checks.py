"""What is refused or warned of in a case before it is solved."""

import math
from collections.abc import Sequence
from numbers import Real

from ..base.errors import InputError
from ..results.stored import OWN_KEYS
from ..solver.checks.loading import check_axis
from ..solver.checks.structure import check_structure
from ..solver.loading import Displacement
from .case import Case, Criterion, Gauge

_TAKEN = {*OWN_KEYS, "step", "V", "residual", "iterations", "accuracy", "verdict"}
_TAKEN |= {"stage", "work", "energy", "energy_balance", "load_factor", "reactions", "solver"}
_TAKEN -= {"deflection"}


def check_case(case: Case) -> list[str]:
    """Raise `InputError` for what cannot give a right result, and warn of what may not."""
    structure = case.structure
    for key, value in {"limit": case.limit, "load_factor": case.load_factor}.items():
        if value is not None and not 0 < value < math.inf:
            raise InputError(f"{key} = {value}: expected a number above zero.")
    warnings = check_structure(structure, units=not case.vetted)
    _check_readings(case)
    if not case.vetted:
        from ..solver.checks.laws import structure_warnings

        warnings += structure_warnings(structure, whole_curve=case.whole_curve)
    return warnings


def _check_readings(case: Case) -> None:
    for key, expected in {"gauges": Gauge, "criteria": Criterion}.items():
        given = getattr(case, key)
        if not (isinstance(given, Sequence) and all(isinstance(x, expected) for x in given)):
            raise InputError(f"{key}: expected a list of {expected.__name__} objects.")
    names = [gauge.name for gauge in case.gauges]
    for name in names:
        if not (isinstance(name, str) and name):
            raise InputError(f"A gauge's name must be text, not {name!r}.")
        if name in _TAKEN or name.startswith(("V_", "reaction_")) or names.count(name) > 1:
            raise InputError(f"The gauge's name {name!r} is taken: choose another.")
    for criterion in case.criteria:
        if not (isinstance(criterion.limit, Real) and criterion.limit > 0):
            raise InputError(f"A criterion has limit = {criterion.limit}: expected more than zero.")
    for reads in (*(each.reads for each in case.gauges), *(each.reads for each in case.criteria)):
        if isinstance(reads, Displacement):
            check_axis(case.structure, reads)
        elif not callable(reads):
            raise InputError(f"{reads!r} cannot be read: expected a Displacement or a function.")
