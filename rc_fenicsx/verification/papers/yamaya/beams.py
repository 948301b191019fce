"""The four laboratory beams on the paper's two meshes."""

from collections.abc import Iterator

from ....kinds.beam import report as beam_report
from ....plots.chart import Mark, chart
from ....results.comparison import near
from ....results.result import Result
from ...readings import LOAD_AXES, TO_PAPER, TO_TEST, as_published, curve
from ...specimens.beams import COARSE, FINE, PAPER_CAPACITIES, TEST_PEAKS, laboratory_beams
from ...study import Finding, Lab, Plot, Study

_MESHES = ("8 rows", "4 rows")


def _run(lab: Lab) -> Iterator[Finding]:
    beams = laboratory_beams(mesh_size=FINE) + laboratory_beams(mesh_size=COARSE)
    results = lab.analyse(beams, keep_fields=True)
    for index, (published, test) in enumerate(zip(PAPER_CAPACITIES, TEST_PEAKS, strict=True)):
        pair, name = results[index :: len(TEST_PEAKS)], beams[index].name
        for result, mesh, V_paper in zip(pair, _MESHES, published, strict=True):
            label, V = f"{name}, {mesh}", as_published(result)
            yield near(label, V, V_paper, share=TO_PAPER, unit="kN", source="the paper's analysis")
            yield near(label, V, test[1], share=TO_TEST, unit="kN", source="the test")
        lines = [curve(result, mesh) for result, mesh in zip(pair, _MESHES, strict=True)]
        yield Plot(chart(*LOAD_AXES, lines=lines, marks=[Mark(*test, "Test")]), name)
    for result in results[: len(TEST_PEAKS)]:
        yield from _cracks(result)


def _cracks(result: Result) -> Iterator[Plot]:
    figures = {figure.key: figure for figure in beam_report.figures(result)}
    if figure := figures.get("cracks_first_drop") or figures.get("cracks_failed"):
        yield Plot(figure.svg, f"{result.name}. {figure.title}. {figure.caption}", wide=True)


STUDY = Study(
    title="Four laboratory beams",
    about="The beams of Yamaya, Nakamura and Higai, with 8 and 4 rows of cells through the depth. "
    "V is half of the load. No. 1 is compared at its first peak, as in the paper.",
    run=_run,
    quick=True,
)
