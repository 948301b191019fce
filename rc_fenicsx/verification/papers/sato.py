"""What web steel adds to a deep beam."""

from collections.abc import Iterator

from ...plots.chart import Line, chart
from ...results.comparison import near
from ..readings import TO_PAPER
from ..specimens.deep_beams import deep_beams
from ..study import Finding, Lab, Plot, Study, capacity

_SOURCE = "the paper's analysis"
_OTHER_PROGRAM = (
    "The paper used another concrete model and gives no size of its plates, on which the "
    "capacity of so short a beam depends."
)
# Tighter than for a capacity, or most beams would pass with no gain at all.
_TO_GAIN = 0.05


def _run(lab: Lab) -> Iterator[Finding]:
    specimens = deep_beams()
    results = lab.analyse(specimen.beam for specimen in specimens)
    plain: dict[float, tuple[float, float]] = {}
    gains: dict[str, list[tuple[float, float, float]]] = {}
    for specimen, result in zip(specimens, results, strict=True):
        beam, V, V_paper = specimen.beam, capacity(result), specimen.V_paper
        if specimen.is_plain:
            plain[specimen.slenderness] = V, V_paper
            check = near(beam.name, V, V_paper, share=TO_PAPER, unit="kN", source=_SOURCE)
            yield check.known(_OTHER_PROGRAM, "supposed")
            gains[f"a/d {specimen.slenderness}"] = [(0, 1, 1)]
            continue
        V_plain, V_plain_paper = plain[specimen.slenderness]
        gain, gain_paper = V / V_plain, V_paper / V_plain_paper
        check = near(f"{beam.name}, over plain", gain, gain_paper, margin=_TO_GAIN, source=_SOURCE)
        yield check.known(_OTHER_PROGRAM, "supposed")
        if beam.layers:
            gains.setdefault("layer", []).append((beam.layers[0].depth, gain, gain_paper))
        else:
            stress = beam.rho_v * (beam.fyv or 0)
            gains[f"a/d {specimen.slenderness}"].append((stress, gain, gain_paper))
    for name, points in gains.items():
        x, ours, theirs = zip(*sorted(points), strict=True)
        lines = [
            Line(x, [100 * (gain - 1) for gain in ours], "Analysis", dots=True),
            Line(x, [100 * (gain - 1) for gain in theirs], "Paper", dots=True, dashed=True),
        ]
        axis, caption = ("ρv fyv (MPa)", f"Stirrups at {name}.")
        if name == "layer":
            axis, caption = ("Depth of the layer (mm)", "A second layer of bars at a/d 2.04.")
        yield Plot(chart(axis, "Gain (%)", lines=lines), caption)


STUDY = Study(
    title="Deep beams with web steel",
    about="The 17 beams that Sato, Ueda and Kakuta analysed, as gains over the beam of the same "
    "span without web steel.",
    run=_run,
)
