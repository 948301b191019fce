"""Maeda and Matsui's punching model for bridge decks."""

from math import inf, pi

from .perimeter import Shape, require_room
from .registry import built_in
from .working import Working


@built_in(
    title="Maeda-Matsui, punching",
    kinds=("slab",),
    source="Maeda and Matsui (1984), Punching shear load equation of reinforced concrete slabs",
    clause="the proposed equation",
    unconfirmed="the whole formula",
)
def maeda_matsui(
    w: Working,
    *,
    h: float,
    d: float,
    fc: float,
    rho_l: float,
    c1: float,
    c2: float | None = None,
    column: Shape = "rectangle",
    rho_x: float | None = None,
    rho_y: float | None = None,
    Es: float = 200_000.0,
    clearance: float = inf,
) -> float:
    """Shear of the compression zone plus peeling of the cover; both bar layers lie at `d`."""
    if column == "circle":
        c1 = c2 = w.let("c", pi * c1 / 4, "mm", "side of the square of equal perimeter")
    c2 = c2 or c1
    C = w.let("C", h - d, "mm", "cover")
    require_room(w, d + 2 * C, clearance)
    n = w.let("n", Es / (4700 * fc**0.5))
    xm = w.let("xm", _neutral_axis(n * (rho_x or rho_l), d), "mm", "main bars")
    xd = w.let("xd", _neutral_axis(n * (rho_y or rho_l), d), "mm", "distribution bars")
    tau = w.let("τ", 0.656 * fc**0.606, "MPa")
    sigma = w.let("σ", 0.269 * fc ** (2 / 3), "MPa")
    sheared = w.let("Aτ", 2 * (c1 + 2 * xm) * xd + 2 * (c2 + 2 * xd) * xm, "mm²")
    peeled = w.let("Aσ", 2 * (c1 + 2 * d) * C + 2 * (c2 + 2 * d + 4 * C) * C, "mm²")
    return w.let("V", tau * sheared + sigma * peeled, "N")


def _neutral_axis(n_rho: float, d: float) -> float:
    return d * ((n_rho**2 + 2 * n_rho) ** 0.5 - n_rho)
