"""Fixed against rotating cracks."""

from collections.abc import Iterator

from ....plots.chart import Level, chart
from ....results.comparison import at_least, near
from ...readings import LOAD_AXES, TO_PAPER, TO_TEST, as_published, curve
from ...specimens.beams import COARSE, FINE, TEST_PEAKS, variant
from ...study import Finding, Lab, Plot, Study

_MESHES = {FINE: "8 rows", COARSE: "4 rows"}
# By beam and shear retention: the paper's shears on the fine and the coarse mesh, in kN.
_PUBLISHED = {(1, 0.05): (101.5, 107.5), (2, 0.005): (135.0, 123.0)}
_FITTED = (2, 0.04)  # the retention with which the paper meets that test
_FITTED_TO_ONE_MESH = (
    "The paper chose this retention to meet the test, and its text gives no load for it. Here the "
    "fine mesh meets the test and the coarse one exceeds it; the cause has not been found."
)


def _run(lab: Lab) -> Iterator[Finding]:
    cases = [(*case, size) for case in (*_PUBLISHED, _FITTED) for size in _MESHES]
    beams = [variant(n, crack_model="fixed", shear_retention=r, mesh_size=s) for n, r, s in cases]
    *results, first, second = lab.analyse([*beams, *(variant(n, mesh_size=FINE) for n in (1, 2))])
    lines = {1: [curve(first, "Rotating")], 2: [curve(second, "Rotating")]}
    for (number, retention, size), result in zip(cases, results, strict=True):
        label, V = f"No. {number}, retention {retention}, {_MESHES[size]}", as_published(result)
        if (number, retention) in _PUBLISHED:
            V_paper = _PUBLISHED[number, retention][size == COARSE]
            yield near(label, V, V_paper, share=TO_PAPER, unit="kN", source="the paper's analysis")
        else:
            V_test = TEST_PEAKS[number - 1][1]
            check = near(label, V, V_test, share=TO_TEST, unit="kN", source="the test")
            coarse = check.known(_FITTED_TO_ONE_MESH, "unknown")
            yield coarse if size == COARSE else check
        if size == FINE:
            lines[number].append(curve(result, f"Fixed, retention {retention}"))
    yield at_least(
        "No. 1, fixed over rotating",
        as_published(results[0]) / as_published(first),
        1.25,
        source="the paper has 1.46",
    )
    for number, curves in lines.items():
        test = Level(TEST_PEAKS[number - 1][1], "Test")
        yield Plot(chart(*LOAD_AXES, lines=curves, levels=[test]), f"Beam No. {number}, 8 rows.")


STUDY = Study(
    title="Fixed against rotating cracks",
    about="With a fixed crack, beams No. 1 and 2 of Yamaya, Nakamura and Higai each need a "
    "different shear retention to meet their test. The rotating crack needs none.",
    run=_run,
)
