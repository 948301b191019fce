"""The size effect in slender beams."""

import math
from collections.abc import Iterator
from typing import Any

from ....members import Beam
from ....plots.chart import Line, chart
from ....results.comparison import near
from ...readings import TO_FORMULA, first_peak, niwa
from ...specimens.beams import variant
from ...study import Finding, Lab, Plot, Study

_SCALES = (0.5, 1, 2, 4, 8, 16, 32)
_LARGE = 2000  # mm of depth, beyond which a beam is also analysed with finer cells
_COARSE_CELLS = (
    "The paper also lies above Niwa beyond d = 1 m, but only a little. Four rows of cells 0.6 to "
    "2.4 m long overrate these beams: compare the same beams with 16 rows."
)


def _run(lab: Lab) -> Iterator[Finding]:
    series = {
        4: [_scaled(scale, 4) for scale in _SCALES],
        16: [beam for scale in _SCALES if (beam := _scaled(scale, 16)).h > _LARGE],
    }
    lines = []
    for rows, beams in series.items():
        found = [_stress(first_peak(result), result.member) for result in lab.analyse(beams)]
        expected = [_stress(niwa(beam), beam) for beam in beams]
        for beam, v, v_formula in zip(beams, found, expected, strict=True):
            label = f"h = {beam.h:g}, {rows} rows"
            check = near(label, v, v_formula, share=TO_FORMULA, unit="MPa", source="Niwa")
            coarse = rows == 4 and beam.h > _LARGE
            yield check.known(_COARSE_CELLS, "shown") if coarse else check
        x = [math.log10(beam.d / 100) for beam in beams]
        lines.append(Line(x, found, f"{rows} rows", dots=True))
        if rows == 4:
            lines.append(Line(x, expected, "Niwa", dashed=True))
    yield Plot(chart("log₁₀ (d / 100 mm)", "V / b d (MPa)", lines=lines), "At the first peak.")


def _stress(V: float, beam: Any) -> float:
    return float(1e3 * V / (beam.b * beam.d))


def _scaled(scale: float, rows: int) -> Beam:
    beam = variant(1)
    keys = ("h", "d", "a", "load_plate", "support_plate", "As_top")
    scaled = {key: scale * getattr(beam, key) for key in keys}
    return variant(1, mesh_size=scaled["h"] / rows, **scaled)


STUDY = Study(
    title="Size effect in beams",
    about="Beam No. 1 scaled in its plane to depths of 150 to 9600 mm, with the paper's four rows "
    "of cells and, for the largest, with 16.",
    run=_run,
)
