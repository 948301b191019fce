"""Settings for the stock solver."""

from typing import Any

from ...base.errors import InputError


def snes_options(tolerance: float) -> dict[str, Any]:
    """PETSc options that carry `NonlinearProblem` over a peak, with the floored tangent.

    `tolerance` bounds the norm of the out-of-balance forces, in N (in 2D, per mm of thickness).
    """
    if not tolerance > 0:
        raise InputError(f"tolerance = {tolerance}: expected a force above zero.")
    return {
        # Full steps, since the residual has to grow on the way past a peak. Not `qn`: it keeps
        # its secant pairs from the last solve, and they move the Dirichlet nodes.
        "snes_type": "newtonls",
        "snes_linesearch_type": "none",
        "snes_divergence_tolerance": 1e30,
        "snes_max_it": 2000,
        "snes_atol": tolerance,
        "snes_rtol": 0,
        "snes_stol": 0,
        "snes_force_iteration": True,
        "snes_error_if_not_converged": True,
        "ksp_type": "preonly",
        "pc_type": "cholesky",
        "pc_factor_mat_solver_type": "mumps",
    }
