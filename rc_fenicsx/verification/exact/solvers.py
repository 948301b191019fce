"""Stock DOLFINx, which defines a result, against our accelerator."""

import time
from collections.abc import Iterator

from ...members import Beam, Column, Member, Wall
from ...plots.chart import chart
from ...results.comparison import at_least, near
from ..readings import LOAD_AXES, curve
from ..specimens.beams import COARSE, laboratory_beams
from ..specimens.columns import bridge_columns, twins
from ..specimens.hollow_column import hollow_column
from ..specimens.slabs import series_b
from ..study import Finding, Lab, Note, Plot, Study, capacity

# Members whose capacity jumps with the order in which they crack, and a change of fc that shows it.
_ERRATIC = {"Column": 1e-11, "Column, default model": 1e-3}
_SLOWER = (
    "DOLFINx evaluates every side of a law, cell by cell, and its line search needs more tries. "
    "The accelerator takes many points at once, and skips the sides that none of them is on."
)


def _members() -> dict[str, Member]:
    members: dict[str, Member] = {beam.name: beam for beam in laboratory_beams()}
    members |= {"Slab": series_b()[0], "Column": bridge_columns()[1]}
    members |= {
        f"{name}, default model": member.model_copy(
            update={"model": "recommended", "mesh_size": None}
        )
        for name, member in members.items()
    }
    steel = {"fc": 30, "fy": 450, "rho_v": 0.004, "fyv": 450, "N": -600}
    return members | {
        "Column with hoops": Column(b=400, h=400, d=350, length=1000, rho_l=0.015, **steel),
        "Wall": Wall(b=150, h=2000, length=2500, rho_web=0.008, **steel),
        "Beam as a solid": laboratory_beams(mesh_size=COARSE, method="solid")[0],
        "Hollow column as a solid": hollow_column(method="solid", second_order=False),
    }


def _run(lab: Lab) -> Iterator[Finding]:
    members = _members()
    both = [
        m.model_copy(update={"solver": s}) for m in members.values() for s in ("auto", "dolfinx")
    ]
    results = lab.analyse(both)
    for name, fast, stock in zip(members, results[::2], results[1::2], strict=True):
        if (fast.extra.get("solver"), stock.extra.get("solver")) != ("fast", "dolfinx"):
            raise ValueError(f"{name} did not run on both solvers.")
        if name in _ERRATIC:
            yield _erratic(lab, name, members[name], capacity(fast), capacity(stock))
        else:
            V = capacity(fast)
            yield near(name, V, capacity(stock), share=0.03, unit="kN", source="DOLFINx")
    lines = [curve(results[5], "DOLFINx"), curve(results[4], "Accelerator")]
    yield Plot(chart(*LOAD_AXES, lines=lines), f"{results[4].name}.")
    beams = [(members["Beam No. 3, default model"],), (members["Beam No. 3"],)]
    default, coarse = lab.map(_slowdown, beams)
    label = "Beam No. 3, default model: speed of DOLFINx over the accelerator's"
    yield at_least(label, 1 / default, 1 / 10).known(_SLOWER, "supposed")
    yield Note(
        f"With the paper's model and its smaller mesh, DOLFINx takes {coarse:.1f} times as long."
    )


def _erratic(lab: Lab, name: str, column: Member, fast: float, stock: float) -> Note:
    change = _ERRATIC[name]
    loads = [fast, *map(capacity, lab.analyse(twins(column, range(1, 7), change)))]
    return Note(
        f"{name}: in tension and without hoops, it is no test of a solver. It carries "
        f"{stock:.0f} kN on DOLFINx and {fast:.0f} kN on the accelerator, but the accelerator "
        f"itself gives {min(loads):.0f} to {max(loads):.0f} kN as fc changes in steps of "
        f"{change:g} of itself."
    )


def _slowdown(beam: Beam) -> float:
    """Of a whole analysis. The best of five processor times depends little on other load."""
    from ...analysis.run import analyse

    seconds: dict[str, list[float]] = {"dolfinx": [], "auto": []}
    for solver in [*seconds] * 5:
        started = time.process_time()
        analyse(beam.model_copy(update={"solver": solver}))
        seconds[solver].append(time.process_time() - started)
    return min(seconds["dolfinx"]) / min(seconds["auto"])


STUDY = Study(
    title="The two solvers",
    about="Every kind of member with a mesh, on stock DOLFINx and on our accelerator.",
    run=_run,
)
