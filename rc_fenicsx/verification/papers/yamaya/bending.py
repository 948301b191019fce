"""The paper's model on a beam that yields."""

from collections.abc import Iterator

from ....members import Beam
from ....plots.chart import Level, Line, chart
from ....results.comparison import near
from ...readings import LOAD_AXES, curve
from ...study import Finding, Lab, Plot, Study, capacity

_BEAM = Beam(
    b=200, h=300, d=260, a=1300, rho_l=0.01, fc=30, fy=400, rho_v=0.006, fyv=400, load_plate=80
).model_copy(update={"model": "yamaya"})
_TENSION_IN_CRACKS = (
    "When the bars yield, the smeared cracks are still narrow and carry tension, which the section "
    "calculation leaves out. The load falls towards the section's as they open."
)


def _run(lab: Lab) -> Iterator[Finding]:
    force = _BEAM.main_area * _BEAM.fy
    # The stiff plate holds the concrete beneath it, so the hinge forms at its edge.
    arm = _BEAM.a - _BEAM.load_plate / 2
    V = force * (_BEAM.d - force / (2 * 0.85 * _BEAM.fc * _BEAM.b)) / arm / 1e3
    source = "the section, with a rectangular stress block"
    cases = {"almost no tensile strength": 0.2, "the usual tensile strength": None}
    results = lab.analyse(_BEAM.model_copy(update={"ft": ft}) for ft in cases.values())
    curves: list[Line] = []
    for (words, ft), result in zip(cases.items(), results, strict=True):
        label = f"Beam that yields, with {words}"
        check = near(label, capacity(result), V, share=0.05, unit="kN", source=source)
        yield check if ft else check.known(_TENSION_IN_CRACKS, "shown")
        curves.append(curve(result, f"With {words}"))
    picture = chart(*LOAD_AXES, lines=curves, levels=[Level(V, "Section")])
    yield Plot(picture, "A beam with 1 % of main steel and ample stirrups.")


STUDY = Study(
    title="Bending with the beam paper's model",
    about="A beam that yields, against its section's capacity.",
    run=_run,
    quick=True,
)
