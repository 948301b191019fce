"""What stirrups add, against the 45° truss."""

from collections.abc import Iterator

from ....plots.chart import Line, chart
from ....results.comparison import at_most, near
from ...readings import as_published
from ...specimens.beams import ELASTIC_FY, variant
from ...study import Finding, Lab, Plot, Study

_STRESSES = (0.0, 0.4, 0.85, 1.5, 2.0, 3.0)  # ρv fyv, MPa
_FYV = 356
# A difference of two capacities is less certain than either.
_TO_TRUSS = 0.3
_FLAT_STRUTS = (
    "The paper reports about the gain of the 45° truss. Here the cracks rotate to flatter struts "
    "that cross more stirrups, and in No. 3 the stirrups also let the arch form, which the first "
    "peak of the plain beam leaves out. With main bars that cannot yield, the gain is larger."
)


def _run(lab: Lab) -> Iterator[Finding]:
    for number in (3, 4):
        beams = [variant(number, rho_v=stress / _FYV, fy=ELASTIC_FY) for stress in _STRESSES]
        plain, *others = (as_published(result) for result in lab.analyse(beams))
        gains = [0.0, *(1e3 * (V - plain) / (beams[0].b * beams[0].d) for V in others)]
        truss = [stress / 1.15 for stress in _STRESSES]
        for index in (1, 2):
            yield near(
                f"No. {number}, gain at ρv fyv = {_STRESSES[index]} MPa",
                gains[index],
                truss[index],
                share=_TO_TRUSS,
                unit="MPa",
                source="45° truss",
            ).known(_FLAT_STRUTS, "supposed")
        yield at_most(
            f"No. {number}, further gain from 1.5 to 3 MPa",
            gains[-1] - gains[3],
            truss[-1] - truss[3],
            unit="MPa",
            source="the paper: it falls behind the truss",
        )
        lines = [
            Line(_STRESSES, gains, "Analysis", dots=True),
            Line(_STRESSES, truss, "45° truss", dashed=True),
        ]
        picture = chart("ρv fyv (MPa)", "Gain in V / b d (MPa)", lines=lines)
        yield Plot(picture, f"Beam No. {number}.")


STUDY = Study(
    title="Stirrups",
    about="Beams No. 3 and 4 with more and more stirrups and elastic main bars, on the coarse "
    "mesh. In the paper the gain follows the truss up to about 1 MPa and then stalls, which its "
    "authors count as a weakness of the model.",
    run=_run,
)
