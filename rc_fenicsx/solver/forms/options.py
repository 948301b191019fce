"""PETSc's options for one analysis: ours, under the user's."""

import re
from collections.abc import Mapping
from typing import Any

from petsc4py import PETSc

from ...base.errors import InputError, cause_of
from ..backend import TOLERANCE

PREFIX = "rc_"
# Up to this many unknowns on one rank, PETSc's own factorisation beats that of MUMPS.
_SMALL_SYSTEM = 3000

# Newton's method stalls at the first peak. L-BFGS, started from a positive matrix, gets through.
_QUASI_NEWTON = {
    "snes_type": "qn",
    "snes_qn_scale_type": "jacobian",
    "snes_qn_restart_type": "periodic",
}
# The search ends once the slope of the energy is down to 80 %. `cp` needs fewer tries, but it can
# go uphill, and then finds no equilibrium after a bar has broken.
_LINE_SEARCH = {
    "snes_linesearch_type": "bisection",
    "snes_linesearch_rtol": 0.8,
    "snes_linesearch_max_it": 12,
}
_OVERRULED = dict.fromkeys(
    ("snes_rtol", "snes_atol", "snes_stol", "snes_divergence_tolerance", "snes_convergence_test"),
    f"a step has converged once it is out of balance by less than {TOLERANCE:g} of the reactions",
) | {"snes_error_if_not_converged": "a step that does not converge is cut and tried again"}


def defaults(*, size: int, ranks: int, memory: int, exact_tangent: bool) -> dict[str, Any]:
    """The stepper has its own limit on the iterations, and its own test of convergence."""
    method: dict[str, Any] = _QUASI_NEWTON | _LINE_SEARCH | {"snes_qn_m": memory}
    if exact_tangent:
        method = {"snes_type": "newtonls", "snes_linesearch_type": "none", "snes_max_it": 200}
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
        self._before = {key.lower(): value for key, value in database.getAll().items()}
        self._users = self._before | _plain(given)
        if self._users.get("pc_type", "lu") not in ("lu", "cholesky"):
            ours = {key: x for key, x in ours.items() if not key.startswith(("ksp_", "pc_"))}
        self._active = {k: x for k, x in {**ours, **self._users}.items() if k not in _OVERRULED}
        self._replace(self._before, self._active)

    def apply(self, snes: PETSc.SNES) -> None:
        try:
            snes.setFromOptions()
        except PETSc.Error as error:
            self.close()
            if snes.comm.size == 1:  # other ranks may not have failed
                snes.destroy()
            raise self.explain(error) from None

    def explain(self, error: PETSc.Error) -> BaseException:
        """What a callback has raised, or else what PETSc has against the user's options."""
        cause = cause_of(error, PETSc.Error)
        if not (isinstance(cause, PETSc.Error) and self._users):
            return cause
        lines = [line.partition("] ")[2] for line in str(cause).splitlines()]
        why = " ".join(line for line in lines if line and "() at " not in line)
        return InputError(f"PETSc cannot solve with the options {self._users}: {why}")

    def warnings(self) -> list[str]:
        return [
            f"The PETSc option {key} has no effect: {_OVERRULED[key]}."
            if key in _OVERRULED
            else f"PETSc did not use the option {key}. Check its spelling."
            for key in self._users
            if key in _OVERRULED or not self._database.used(PREFIX + key)
        ]

    def close(self) -> None:
        self._replace(self._active, self._before)
        for key in self._before:
            self._database.hasName(key)  # or PETSc would list it as unused when it exits

    def _replace(self, old: Mapping[str, Any], new: Mapping[str, Any]) -> None:
        for key in old:
            del self._database[key]
        for key, value in new.items():
            self._database[key] = value


def _plain(given: Mapping[str, Any]) -> dict[str, Any]:
    """By names as PETSc compares them, without the prefix."""
    if not isinstance(given, Mapping):
        raise InputError(f"petsc_options = {given!r}: expected a dictionary of names and values.")
    for key in given:
        if not (isinstance(key, str) and re.fullmatch(r"-*[A-Za-z]\w*", key, re.ASCII)):
            raise InputError(f"petsc_options has the key {key!r}: expected a name like 'pc_type'.")
    return {key.lstrip("-").lower().removeprefix(PREFIX): x for key, x in given.items()}
