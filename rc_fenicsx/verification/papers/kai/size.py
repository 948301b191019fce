"""Series B of the slab paper: the size factor."""

from collections.abc import Iterator

from ....formulas import Capacity, kai
from ....members import Slab
from ....plots.chart import Line, chart
from ....results.comparison import near
from ...specimens.slabs import series_b
from ...study import Finding, Lab, Plot, Study, capacity
from .fit import TO_KAI, power_law

_KNEE = 150  # mm of d, up to which the paper finds no size effect
_SOURCE = "the paper's equation 13"
_HIGHER = (
    "The paper's formula lies 20 % below its own series A for the same slab on a shorter span. "
    "These analyses meet series A and lose only 10 % to the longer span, so they stay above it."
)
_STEEPER = (
    "The analyses start above the paper's factor and meet it in the deepest slabs. There the "
    "supports lie within the perimeter, so the exponent mixes size with shape; the cause of the "
    "difference has not been isolated."
)


def _formula(slab: Slab) -> Capacity:
    return kai(d=slab.d, fc=slab.fc, rho_l=slab.ratios[0], c1=slab.c1, c2=slab.c2)


def _run(lab: Lab) -> Iterator[Finding]:
    slabs = series_b()
    depths, ours, paper = [slab.d for slab in slabs], [], []
    for slab, result in zip(slabs, lab.analyse(slabs), strict=True):
        formula = _formula(slab)
        paper.append(formula.values["α"])
        ours.append(paper[-1] * 1e3 * capacity(result) / formula.nominal)
        level = near(f"α at d = {slab.d:g}", ours[-1], paper[-1], share=TO_KAI, source=_SOURCE)
        yield level.known(_HIGHER, "supposed")
    for words, reference, deep in (("below", 0.0, False), ("above", -0.42, True)):
        d, alpha = zip(
            *(p for p in zip(depths, ours, strict=True) if (p[0] > _KNEE) == deep), strict=True
        )
        (exponent,), _ = power_law(alpha, d)
        label = f"Exponent of d {words} {_KNEE} mm"
        slope = near(label, exponent, reference, margin=0.1, source=_SOURCE)
        yield slope.known(_STEEPER, "unknown") if deep else slope
    lines = [Line(depths, ours, "Analyses", dots=True), Line(depths, paper, "Paper", dashed=True)]
    yield Plot(
        chart("d (mm)", "α", lines=lines), "α = V / (fc^0.64 p^0.2 u d) in kgf and cm, at 2 d."
    )


STUDY = Study(
    title="Punching: series B",
    about="Nine depths under one plate, on the paper's mesh. The span is fixed, so the "
    "deep slabs are also squat: beyond d = 225 the perimeter lies outside the supports.",
    run=_run,
)
