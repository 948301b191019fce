"""With and without a fracture energy in compression."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from ....plots.chart import chart
from ....results.comparison import at_least
from ....results.result import Result
from ...readings import LOAD_AXES, curve
from ...specimens.beams import COARSE, variant
from ...study import Finding, Lab, Note, Plot, Study, capacity

_SIZES = {"4 rows": COARSE, "8 rows": COARSE / 2, "16 rows": COARSE / 4}


def _run(lab: Lab) -> Iterator[Finding]:
    sizes = _SIZES.values()
    series = {
        "with Gc": lab.analyse(variant(2, mesh_size=size) for size in sizes),
        "with εm = 0.01": lab.map(_without_Gc, [(size, lab.model or "yamaya") for size in sizes]),
    }
    spreads = []
    for words, results in series.items():
        capacities = np.array([capacity(result) for result in results])
        spreads.append(float(np.ptp(capacities) / capacities.mean()))
        lines = [curve(result, rows) for result, rows in zip(results, _SIZES, strict=True)]
        yield Plot(chart(*LOAD_AXES, lines=lines), f"Beam No. 2 {words}.")
        yield Note(f"The capacities {words} span {100 * spreads[-1]:.0f} % of their mean.")
    yield at_least(
        "Spread over the meshes, without Gc over with it",
        spreads[1] / spreads[0],
        2,
        source="the paper finds it much larger",
    )


def _without_Gc(size: float, name: str) -> Result:
    from ....cases.options import Options
    from ....cases.run import load_to_failure
    from ....kinds.beam.case import build_case
    from ....models import get_model
    from .local_compression import LocalCompression

    model = replace(get_model(name), compression=lambda c: LocalCompression(c.fc, c.Gc, c.eps0))
    beam = variant(2, mesh_size=size)
    return load_to_failure(build_case(beam, model), beam, Options(keep_fields=False))


STUDY = Study(
    title="Fracture energy in compression",
    about="Beam No. 2 fails by crushing. If concrete reaches zero stress at a fixed strain, in "
    "place of one that follows from Gc and the cell's size, the capacity depends on the mesh.",
    run=_run,
)
