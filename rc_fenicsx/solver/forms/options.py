"""PETSc's options for one analysis: ours, under the user's."""

from collections.abc import Mapping
from typing import Any

from petsc4py import PETSc

from ...base.errors import InputError

PREFIX = "rc_"
# Up to this many unknowns on one rank, PETSc's own factorisation beats that of MUMPS.
_SMALL_SYSTEM = 3000

# Newton's method stalls at the first peak. L-BFGS, started from a positive matrix, gets through.
_QUASI_NEWTON = {
    "snes_type": "qn",
    "snes_qn_scale_type": "jacobian",
    "snes_qn_restart_type": "periodic",
}
# The search ends once the slope of the energy is down to 80 %, so most steps need no second try.
_LINE_SEARCH = {
    "snes_linesearch_type": "cp",
    "snes_linesearch_rtol": 0.8,
    "snes_linesearch_max_it": 5,
    "snes_linesearch_maxlambda": 10,
}


def defaults(*, size: int, ranks: int, memory: int, exact_tangent: bool) -> dict[str, Any]:
    """The stepper has its own limit on the iterations, and its own test of convergence."""
    method: dict[str, Any] = _QUASI_NEWTON | _LINE_SEARCH | {"snes_qn_m": memory}
    if exact_tangent:
        method = {"snes_type": "newtonls", "snes_linesearch_type": "none"}
    linear: dict[str, Any] = {"pc_factor_mat_solver_type": "mumps"}
    if ranks == 1 and size <= _SMALL_SYSTEM and not exact_tangent:
        linear = {"pc_factor_mat_ordering_type": "rcm"}
    linear |= {"ksp_type": "preonly", "pc_type": "lu" if exact_tangent else "cholesky"}
    return {"snes_max_it": 10**6, "snes_max_funcs": 10**9, **method, **linear}


class PetscOptions:
    """They stay in PETSc's database until `close`, since a factorisation reads its own late.

    An option that the database has already, as from PETSC_OPTIONS, goes before ours.
    """

    def __init__(self, ours: Mapping[str, Any], given: Mapping[str, Any]) -> None:
        self._database = database = PETSc.Options(PREFIX)
        self._given = {key.lstrip("-"): value for key, value in given.items()}
        self._before = database.getAll()
        for key, value in {**ours, **self._before, **self._given}.items():
            database[key] = value

    def apply(self, snes: PETSc.SNES) -> None:
        try:
            snes.setFromOptions()
        except PETSc.Error as error:
            self.close()
            lines = [line.partition("] ")[2] for line in str(error).splitlines()]
            cause = " ".join(line for line in lines if line and "() at " not in line)
            raise InputError(f"PETSc refuses the options {self._given}: {cause}") from None

    def warnings(self) -> list[str]:
        unused = [key for key in self._given if not self._database.used(key)]
        return [f"PETSc did not use the option {key}. Check its spelling." for key in unused]

    def close(self) -> None:
        for key in self._database.getAll().keys() - self._before.keys():
            del self._database[key]
        for key in self._before.keys() & self._given.keys():
            self._database[key] = self._before[key]
