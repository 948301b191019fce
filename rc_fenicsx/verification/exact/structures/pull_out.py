"""A bar that is pulled out of elastic concrete, against the face that holds the concrete."""

from collections.abc import Iterator

import numpy as np

from ....base.arrays import Array
from ....laws import Elastic
from ....plots.chart import Line, chart
from ....results.comparison import near
from ....solver.loading import Pull, Stage
from ....solver.structure import Bar, Region, Structure, Support
from ...study import Finding, Plot
from ..blocks import block
from .common import (
    AREA,
    BOND,
    COMPLIANCE,
    DIAMETER,
    EC,
    PERIMETER,
    SIDE,
    STEEL,
    bond_work,
    load_and_deflection,
    snapshots,
    solve,
)

_SOURCE = "F² = 2 p ∫τ ds / (1/EsAs + 1/EcAc)"


def findings() -> Iterator[Finding]:
    lines = []
    for cell_type, counts in (("quadrilateral", (30, 3)), ("tetrahedron", (30, 2, 2))):
        slip, force = path(600, cell_type, counts, limit=0.35)
        for at in (0.05, 0.3):
            label, found = (
                f"Long bar in {cell_type} cells, force at {at} mm",
                np.interp(at, slip, force),
            )
            yield near(label, found, float(long_bar(at)), share=0.02, unit="kN", source=_SOURCE)
        lines.append(Line(slip.tolist(), force.tolist(), f"{cell_type} cells".capitalize()))
    lines.append(Line(slip.tolist(), long_bar(slip).tolist(), "Closed form", dashed=True))
    yield Plot(chart("Slip (mm)", "Force (kN)", lines=lines), "A bar of 600 mm.")

    length = 5 * DIAMETER
    slip, force = path(length, "quadrilateral", (8, 3), limit=12)
    for label, found, stress in (
        ("largest force", force.max(), BOND.tau_max),
        ("halfway down", np.interp((BOND.s2 + BOND.s3) / 2, slip, force), 0.7 * BOND.tau_max),
        ("friction", force[-1], BOND.tau_f),
    ):
        exact = stress * PERIMETER * length / 1e3
        yield near(f"Short bar, {label}", found, exact, share=0.01, unit="kN", source="τ p L")
    line = Line(slip.tolist(), force.tolist())
    yield Plot(chart("Slip (mm)", "Force (kN)", lines=[line]), "A bar of five diameters.")


def long_bar(slip: float | Array) -> Array:
    """The force in kN, while the far end has not yet moved."""
    return np.sqrt(2 * PERIMETER * bond_work(slip) / COMPLIANCE) / 1e3


def path(
    length: float, cell_type: str, counts: tuple[int, ...], limit: float
) -> tuple[Array, Array]:
    """The slip at the loaded end, and the force in kN. The bar lies on no edge of a cell."""
    dim = len(counts)
    across = [0.49 * SIDE, 0.52 * SIDE][: dim - 1]
    bar = Bar([[0, *across], [length, *across]], AREA, STEEL, bond=BOND)
    structure = Structure(
        mesh=block((length, SIDE, SIDE)[:dim], counts, cell_type),
        regions=(Region("all", Elastic(EC, 0.0)),),
        bars=[bar],
        supports=tuple(Support("x1", axis) for axis in range(dim)),
        stages=[Stage(forces=[Pull(bar, 1e3)])],
        thickness=SIDE if dim == 2 else 1.0,
    )
    result = solve(structure, limit=limit)
    slip = np.array([each.bars[0].slip[-1] for each in snapshots(result)])
    return slip, load_and_deflection(result)[0]
