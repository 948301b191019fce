"""Finer meshes and smaller steps."""

from collections.abc import Iterator

from ....plots.chart import chart
from ....results.comparison import near
from ...readings import LOAD_AXES, TO_STEPS, as_published, curve, is_slender
from ...specimens.beams import laboratory_beams
from ...study import Finding, Lab, Note, Plot, Study

_ROWS = (4, 8, 16, 32)
_DEFAULT = _ROWS.index(8)
_DRIFTS = (
    "The load at which the diagonal crack opens does not converge: it rises with each refinement. "
    "The paper's rises too, by 6 % from 4 to 8 rows, and it tried no finer mesh."
)


def _run(lab: Lab) -> Iterator[Finding]:
    beams = laboratory_beams()
    refined = [beam for rows in _ROWS for beam in laboratory_beams(mesh_size=beams[0].h / rows)]
    results = lab.analyse(refined)
    slow = lab.analyse(refined[_DEFAULT * len(beams) :][: len(beams)], step_scale=0.25)
    for index, beam in enumerate(beams):
        series = results[index :: len(beams)]
        found = [as_published(result) for result in series]
        for rows, V in list(zip(_ROWS, found, strict=True))[_DEFAULT:-1]:
            label = f"{beam.name}, {rows} rows"
            check = near(label, V, found[-1], share=0.1, unit="kN", source=f"{_ROWS[-1]} rows")
            drifts = check.known(_DRIFTS, "unknown")
            yield check if beam.rho_v or not is_slender(beam) else drifts
        yield near(
            f"{beam.name}, default steps",
            found[_DEFAULT],
            as_published(slow[index]),
            share=TO_STEPS,
            unit="kN",
            source="steps a quarter as long",
        )
        yield Note(f"{beam.name}: {', '.join(f'{V:.1f}' for V in found)} kN.")
        lines = [curve(result, f"{rows} rows") for result, rows in zip(series, _ROWS, strict=True)]
        yield Plot(chart(*LOAD_AXES, lines=lines), beam.name)


STUDY = Study(
    title="Mesh and step convergence",
    about="The four laboratory beams with 4, 8, 16 and 32 rows of cells. A crack band keeps the "
    "capacity within a range as the cells shrink; it need not approach a limit from one side.",
    run=_run,
)
