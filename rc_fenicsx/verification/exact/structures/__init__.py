"""Bars as lines, stages and paths, on stock DOLFINx. Each module's `findings` runs in a worker."""

import importlib
from collections.abc import Callable, Iterator

from ...study import Finding, Lab, Study


def findings(module: str) -> list[Finding]:
    return list(importlib.import_module(f".{module}", __name__).findings())


def _run_of(*modules: str) -> Callable[[Lab], Iterator[Finding]]:
    def run(lab: Lab) -> Iterator[Finding]:
        for found in lab.map(findings, [(module,) for module in modules]):
            yield from found

    return run


BOND = Study(
    title="Bond",
    about="Ribbed bars of 16 mm that slip by the law of the Model Code 2010, in a prism of "
    "100 × 100 mm. They are pulled out, or they crack a tie.",
    run=_run_of("pull_out", "tie"),
    quick=True,
)
PRESTRESS = Study(
    title="Prestress",
    about="A beam of 200 × 400 mm spans 8 m. It gets a bonded tendon, then its own weight, and "
    "then a pressure until it cracks.",
    run=_run_of("prestress"),
    quick=True,
)
LOAD_PATHS = Study(
    title="Load paths",
    about="A spread load on two spans, a tie that snaps back, and a bar that is pulled and pushed.",
    run=_run_of("two_spans", "snap_back", "cycle"),
)
NOTCHED_BEAM = Study(
    title="A notched beam on four meshes",
    about="Plain concrete of 400 × 100 × 100 mm with a notch of 30 mm is bent to 1 mm. The cells "
    "are quadratic and 5 mm long, and the crack band is the cell's projection.",
    run=_run_of("notched_beam"),
)
