"""The column paper: steel ratio, axial tension and bars cut off."""

from collections.abc import Iterator
from itertools import batched
from typing import Any

import numpy as np

from ...analysis.run import check
from ...members import Column
from ...plots import svg
from ...plots.chart import Line, chart
from ...results.comparison import at_most, near
from ...results.result import Result
from ..readings import LOAD_AXES, curve
from ..specimens.columns import PAPER_FACTORS, PAPER_LOADS, TENSIONS, TONNE, bridge_column, twins
from ..study import Finding, Lab, Note, Plot, Study, capacity

type Results = dict[float, Result]  # by steel ratio

# On a ratio of two loads; the paper's materials are unknown.
_MARGIN = 0.1
_TWINS = 7
_HEAVIEST, _, _LIGHTEST = PAPER_LOADS
_STRESSES = (0, *TENSIONS)
_ANALYSIS = "the paper's analysis"

_UNEVEN = (
    "The paper loses 27 % when the steel is first halved and 10 % when it is halved again. Its own "
    "formula loses 21 % each time, and here the arch depends on the steel still less."
)
_FORMULA = (
    "The paper's factors come from its formula, with one moment for all three steel ratios, and "
    "not from an analysis. Here the tension cracks the whole section, and smeared cracks carry "
    "no shear by interlock or dowel action. At 0.75 % flexure alone loses more than the paper says."
)
_TIE = (
    "Without hoops the column ends as a tied arch, whose tie is as loaded at the cut-off as at the "
    "base. Half of the bars make it softer and, at 0.75 %, yield. The paper's bars cannot have "
    "yielded at 345 MPa: its 890 t is 1.5 times that flexural capacity."
)


def _run(lab: Lab) -> Iterator[Finding]:
    cases: list[dict[str, Any]] = [*({"tension": s} for s in _STRESSES), {"cut_off": True}]
    found = _medians(lab, [bridge_column(rho, **case) for case in cases for rho in PAPER_LOADS])
    *by_stress, cut_off = [{rho: next(found) for rho in PAPER_LOADS} for _ in cases]
    yield from _steel(by_stress[0])
    yield from _tension(by_stress)
    yield from _cut_off(by_stress[0], cut_off)
    lines = [curve(results[0.015], results[0.015].name) for results in (*by_stress, cut_off)]
    yield Plot(chart(*LOAD_AXES, lines=lines), "Each early drop is a crack through the section.")


def _medians(lab: Lab, columns: list[Column]) -> Iterator[Result]:
    """Rounding moves one run by up to a quarter, so each column is run with several roundings."""
    runs = [twin for column in columns for twin in twins(column, range(_TWINS), 1e-11)]
    for results in batched(lab.analyse(runs), _TWINS):
        yield sorted(results, key=capacity)[_TWINS // 2]


def _steel(plain: Results) -> Iterator[Finding]:
    for rho, result in plain.items():
        V, V_paper = capacity(result), PAPER_LOADS[rho][0]
        yield Note(
            f"{result.name}: {V:.0f} kN. The paper's analysis has {TONNE * V_paper:.0f} kN, its "
            f"formula {_formula('tamura', rho):.0f} kN, and flexure {_formula('flexure', rho):.0f}."
        )
        if rho != _HEAVIEST:
            ours, paper = V / capacity(plain[_HEAVIEST]), V_paper / PAPER_LOADS[_HEAVIEST][0]
            ratio = near(f"{result.name} over 3 %", ours, paper, margin=_MARGIN, source=_ANALYSIS)
            yield ratio.known(_UNEVEN, "unknown")


def _tension(by_stress: list[Results]) -> Iterator[Finding]:
    lines = []
    for rho, colour in zip(PAPER_LOADS, (svg.BLUE, svg.RED, svg.GREEN), strict=True):
        plain, *pulled = (results[rho] for results in by_stress)
        factors = [capacity(result) / capacity(plain) for result in (plain, *pulled)]
        for result, ours, paper in zip(pulled, factors[1:], PAPER_FACTORS[rho], strict=True):
            label = f"{result.name}, over no tension"
            ratio = near(label, ours, paper, margin=_MARGIN, source="the paper's table")
            yield ratio.known(_FORMULA, "supposed")
        rise = float(np.diff(factors).max())
        yield at_most(f"{plain.name}: change with more tension", rise, 0, source="the paper")
        lines.append(Line(_STRESSES, factors, f"ρ = {100 * rho:g} %", colour, dots=True))
        lines.append(Line(_STRESSES, (1, *PAPER_FACTORS[rho]), colour=colour, dashed=True))
    last, flexure = by_stress[-1][_LIGHTEST], _formula("flexure", _LIGHTEST, TENSIONS[-1])
    yield near(last.name, capacity(last), flexure, share=0.1, unit="kN", source="flexure under N")
    picture = chart("Axial tension (MPa)", "V / V without N", lines=lines)
    yield Plot(picture, "Dashed: the paper's factors, which are the same for 3 and 1.5 %.")


def _cut_off(plain: Results, cut: Results) -> Iterator[Finding]:
    for rho, (whole, halved) in PAPER_LOADS.items():
        label, ours = f"{cut[rho].name}, over all bars", capacity(cut[rho]) / capacity(plain[rho])
        ratio = near(label, ours, halved / whole, margin=_MARGIN, source=_ANALYSIS)
        yield ratio.known(_TIE, "supposed")


def _formula(id: str, rho: float, tension: float = 0) -> float:
    return check(bridge_column(rho, tension=tension)).entries[id].nominal


STUDY = Study(
    title="Columns in axial tension",
    about="The 3 × 3 × 10 m columns of Tamura, Maruyama, Shigematsu and Hara. The paper gives no "
    "materials, so ratios of the largest loads are compared, for fc 24, fy 345 and no hoops. "
    f"Each load is the median of {_TWINS} runs that differ only in their rounding.",
    run=_run,
)
