"""The hollow column's fiber beam against its solid, and against itself when refined."""

import math
from collections.abc import Iterator
from functools import partial

import numpy as np

from ....members import HollowColumn
from ....plots.chart import Line, chart
from ....results.comparison import Check, near
from ....results.result import Result
from ...specimens.hollow_column import hollow_column
from ...study import Finding, Lab, Plot, Study, capacity

_STIFF_CELLS = (
    "The fibers lie on the wall's centre line, which shortens the lever arm, and the solid's "
    "trilinear cells are too stiff in a hinge; the stress block lies between the two."
)
_SPLIT = (
    "Before its peak the solid splits along the short wall at the compressed corner, which has no "
    "hoops. That opens the cell, and a fiber beam has no such crack."
)
_CRACK_SHEAR = (
    "Before yield the twist is a small difference of large terms, set by the cracks' shear "
    "stiffness: the fiber beam's lies between that of rotating cracks, which have little, and that "
    "of fixed ones. What yield adds to it agrees with the fixed cracks, whose shear law it shares."
)


def _with_fibers(column: HollowColumn, fibers: int) -> Result:
    from ....cases.options import Options
    from ....fiber import Materials
    from ....kinds.hollow_column.fiber import analyse_fibers

    return analyse_fibers(column, Materials.of(column), Options(), fibers=fibers)


def _run(lab: Lab) -> Iterator[Finding]:
    solid, fixed, fiber, coarse, fine = lab.analyse(
        [
            hollow_column(method="solid"),
            hollow_column(method="solid", crack_model="fixed"),
            hollow_column(),
            hollow_column(mesh_size=300),
            hollow_column(mesh_size=75),
        ]
    )
    column = hollow_column(model=lab.model or "yamaya")
    few, many = lab.map(_with_fibers, [(column, 88), (column, 348)])
    refined = {"88 fibers": few, "348 fibers": many, "Cells of 300": coarse, "Cells of 75": fine}
    yielded = {event.name: event.deflection for event in fiber.events}
    first, second = yielded["bar_1_yield"], yielded["bar_2_yield"]

    yield near("Peak load", capacity(fiber), capacity(solid), share=0.1, unit="kN", source="solid")
    label, reference = "Peak load, fixed cracks", capacity(fixed)
    load = near(label, capacity(fiber), reference, share=0.1, unit="kN", source="solid")
    yield load.known(_STIFF_CELLS, "shown")

    for label, other, at in (
        ("Twist as bar 1 yields", solid, first),
        ("Twist as bar 2 yields", solid, second),
        ("Twist as bar 2 yields, fixed cracks", fixed, second),
    ):
        check = _alike(label, _twist(fiber, at), _twist(other, at))
        yield check.known(_CRACK_SHEAR, "supposed")
    added = (_twist(result, second) - _twist(result, first) for result in (fiber, fixed))
    yield _alike("Twist added between the two, fixed cracks", *added)
    at_peak = solid.deflection or math.nan
    late = _alike("Twist at the solid's peak", _twist(fiber, at_peak), _twist(solid, at_peak))
    yield late.known(_SPLIT, "supposed")

    default = partial(near, source="174 fibers, cells of 150")
    for name, other in refined.items():
        yield default(f"{name}: load", capacity(other), capacity(fiber), share=0.002, unit="kN")
        torque, before = other.extra.get("torsion"), fiber.extra["torsion"]
        yield default(f"{name}: torque", torque, before, share=0.05, unit="kN·m")
        twist, before = (_twist(result, 1.5 * second) for result in (other, fiber))
        yield default(f"{name}: twist after yield", twist, before, share=0.05, unit="mrad")

    named = {"Fiber beam": fiber, "Solid": solid, "Solid, fixed cracks": fixed}
    yield _plot(named, "Lateral load (kN)", "V", 4 * second)
    yield _plot(named, "Twist (mrad)", "twist", 1.2 * second)


def _twist(result: Result, deflection: float) -> float:
    """In mrad, at a deflection that the result reached."""
    deflections = [step.deflection for step in result.steps] or [math.nan]
    twists = [1000 * step.extra["twist"] for step in result.steps] or [math.nan]
    return float(np.interp(deflection, deflections, twists, right=math.nan))


def _alike(label: str, fiber: float, solid: float) -> Check:
    low, high = sorted((solid / 2, solid * 2))
    return Check(label, fiber, solid, low, high, "same sign, factor of 2", "mrad", "solid")


def _plot(results: dict[str, Result], label: str, key: str, up_to: float) -> Plot:
    lines = []
    for name, result in results.items():
        steps = [step for step in result.steps if step.deflection <= up_to]
        values = [step.V if key == "V" else 1000 * step.extra[key] for step in steps]
        lines.append(Line([step.deflection for step in steps], values, name))
    return Plot(chart("Deflection (mm)", label, lines=lines), f"{label} of the three models.")


STUDY = Study(
    title="Fiber beam and solid",
    about="The hollow column by both methods, and the fiber beam with more fibers and elements.",
    run=_run,
)
