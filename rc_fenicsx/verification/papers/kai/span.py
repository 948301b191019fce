"""The effect of the span on punching, which the slab paper notes and leaves open."""

from collections.abc import Iterator

import numpy as np

from ....analysis.run import check
from ....plots.chart import Line, chart
from ....results.comparison import at_most, near
from ...specimens.slabs import series_a
from ...study import Finding, Lab, Note, Plot, Study, capacity
from .fit import TO_KAI, power_law

# Series A has a span of 800 and series B one of 1200; they share this slab.
_SPANS = (600, 800, 1200, 1600, 2000)


def _run(lab: Lab) -> Iterator[Finding]:
    specimens = [series_a(span=span, width=1.25 * span)[-1] for span in _SPANS]
    results = lab.analyse(specimen.slab for specimen in specimens)
    loads = [capacity(result) for result in results]
    formulas = [check(specimen.slab).entries for specimen in specimens]
    rise = float(np.max(np.divide(loads[1:], loads[:-1])))
    source = "the paper's formula overrates the tests of long span"
    yield at_most(
        "Largest ratio of a load to that of the next shorter span", rise, 1, source=source
    )
    yield near(
        "Span 1200 over span 800",
        loads[_SPANS.index(1200)] / loads[_SPANS.index(800)],
        formulas[0]["kai"].nominal / specimens[0].V_paper,
        share=TO_KAI,
        source="the paper's formula, fitted to series B, over its series A",
    )
    (exponent,), _ = power_law(loads, _SPANS)
    pairs = zip(_SPANS, results, loads, strict=True)
    listed = "; ".join(f"{span}: {V:.0f} kN, {r.failure_mode or r.status}" for span, r, V in pairs)
    yield Note(f"V ∝ span^{exponent:.2f}. By span, {listed.replace('_', ' ')}.")
    lines = [Line(_SPANS, loads, "Analyses", dots=True)] + [
        Line(
            _SPANS,
            [entries[id].nominal for entries in formulas],
            formulas[0][id].title,
            dashed=True,
        )
        for id in ("kai", "csct")
    ]
    caption = "Kai's formula has no span in it. The crack theory is for slabs supported all round."
    yield Plot(chart("Span (mm)", "V (kN)", lines=lines), caption)


STUDY = Study(
    title="Punching: span",
    about="The slab with a 300 × 260 plate, d 65, fc 30 and 3 % of steel, over spans of 9 to 31 d. "
    "The width stays 1.25 spans.",
    run=_run,
)
