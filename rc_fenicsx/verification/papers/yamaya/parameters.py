"""Shear span, concrete strength and steel ratio against Niwa's formulas."""

from collections.abc import Iterator, Mapping

from ....members import Beam
from ....plots.chart import Line, chart
from ....results.comparison import near
from ...readings import TO_FORMULA, as_published, niwa
from ...specimens.beams import variant
from ...study import Finding, Lab, Note, Plot, Study, capacity

# Test No. 2 carried this multiple of the deep-beam formula; the paper scales its family by it.
_DEEP_FACTOR = 1.26
_STRENGTHS = (14.7, 29.4, 44.1, 58.9)
_RATIOS = (1.5, 2.5, 3.71, 5.0)  # %


def _run(lab: Lab) -> Iterator[Finding]:
    families = [(1, "a/d", {x: variant(1, a=260 * x) for x in (1.0, 3.0, 5.0)})]
    for n in (1, 2):
        families.append((n, "fc (MPa)", {x: variant(n, fc=x, ft=None) for x in _STRENGTHS}))
        families.append((n, "ρ (%)", {x: variant(n, rho_l=x / 100) for x in _RATIOS}))
    beams = [beam for *_, family in families for beam in family.values()]
    results = lab.analyse(beams)
    for number, axis, family in families:
        yield from _family(lab, number, axis, family)
    arch = max(capacity(result) / as_published(result) for result in results)
    yield Note(
        "Slender beams are compared at their first peak, as in the paper. The model then finds an "
        f"arch, so the largest load, which it reports as V_fe, is up to {arch:.2f} times that."
    )


def _family(lab: Lab, number: int, axis: str, beams: Mapping[float, Beam]) -> Iterator[Finding]:
    factor, source = (_DEEP_FACTOR, f"{_DEEP_FACTOR} × Niwa") if number == 2 else (1, "Niwa")
    results, xs = lab.analyse(beams.values()), list(beams)
    found = [as_published(result) for result in results]
    expected = [factor * niwa(beam) for beam in beams.values()]
    for x, V, V_formula in zip(xs, found, expected, strict=True):
        label = f"No. {number} with {axis} = {x:g}"
        yield near(label, V, V_formula, share=TO_FORMULA, unit="kN", source=source)
    lines = [Line(xs, found, "Analysis", dots=True), Line(xs, expected, source, dashed=True)]
    if (largest := [capacity(result) for result in results]) != found:
        lines.append(Line(xs, largest, "Largest load, with the arch", dots=True, dashed=True))
    yield Plot(chart(axis, "V (kN)", lines=lines), f"Beam No. {number}.")


STUDY = Study(
    title="Shear span, concrete strength and steel ratio",
    about="Beams No. 1 and 2 of Yamaya, Nakamura and Higai with one value changed, on the coarse "
    "mesh, against Niwa's formulas for slender and deep beams.",
    run=_run,
)
