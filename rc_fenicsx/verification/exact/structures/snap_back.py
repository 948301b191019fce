"""A long tie with one weak cell shortens while its crack opens."""

from collections.abc import Iterator

import numpy as np

from ....cases.case import Gauge
from ....geometry.tagged import at
from ....laws import Elastic, RotatingCrack
from ....plots.chart import Line, chart
from ....results.comparison import at_most, near
from ....solver.loading import Displacement, Force, Stage
from ....solver.structure import Region, Structure, Support
from ...study import Finding, Plot
from ..blocks import block
from .common import EC, FT, SIDE, concrete, load_and_deflection, solve

_LENGTH, _CELL, _GF = 2000.0, 50.0, 0.1


def findings() -> Iterator[Finding]:
    mesh = block((_LENGTH, SIDE), (round(_LENGTH / _CELL), 1), "quadrilateral")
    x, weak = mesh.points[:, 0], mesh.points[mesh.cells, 0].mean(axis=1) < _CELL
    opening, last = Displacement(np.flatnonzero(at(x, _CELL)), axis=0), 2 * _GF / FT
    structure = Structure(
        mesh=mesh,
        thickness=SIDE,
        regions=(
            Region(np.flatnonzero(weak), RotatingCrack(concrete(_GF))),
            Region(np.flatnonzero(~weak), Elastic(EC, 0.0)),
        ),
        supports=(Support("x0", 0), Support("y0", 1)),
        stages=[Stage(forces=[Force("x1", 0, 1e3)], control=opening, to=0.99 * last)],
    )
    result = solve(structure, gauges=[Gauge("opening", opening)])
    force, extension = load_and_deflection(result)

    # A cohesive crack in series with the elastic tie: δ = σ L / E + w, and σ = ft (1 − w / wc).
    peak, at_peak = FT * SIDE**2 / 1e3, FT * _LENGTH / EC
    falling = np.array([step.extra["opening"] for step in result.steps]) > FT * _CELL / EC
    exact = force / peak * at_peak + falling * last * (1 - force / peak)
    miss = 100 * np.abs(extension - exact).max() / at_peak
    yield near("Snap-back, peak", force.max(), peak, share=0.01, unit="kN", source="ft A")
    yield at_most("Snap-back, largest miss of the curve", miss, 0.5, unit="%", source="σ L/E + w")
    label, source = "Snap-back, extension at its end", "2 Gf / ft"
    yield near(label, extension[-1], last, share=0.03, unit="mm", source=source)
    lines = [
        Line(extension.tolist(), force.tolist(), "Analysis", dots=True),
        Line([0, at_peak, last], [0, peak, 0], "Exact", dashed=True),
    ]
    yield Plot(chart("Extension (mm)", "Force (kN)", lines=lines), "The crack's opening leads.")
