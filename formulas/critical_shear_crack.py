"""Muttoni's critical shear crack theory."""

from math import inf

from .perimeter import Shape, control_perimeter, loaded_perimeter
from .registry import built_in
from .roots import failure_load
from .working import Working
from .yield_lines import Support, fan_load, unit_moment


def slab_rotation(w: Working, rs: float, d: float, fy: float, Es: float, use: float) -> float:
    """ψ of a slab that carries the share `use` of its flexural capacity."""
    return w.let("ψ", 1.5 * rs / d * fy / Es * use**1.5, "rad")


def require_two_way(w: Working, support: Support) -> None:
    w.require(support != "two_edges", "its rotation is that of a slab supported all round")


@built_in(
    title="Critical shear crack theory",
    kinds=("slab",),
    source="Muttoni (2008), Punching shear strength of reinforced concrete slabs without "
    "transverse reinforcement",
    clause="mean failure criterion with the simplified load-rotation curve",
    unconfirmed="the whole formula",
)
def csct(
    w: Working,
    *,
    d: float,
    fc: float,
    fy: float,
    rho_l: float,
    span: float,
    c1: float,
    c2: float | None = None,
    column: Shape = "rectangle",
    Es: float = 200_000.0,
    dg: float = 16.0,
    support: Support = "four_edges",
    clearance: float = inf,
) -> float:
    """V = 0.75 u(d/2) d √fc / (1 + 15 ψ d / (16 + dg)), at most the flexural capacity."""
    require_two_way(w, support)
    u = loaded_perimeter(w, column, c1, c2)
    b0 = control_perimeter(w, u, d / 2, clearance)
    rs = w.let("rs", span / 2, "mm")
    Vf = fan_load(w, unit_moment(w, "m", rho_l, fy, fc, d), rs, u)

    def resistance(w: Working, V: float) -> float:
        psi = slab_rotation(w, rs, d, fy, Es, V / Vf)
        return w.let("VR", 0.75 * b0 * d * fc**0.5 / (1 + 15 * psi * d / (16 + dg)), "N")

    return w.least("V", {"punching": failure_load(w, resistance), "flexure": Vf}, "N")
