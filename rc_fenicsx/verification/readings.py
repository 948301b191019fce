"""What the beam studies read from a result, and how close it has to be."""

from ..formulas import niwa_deep, niwa_slender
from ..formulas.niwa import SLENDER_FROM
from ..members import Beam
from ..plots.chart import Line
from ..results.result import Result
from .study import capacity

# Another program's analysis of the same model, on a mesh that is known only roughly.
TO_PAPER = 0.10
# One laboratory test.
TO_TEST = 0.15
# An empirical formula: about twice the scatter of the tests that it was fitted to.
TO_FORMULA = 0.20
# The same analysis in other steps.
TO_STEPS = 0.03

LOAD_AXES = ("Deflection (mm)", "V (kN)")


def first_peak(result: Result) -> float:
    """The shear at which the load first fell, in kN: a slender beam's diagonal cracking load.

    The papers' model then finds an arch, which can carry more than the real beam does.
    """
    earlier = [event.V for event in result.events if event.name == "first_peak"]
    return earlier[0] if earlier and result.status == "ok" else capacity(result)


def as_published(result: Result) -> float:
    """The first peak of a slender beam without stirrups, and the capacity of any other."""
    beam = result.member
    assert isinstance(beam, Beam)
    return first_peak(result) if is_slender(beam) and not beam.rho_v else capacity(result)


def is_slender(beam: Beam) -> bool:
    return beam.a / beam.d >= SLENDER_FROM


def niwa(beam: Beam) -> float:
    """The formula for the beam's a/d, without stirrups, in kN."""
    keys = {"b": beam.b, "d": beam.d, "a": beam.a, "fc": beam.fc}
    keys["rho_l"] = beam.main_area / (beam.b * beam.d)
    found = niwa_slender(**keys) if is_slender(beam) else niwa_deep(r=beam.load_plate, **keys)
    return found.nominal / 1e3


def curve(result: Result, label: str) -> Line:
    steps = result.steps
    return Line([step.deflection for step in steps], [step.V for step in steps], label)
