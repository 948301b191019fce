"""The default model on single tests, on rising stirrups, and in bending."""

from collections.abc import Iterator
from itertools import pairwise

from ...formulas import Bars, beam_flexure
from ...members import Beam
from ...report.chart import Level, Line, chart
from ..beam_results import LOAD_AXES, curve
from ..checks import at_least, near
from ..specimens.beams import ELASTIC_FY, laboratory_beams, variant
from ..specimens.vecchio_shim import vecchio_shim_beams
from ..study import Finding, Lab, Plot, Study, capacity

_TO_TEST = 0.12
_STIRRUP_STRESSES = (0.0, 0.5, 1.0, 2.0, 3.0, 5.0, 8.0, 12.0)  # ρv fyv, MPa
_FYV = 400.0


def _run(lab: Lab) -> Iterator[Finding]:
    yield from _tests(lab)
    yield from _stirrups(lab)
    yield from _bending(lab)


def _tests(lab: Lab) -> Iterator[Finding]:
    beams = laboratory_beams(model="recommended") + vecchio_shim_beams()
    results = lab.analyse(beams)
    for beam, result in zip(beams, results, strict=True):
        test = beam.V_test or 0.0
        yield near(beam.name, capacity(result), test, share=_TO_TEST, unit="kN", source="the test")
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
            yield at_least(label, more / less, 1.03)
    line = Line(_STIRRUP_STRESSES, loads, dots=True)
    yield Plot(
        chart("ρv fyv (MPa)", "V (kN)", lines=[line]),
        "Beam No. 3 with elastic main bars. The gain ends where the concrete crushes.",
    )


def _bending(lab: Lab) -> Iterator[Finding]:
    beams = [
        Beam(b=200, h=h, d=0.88 * h, a=3.5 * h, fc=30, fy=500, rho_l=rho, rho_v=0.005, fyv=500)
        for h in (200, 700)
        for rho in (0.005, 0.015)
    ]
    beams = [beam.model_copy(update={"loading": "four_point"}) for beam in beams]
    for beam, result in zip(beams, lab.analyse(beams), strict=True):
        bars = [Bars(depth=beam.d, area=beam.main_area, fy=beam.fy)]
        section = beam_flexure(b=beam.b, h=beam.h, a=beam.a, fc=beam.fc, bars=bars)
        label = f"Bending, h = {beam.h:g} mm, ρ = {100 * (beam.rho_l or 0):g} %"
        reference = section.nominal / 1e3
        yield near(label, capacity(result), reference, share=0.05, unit="kN", source="the section")


STUDY = Study(
    title="The default model",
    about="The model `recommended` on the beams of Yamaya, Nakamura and Higai and of Vecchio and "
    "Shim, with more and more stirrups, and on beams that yield.",
    run=_run,
)
