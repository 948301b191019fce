"""The default model on single tests and on rising stirrups."""

from collections.abc import Iterator
from itertools import pairwise

from ...plots.chart import Level, Line, chart
from ...results.comparison import at_least, near
from ..readings import LOAD_AXES, TO_STEPS, curve
from ..specimens.beams import ELASTIC_FY, laboratory_beams, variant
from ..specimens.vecchio_shim import vecchio_shim_beams
from ..study import Finding, Lab, Plot, Study, capacity

_TO_TEST = 0.12
_STIRRUP_STRESSES = (0.0, 0.5, 1.0, 2.0, 3.0, 5.0, 8.0, 12.0)  # ρv fyv, MPa
_FYV = 400.0
_SHORT = ("Beam No. 2", "Beam No. 4")
_WEAK_ARCH = (
    "At a/d = 1.9 the test's arch outlasts the diagonal crack. The model cuts a strut off as the "
    "crack along it widens, which keeps slender beams from a false arch but weakens this true one."
)


def _run(lab: Lab) -> Iterator[Finding]:
    yield from _tests(lab)
    yield from _stirrups(lab)


def _tests(lab: Lab) -> Iterator[Finding]:
    beams = laboratory_beams(model="recommended") + vecchio_shim_beams()
    results = lab.analyse(beams)
    for beam, result in zip(beams, results, strict=True):
        test = beam.V_test or 0.0
        check = near(
            beam.name, capacity(result), test, share=_TO_TEST, unit="kN", source="the test"
        )
        yield check.known(_WEAK_ARCH, "supposed") if beam.name in _SHORT else check
    for beam, result in zip(beams, results, strict=True):
        level = Level(beam.V_test or 0.0, "Test")
        yield Plot(chart(*LOAD_AXES, lines=[curve(result, "")], levels=[level]), beam.name)


def _stirrups(lab: Lab) -> Iterator[Finding]:
    keys = {"model": "recommended", "mesh_size": None, "fy": ELASTIC_FY, "fyv": _FYV}
    beams = [variant(3, rho_v=stress / _FYV, **keys) for stress in _STIRRUP_STRESSES]
    loads = [capacity(result) for result in lab.analyse(beams)]
    for (low, less), (high, more) in pairwise(zip(_STIRRUP_STRESSES, loads, strict=True)):
        if high <= 3:
            label = f"Strength at ρv fyv = {high:g} MPa over that at {low:g}"
            yield at_least(label, more / less, 1 + TO_STEPS, source="more than the steps could add")
    line = Line(_STIRRUP_STRESSES, loads, dots=True)
    yield Plot(
        chart("ρv fyv (MPa)", "V (kN)", lines=[line]),
        "Beam No. 3 with elastic main bars. The gain ends where the concrete crushes.",
    )


STUDY = Study(
    title="The default model",
    about="The model `recommended` on the beams of Yamaya, Nakamura and Higai and of Vecchio and "
    "Shim, and with more and more stirrups.",
    run=_run,
    quick=True,
)
