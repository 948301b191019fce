"""A bar of 100 × 100 with one weak slice takes the same work to break on any mesh."""

from collections.abc import Iterator
from typing import Any

import numpy as np

from ...base.arrays import Array
from ...laws import Elastic
from ...models import Model
from ...plots.chart import Line, chart
from ...results.comparison import near
from ...solver.loading import Push
from ...solver.structure import Region, Structure, Support
from ..study import Finding, Plot
from .blocks import block, states

_SIDE = 100.0
_GF = 0.1
_CELLS = ((10, 10), (25, 25), (50, 50), (50, 25), (25, 50))  # along and across the bar
_CONCRETE: dict[str, Any] = {"fc": 30, "Gf": _GF, "d": 80, "rho": 0.01}


def findings(model: Model) -> Iterator[Finding]:
    yield from _tension(model)
    yield from _compression(model)


def _tension(model: Model) -> Iterator[Finding]:
    meshes = [(cell, "quadrilateral") for cell in _CELLS] + [((25, 25), "triangle")]
    curves = []
    for cell, cell_type in meshes:
        displacement, load = _path(model, cell, cell_type, sign=1, limit=1.5)
        label = f"{cell_type}s of {cell[0]} × {cell[1]}"
        yield near(
            f"Work to pull it apart, {label}",
            _work(displacement, load),
            _GF * _SIDE**2,
            share=0.02,
            unit="N·mm",
            source="Gf × area",
        )
        shown = displacement < 0.25
        curves.append(Line(displacement[shown].tolist(), (load[shown] / 1e3).tolist(), label))
    yield Plot(chart("Extension (mm)", "Force (kN)", lines=curves), "In tension.")


def _compression(model: Model) -> Iterator[Finding]:
    curves = []
    for cell in _CELLS:
        displacement, load = _path(model, cell, "quadrilateral", sign=-1, limit=2.5)
        label, peak = f"quadrilaterals of {cell[0]} × {cell[1]}", int(load.argmax())
        released = load[peak] ** 2 * displacement[1] / (2 * load[1])
        yield near(
            f"Energy spent in crushing, {label}",
            _work(displacement[peak:], load[peak:]) + released,
            model.laws(**_CONCRETE).properties.Gc / 2 * _SIDE**2,
            share=0.02,
            unit="N·mm",
            source="Gc / 2 × area",
        )
        curves.append(Line(displacement.tolist(), (load / 1e3).tolist(), label))
    yield Plot(chart("Shortening (mm)", "Force (kN)", lines=curves), "In compression.")


def _path(
    model: Model, cell: tuple[int, int], cell_type: str, *, sign: int, limit: float
) -> tuple[Array, Array]:
    mesh = block((_SIDE, _SIDE), [round(_SIDE / length) for length in cell], cell_type)
    x = mesh.points[mesh.cells, 0].mean(axis=1)
    weak = (x > _SIDE / 2) & (x < _SIDE / 2 + cell[0])
    given = model.laws(**_CONCRETE)
    structure = Structure(
        mesh=mesh,
        regions=(
            Region(np.flatnonzero(weak), given.concrete),
            Region(np.flatnonzero(~weak), Elastic(given.properties.Ec)),
        ),
        # Held sideways, since the two pieces of a broken bar would be free to slide.
        supports=(Support("x0", axis=0), Support(np.arange(len(mesh.points)), axis=1)),
        push=Push("x1", axis=0, sign=sign),
        thickness=_SIDE,
    )
    displacement, load = np.array([(s.control, s.load) for s in states(structure, limit)]).T
    return displacement, load


def _work(displacement: Array, load: Array) -> float:
    return float(np.diff(displacement) @ (load[1:] + load[:-1]) / 2)
