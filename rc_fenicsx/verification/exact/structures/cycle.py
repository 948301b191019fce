"""A cracked prism that is pulled and pushed in turn. The work must be found in its materials."""

from collections.abc import Iterator

import numpy as np

from ....base.arrays import Array
from ....laws import Elastic, RotatingCrack
from ....plots.chart import Line, chart
from ....results.comparison import near
from ....solver.loading import Push, Stage
from ....solver.structure import Bar, Region, Structure, Support
from ...study import Finding, Plot
from ..blocks import block
from .common import (
    AREA,
    BOND,
    EC,
    ES,
    FY,
    PERIMETER,
    SIDE,
    STEEL,
    concrete,
    load_and_deflection,
    snapshots,
    solve,
)

_LENGTH, _CELL, _GF, _PULL, _PUSH = 300.0, 20.0, 0.1, 3.0, -0.2


def findings() -> Iterator[Finding]:
    mesh = block((_LENGTH, SIDE), (round(_LENGTH / _CELL), 1), "quadrilateral")
    weak = abs(mesh.points[mesh.cells, 0].mean(axis=1) - _LENGTH / 2) < _CELL / 2
    for bond in (None, BOND):
        axis = [(0, SIDE / 2), (_LENGTH, SIDE / 2)]
        structure = Structure(
            mesh=mesh,
            thickness=SIDE,
            regions=(
                Region(np.flatnonzero(weak), RotatingCrack(concrete(_GF))),
                Region(np.flatnonzero(~weak), Elastic(EC, 0.0)),
            ),
            bars=[Bar(axis, AREA, STEEL, bond=bond, anchored=(True, True))],
            supports=(Support("x0", 0), Support("y0", 1)),
            stages=[Stage(push=Push("x1", 0, sign=1), to=[_PULL, _PUSH, _PULL])],
        )
        result = solve(structure, step_scale=0.1)
        force, extension = load_and_deflection(result)
        work, states = float(np.trapezoid(force, extension)), snapshots(result)
        if bond is None:
            first = int(extension.argmax())
            found, source = (
                work - np.trapezoid(force[: first + 1], extension[: first + 1]),
                "2 fy As wp",
            )
            yield near(
                "Cycle, area of the loop", found, _loop(), share=0.01, unit="J", source=source
            )
            continue
        cells, bars = [each.cell_data for each in states], [each.bars[0] for each in states]
        lengths = np.diff(bars[0].joints[:, 0])
        spent = (
            _work([(c["stress"][:, 0], c["strain"][:, 0]) for c in cells]).sum() * _CELL * SIDE**2
            + _work([(b.stress, b.strain) for b in bars]) @ lengths * AREA
            + _work([(b.bond_stress, b.slip) for b in bars])
            @ np.convolve(lengths, [0.5, 0.5])
            * PERIMETER
        )
        source = "∫σ dε of concrete and steel, and ∫τ ds"
        for label, found in (
            ("load", work),
            ("energy balance", result.extra["energy_balance"]["energy"]),
        ):
            yield near(
                f"Cycle with slip, work by the {label}",
                found,
                float(spent) / 1e3,
                share=0.005,
                unit="J",
                source=source,
            )
        line = Line(extension.tolist(), force.tolist())
        yield Plot(chart("Extension (mm)", "Force (kN)", lines=[line]), "The crack closes again.")


def _loop() -> float:
    """In J. Without slip only the cracked cell's steel yields, back and forth by wp."""
    rest = (_LENGTH - _CELL) / (EC * SIDE**2 + ES * AREA)  # mm/N
    closed = (_PUSH + FY * AREA * rest) / (1 + rest * EC * SIDE**2 / _CELL)
    wp = _PULL - FY * AREA * rest - closed - 2 * FY / ES * _CELL
    return 2 * FY * AREA * wp / 1e3


def _work(steps: list[tuple[Array, Array]]) -> Array:
    """At each place, from its stress and its strain or slip in each step."""
    stress, strain = np.array(steps).swapaxes(0, 1)
    return np.asarray(np.trapezoid(stress, strain, axis=0))
