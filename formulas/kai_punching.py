"""Kai, Higai and Saito's fit to their three-dimensional analyses."""

from math import inf

from .perimeter import Shape, control_perimeter, loaded_perimeter
from .registry import built_in
from .working import Working

PAPER = "Kai, Higai and Saito"


def require_tested_materials(w: Working, fc: float, rho_l: float) -> None:
    """The span of Kakuta's tests, on which the paper tries its own formula too (its table 3)."""
    w.within("fc", fc, 15, 50)
    w.within("ρ", rho_l, 0.005, 0.034)


@built_in(
    title="Kai, punching",
    kinds=("slab",),
    source=f"{PAPER}, A punching shear formula for RC slabs based on three-dimensional FEM",
    clause="equation 16, read in kgf/cm²",
)
def kai(
    w: Working,
    *,
    d: float,
    fc: float,
    rho_l: float,
    c1: float,
    c2: float | None = None,
    column: Shape = "rectangle",
    clearance: float = inf,
) -> float:
    """V = α k (fc/k)^0.64 p^0.2 u(2d) d. The paper says N/mm², but its fit is in kgf/cm²."""
    require_tested_materials(w, fc, rho_l)
    w.within("d", d, 65, 415)
    k = w.let("k", 0.0980665, "MPa", "1 kgf/cm², the unit of the paper's fit")
    alpha = w.at_most("α", 0.16 * (1000 / d) ** 0.42, 0.36)
    up = control_perimeter(w, loaded_perimeter(w, column, c1, c2), 2 * d, clearance)
    v = w.let("v", alpha * k * (fc / k) ** 0.64 * (100 * rho_l) ** 0.2, "MPa")
    return w.let("V", v * up * d, "N")
