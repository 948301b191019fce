"""The flexural capacity of a rectangular section, by strain compatibility."""

from collections.abc import Sequence

from .ec2_2004 import SOURCE
from .formula import Bars
from .registry import built_in
from .roots import find_root
from .stress_block import StressBlock, require_stocky, stress_block
from .working import Working

_WEB_LAYERS = 6
FLEXURE = {
    "id": "flexure",
    "title": "Flexure",
    "mode": "flexure",
    "factored": True,
    "source": SOURCE,
    "clause": "6.1 with the stress block of 3.1.7(3)",
}


def ultimate_moment(*, b: float, h: float, fc: float, bars: Sequence[Bars], Es: float) -> float:
    """The nominal moment of a section without axial force, in N·mm."""
    w = Working()
    return _moment(w, "Mu", b, h, bars, Es, 0.0, stress_block(w, fc), 1.0)


@built_in(kinds=("beam",), **FLEXURE)
def beam_flexure(
    w: Working,
    *,
    b: float,
    h: float,
    a: float,
    fc: float,
    bars: Sequence[Bars],
    rho_h: float = 0.0,
    fyh: float = 0.0,
    N: float = 0.0,
    Es: float = 200_000.0,
) -> float:
    """The shear Mu / a at which the section under the load fails; `N` acts at mid-depth."""
    block, gamma_s = stress_block(w, fc), w.factor("γs", 1.15)
    if rho_h:
        if not fyh:
            raise ValueError("flexure: rho_h needs the web bars' yield strength fyh")
        step = float(h) / _WEB_LAYERS
        web = (Bars((i + 0.5) * step, float(rho_h * b * step), fyh) for i in range(_WEB_LAYERS))
        bars = [*bars, *web]
    Mu = _moment(w, "Mu", b, h, bars, Es, N, block, gamma_s)
    if N:
        require_stocky(w, N, b * h * block.stress, _slenderness(b, h, a))
        upturned = [Bars(float(h - depth), area, fy) for depth, area, fy in bars]
        holds = _moment(Working(), "", b, h, upturned, Es, N, block, gamma_s) > 0
        w.require(holds, "the cracked section cannot carry the axial force at the supports")
    return w.let("V", Mu / a, "N")


@built_in(kinds=("column",), **FLEXURE)
def column_flexure(
    w: Working,
    *,
    b: float,
    h: float,
    a: float,
    fc: float,
    bars: Sequence[Bars],
    N: float = 0.0,
    Es: float = 200_000.0,
    cutoff_height: float | None = None,
    cutoff_fraction: float = 0.0,
) -> float:
    """The lateral load on a cantilever of length `a`. `bars` are those above any cut-off."""
    block, gamma_s = stress_block(w, fc), w.factor("γs", 1.15)
    require_stocky(w, N, b * h * block.stress, _slenderness(b, h, a))
    if not (cutoff_height and cutoff_fraction):
        return w.let("V", _moment(w, "Mu", b, h, bars, Es, N, block, gamma_s) / a, "N")
    full = [Bars(depth, area / float(1 - cutoff_fraction), fy) for depth, area, fy in bars]
    base = _moment(w, "Mu", b, h, full, Es, N, block, gamma_s) / a
    lever = a - cutoff_height
    if w.design:
        # Inclined cracks shift the tension by up to d (clause 9.2.1.3).
        lever = min(lever + max(depth for depth, _, _ in bars), a)
    lever = w.let("ac", lever, "mm", "lever arm at the cut-off")
    cutoff = _moment(w, "Muc", b, h, bars, Es, N, block, gamma_s) / lever
    return w.least("V", {"the base": base, "the cut-off": cutoff}, "N")


def _slenderness(b: float, h: float, a: float) -> float:
    """About the weaker axis, since nothing is known to brace the member sideways."""
    return float(2 * a * 12**0.5 / min(b, h))


def _moment(
    w: Working,
    symbol: str,
    b: float,
    h: float,
    bars: Sequence[Bars],
    Es: float,
    N: float,
    block: StressBlock,
    gamma_s: float,
) -> float:
    """The ultimate moment about mid-depth. Forces are positive in tension."""
    steel = [(depth, area, float(fy / gamma_s)) for depth, area, fy in bars]
    modulus, push = float(Es * block.strain), float(b * block.stress)

    def stress(depth: float, fy: float, x: float) -> float:
        elastic = modulus * (depth / x - 1)
        return fy if elastic > fy else -fy if elastic < -fy else elastic

    def unbalanced(x: float) -> float:
        force = -N - push * min(block.depth * x, h)
        for depth, area, fy in steel:
            force += area * stress(depth, fy, x)
        return force

    shallowest, deepest = 1e-9 * h, h
    if unbalanced(deepest) > 0:
        w.require(False, "the whole section is in compression")
        deepest = 100 * h
    if N and (unbalanced(shallowest) <= 0 or unbalanced(deepest) > 0):
        w.limits.append("the axial force alone")
        return w.let(symbol, 0.0, "N·mm", "the axial force alone exhausts the section")
    x = find_root(unbalanced, shallowest, deepest)
    lowest, _, fy = max(steel)
    w.limits.append("bar yield" if stress(lowest, fy, x) >= fy else "concrete crushing")
    axis = w.let("x", x, "mm", "neutral axis depth, from the balance of forces")
    depth_c = w.let("xc", min(block.depth * axis, h), "mm", "depth of the block")
    moment = w.let("C", block.stress * b * depth_c, "N", "concrete") * (h - depth_c) / 2
    for number, (depth, area, fy) in enumerate(steel, 1):
        sigma = w.let(f"σs{number}", stress(depth, fy, x), "MPa", f"bars at depth {depth:.4g} mm")
        moment = moment + area * sigma * (depth - h / 2)
    return w.at_least(symbol, moment, 0, "N·mm")
