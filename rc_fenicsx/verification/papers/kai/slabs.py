"""Series A of the slab paper, and its regression."""

from collections.abc import Iterator, Sequence

from ....plots import svg
from ....plots.chart import Line, chart
from ....results.comparison import at_most, near
from ....results.result import Result
from ...readings import LOAD_AXES, curve
from ...specimens.slabs import SERIES_A_FITS, Specimen, series_a
from ...study import Finding, Lab, Note, Plot, Study, capacity
from .fit import DISTANCES, TO_KAI, best_distance, material_exponents, scatter_by_perimeter

_PAPER = "the paper's fit"
# An error of this size in an exponent moves the load by 4 to 5 % at the ends of the range.
_TO_BETA, _TO_GAMMA = 0.12, 0.08
_WEAKER_IN_FC = (
    "The result lies between the paper's and the cube root of MC90 and Eurocode 2. The paper does "
    "not give its crack-shear law, and the one used here is independent of fc; one that grows "
    "with fc closes two thirds of the gap (study slab_settings)."
)
_OTHER_PERIMETER = (
    "The paper fitted each plate with exponents of its own and compared the coefficients. One fit "
    "to all plates, as here, puts the perimeter further out for the paper's own results too."
)


def _run(lab: Lab) -> Iterator[Finding]:
    specimens = series_a()
    results = lab.analyse(specimen.slab for specimen in specimens)
    loads = [capacity(result) for result in results]
    for specimen, V in zip(specimens, loads, strict=True):
        yield near(specimen.slab.name, V, specimen.V_paper, share=TO_KAI, unit="kN", source=_PAPER)
    last = [r.steps[-1].V / r.V_fe if r.V_fe else 1.0 for r in results]
    yield at_most("Last load over the peak, highest of all", max(last), 0.9, source="past the peak")
    others = sum(result.failure_mode != "punching" for result in results)
    yield at_most("Slabs that do not punch", others, 0, source="the paper counts all as punching")
    yield from _exponents(specimens, loads)
    yield from _perimeter(specimens, loads)
    yield _curves(results)


def _exponents(specimens: Sequence[Specimen], loads: Sequence[float]) -> Iterator[Finding]:
    by_fc, by_rho = [], []
    for plate, (_, paper_beta, paper_gamma) in SERIES_A_FITS.items():
        label = "{} × {}".format(*plate)
        pairs = zip(specimens, loads, strict=True)
        own = [(s.slab, V, s.V_paper) for s, V in pairs if (s.slab.c1, s.slab.c2) == plate]
        beta, gamma, _ = material_exponents([row[0] for row in own], [row[1] for row in own])
        of_fc = near(
            f"Exponent of fc, plate {label}", beta, paper_beta, margin=_TO_BETA, source=_PAPER
        )
        yield of_fc.known(_WEAKER_IN_FC, "supposed")
        yield near(
            f"Exponent of ρ, plate {label}", gamma, paper_gamma, margin=_TO_GAMMA, source=_PAPER
        )
        by_fc.append((label, [(s.fc, *rest) for s, *rest in own if s.rho_l == 0.01]))
        by_rho.append((label, [(100 * s.ratios[0], *rest) for s, *rest in own if s.fc == 30]))
    yield _trend("fc (MPa)", by_fc, "At ρ = 1 %.")
    yield _trend("ρ (%)", by_rho, "At fc = 30 MPa.")


def _trend(x_label: str, series: list[tuple[str, list[tuple[float, ...]]]], caption: str) -> Plot:
    lines = []
    for (label, rows), colour in zip(series, (svg.BLUE, svg.RED, svg.GREEN), strict=True):
        x, ours, paper = zip(*rows, strict=True)
        lines += [Line(x, ours, label, colour, dots=True), Line(x, paper, "", colour, dashed=True)]
    return Plot(chart(x_label, "V (kN)", lines=lines), f"{caption} Dashed: {_PAPER}.")


def _perimeter(specimens: Sequence[Specimen], loads: Sequence[float]) -> Iterator[Finding]:
    slabs = [specimen.slab for specimen in specimens]
    ours = scatter_by_perimeter(slabs, loads)
    paper = scatter_by_perimeter(slabs, [specimen.V_paper for specimen in specimens])
    label, best = "Best perimeter, from the plate", best_distance(ours)
    stated = near(label, best, 2.0, margin=0.5, unit="d", source="the paper's choice")
    yield stated.known(_OTHER_PERIMETER, "shown")
    source = "this regression on the paper's results"
    yield near(label, best, best_distance(paper), margin=0.5, unit="d", source=source)
    beta, gamma, _ = material_exponents(slabs, loads)
    yield Note(
        f"One fit to all 15 gives V ∝ fc^{beta:.2f} ρ^{gamma:.2f}; the paper adopts 0.64 and 0.2."
    )
    lines = [
        Line(DISTANCES, [100 * each for each in scatter], name, dashed=scatter is paper, dots=True)
        for name, scatter in (("These analyses", ours), ("The paper's", paper))
    ]
    picture = chart("Distance of the perimeter (d)", "Scatter about the fit (%)", lines=lines)
    yield Plot(picture, "How well one stress on a control perimeter fits all three plates.")


def _curves(results: Sequence[Result]) -> Plot:
    lines = [curve(result, result.name) for result in results[1::5]]
    return Plot(chart(*LOAD_AXES, lines=lines), "The three plates.")


STUDY = Study(
    title="Punching: series A",
    about="Fifteen slabs on two edges that Kai, Higai and Saito analysed, on their mesh, with "
    "three plates and five mixes. Their regression is then repeated on these results.",
    run=_run,
)
