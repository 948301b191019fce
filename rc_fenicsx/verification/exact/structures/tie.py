"""A tie cracks until no piece is long enough for bond to build up ft in its middle."""

from collections.abc import Iterator

import numpy as np

from ....evaluate.parameters import Field
from ....laws import RotatingCrack
from ....plots.chart import Line, chart
from ....results.comparison import at_least, at_most, near
from ....solver.loading import Pull, Stage
from ....solver.structure import Bar, Region, Structure, Support
from ...study import Finding, Note, Plot
from ..blocks import block
from .common import (
    AREA,
    BOND,
    COMPLIANCE,
    EC,
    ES,
    FT,
    PERIMETER,
    SIDE,
    STEEL,
    bond_work,
    concrete,
    load_and_deflection,
    snapshots,
    solve,
)

_LENGTH, _CELL, _STEEL_STRESS = 2000.0, 5.0, 400.0
# A small Gf, since the closed form has cracks that carry nothing.
_GF = 0.01
_SOURCE = "s″ = p τ(s) (1/EsAs + 1/EcAc)"


def findings() -> Iterator[Finding]:
    mesh = block((_LENGTH, SIDE), (round(_LENGTH / _CELL), 1), "quadrilateral")
    strengths = FT * np.random.default_rng(0).uniform(0.98, 1.02, len(mesh.cells))
    bar = Bar([(0, SIDE / 2), (_LENGTH, SIDE / 2)], AREA, STEEL, bond=BOND, anchored=(True, False))
    structure = Structure(
        mesh=mesh,
        regions=(Region("all", RotatingCrack(concrete(_GF, Field(strengths)))),),
        bars=[bar],
        # The held end is the middle of a tie that is twice as long.
        supports=(Support("x0", 0), Support(np.arange(len(mesh.points)), 1)),
        stages=[Stage(forces=[Pull(bar, 1e3)])],
        thickness=SIDE,
    )
    result = solve(structure, step_scale=0.1, limit=_LENGTH * _STEEL_STRESS / ES)
    force, extension = load_and_deflection(result)
    step = int(np.flatnonzero(force * 1e3 <= _STEEL_STRESS * AREA)[-1])
    state, x = snapshots(result)[step], mesh.points[mesh.cells, 0].mean(axis=1)
    is_open = state.cell_data["crack_width"] > 2 * _GF / FT
    spacings = np.diff(np.append(np.sort(x[is_open]), _LENGTH))
    longest = longest_piece(1e3 * force[: step + 1].max())

    yield at_most("Widest spacing of cracks", spacings.max(), longest, unit="mm", source=_SOURCE)
    yield at_least("Mean spacing", spacings.mean(), longest / 2, unit="mm", source="half of it")
    yield Note(
        f"The closest two of the {len(spacings)} cracks are {spacings.min():.0f} mm apart. Cracks "
        "that start within one step do not shield each other, as they would in theory."
    )
    cracking = FT * (SIDE**2 + AREA * ES / EC) / 1e3
    first = next(event.V for event in result.events if event.name == "first_cracking")
    yield near("Cracking load", first, cracking, share=0.03, unit="kN", source="ft (Ac + n As)")
    line = Line(extension.tolist(), force.tolist())
    yield Plot(chart("Extension (mm)", "Force (kN)", lines=[line]), "Each drop is a crack.")
    joints, stress = state.bars[0].joints[:, 0], state.bars[0].stress
    line = Line(((joints[1:] + joints[:-1]) / 2).tolist(), stress.tolist())
    yield Plot(
        chart("Along the tie (mm)", "Steel stress (MPa)", lines=[line]),
        f"At {_STEEL_STRESS:g} MPa.",
    )


def longest_piece(force: float) -> float:
    """Its middle has no slip and the stress ft, and its ends have the whole force in the bar."""
    at_crack = force / (ES * AREA)
    in_middle = at_crack - FT * SIDE**2 * COMPLIANCE
    slip = np.linspace(0, BOND.s1, 100_001)
    slope = np.sqrt(in_middle**2 + 2 * PERIMETER * COMPLIANCE * bond_work(slip))
    return 2 * float(np.trapezoid(1 / slope[slope <= at_crack], slip[slope <= at_crack]))
