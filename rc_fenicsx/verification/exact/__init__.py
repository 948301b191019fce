"""Problems that theory solves. A module with `findings(model)` loads FEniCSx, so workers run it."""

import importlib
from collections.abc import Callable, Iterator
from dataclasses import replace

from ...results.comparison import Check
from ..study import Finding, Lab, Study


def findings(module: str, model: str) -> list[Finding]:
    from ...models import get_model

    chosen = get_model(model)
    return list(importlib.import_module(f".{module}", __name__).findings(chosen))


def _run_of(*cases: tuple[str, str]) -> Callable[[Lab], Iterator[Finding]]:
    """Each case is a module and the model that it gets, if it uses one."""

    def run(lab: Lab) -> Iterator[Finding]:
        asked = list(dict.fromkeys((module, lab.model or model) for module, model in cases))
        for (_, model), found in zip(asked, lab.map(findings, asked), strict=True):
            name = f"{model}: " * (len({model for _, model in asked}) > 1)
            yield from (
                replace(each, label=name + each.label) if isinstance(each, Check) else each
                for each in found
            )

    return run


BARS = Study(
    title="Bars in tension and compression",
    about="A bar of 100 × 100 mm, elastic but for one slice of cells. The work to break it must "
    "not depend on the cells. In compression, the law spends half of Gc after the peak.",
    run=_run_of(("bars", "yamaya")),
    quick=True,
)
ELASTICITY = Study(
    title="Elasticity",
    about="Patch tests on distorted cells of every type, a short cantilever and a thin plate.",
    run=_run_of(("patches", "yamaya"), ("bending", "yamaya")),
    quick=True,
)
YIELDING = Study(
    title="Yielding",
    about="Beams that fail in bending, and panels in pure shear whose bars yield both ways.",
    run=_run_of(("flexure", "recommended"), ("panels", "recommended"), ("panels", "yamaya")),
    quick=True,
)
