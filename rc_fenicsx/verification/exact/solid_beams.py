"""Three dimensions against two."""

from collections.abc import Iterator
from dataclasses import replace

from ...plots.chart import chart
from ...results.comparison import near
from ..readings import LOAD_AXES, curve
from ..specimens.beams import COARSE, laboratory_beams
from ..study import Finding, Lab, Plot, Study, capacity


def _run(lab: Lab) -> Iterator[Finding]:
    beams = [
        *laboratory_beams(mesh_size=COARSE),
        *laboratory_beams(mesh_size=COARSE, method="solid"),
    ]
    results = lab.analyse(beams)
    for plane, solid in zip(results[:4], results[4:], strict=True):
        V, source = capacity(solid), "plane stress"
        yield near(solid.name, V, capacity(plane), share=0.02, unit="kN", source=source)
    lines = [curve(results[2], "Plane stress"), replace(curve(results[6], "Solid"), dashed=True)]
    yield Plot(chart(*LOAD_AXES, lines=lines), f"{results[2].name}.")


STUDY = Study(
    title="Beams as solids",
    about="The four laboratory beams, meshed with hexahedra. The concrete has no Poisson effect, "
    "so only the steel plates can make a solid differ from plane stress.",
    run=_run,
)
