"""A beam on three supports, whose spread load rises until hinges make it a mechanism."""

import math
from collections.abc import Iterator

import numpy as np

from ....geometry.tagged import at
from ....laws import ParabolicCompression, Rebar, RotatingCrack
from ....plots.chart import Line, chart
from ....results.comparison import near
from ....solver.loading import Pressure, Stage
from ....solver.structure import Bar, Region, Structure, Support
from ...study import Finding, Plot, capacity
from ..blocks import block
from .common import FY, STEEL, concrete, load_and_deflection, solve

_SPAN, _B, _H, _D, _FC = 6000.0, 200.0, 300.0, 270.0, 30.0
# Equal bars would be far from the elastic moments, so the middle hinge has to turn.
_AREA = 400.0
# Plastic theory knows neither tension in concrete nor an end to its crushing.
_CONCRETE = concrete(0.02, ft=0.5, compression=ParabolicCompression(_FC, Gc=5000))


def findings() -> Iterator[Finding]:
    mesh = block((2 * _SPAN, _H), (240, 10), "quadrilateral")
    x = mesh.points[:, 0]
    mesh.node_groups["middle"] = np.flatnonzero(at(x, _SPAN))
    structure = Structure(
        mesh=mesh,
        thickness=_B,
        regions=(
            Region("all", RotatingCrack(_CONCRETE)),
            Region("all", Rebar(STEEL, 0.01, (0, 1)), "stirrups"),
        ),
        bars=[Bar([(0, y), (2 * _SPAN, y)], _AREA, STEEL) for y in (_H - _D, _D)],
        supports=(*(Support(name, 1) for name in ("x0", "middle", "x1")), Support([0], 0)),
        stages=[Stage(forces=[Pressure("y1", 0.01)])],
    )
    result = solve(structure, limit=_SPAN / 60)
    Mp = plastic_moment() / 1e3
    load, source = 2 * (6 + 4 * math.sqrt(2)) * Mp / _SPAN, "w L² = 11.66 Mp"
    yield near("Two spans, collapse", capacity(result), load, share=0.05, unit="kN", source=source)

    V, deflection = load_and_deflection(result)
    for label, step, share, source in (
        ("uncracked", result.steps[1], 5 / 8, "elastic theory"),
        ("at collapse", result.steps[V.argmax()], 2 - math.sqrt(2), "plastic theory"),
    ):
        found, label = step.extra["reaction_middle_y"] / step.V, f"Middle support's share, {label}"
        yield near(label, found, share, share=0.01, source=source)
    lines = [
        Line(deflection.tolist(), V.tolist(), "Analysis"),
        Line([0, deflection[-1]], [load, load], "Plastic theory", dashed=True),
    ]
    yield Plot(chart("Mean deflection (mm)", "Load (kN)", lines=lines), "Two spans.")


def plastic_moment() -> float:
    """In N·mm. The neutral axis is at the other bars, which carry what the concrete does not."""
    cover = _H - _D
    in_concrete = _FC * _B * cover
    return _AREA * FY * (_D - cover) + in_concrete * cover / 2
