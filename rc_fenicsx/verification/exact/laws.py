"""The law checks, for every registered model."""

from collections.abc import Iterator
from dataclasses import replace

from ...models import model_names
from ..checks import Check
from ..study import Finding, Lab, Study


def _run(lab: Lab) -> Iterator[Finding]:
    names = [lab.model] if lab.model else model_names()
    for checks in lab.map(_checks, [(name,) for name in names]):
        yield from checks


def _checks(name: str) -> list[Check]:
    from ...plugin import check_model

    return [replace(check, label=f"{name}, {check.label}") for check in check_model(name)]


STUDY = Study(
    title="Material laws",
    about="Every registered model at one material point: its strengths, its fracture "
    "energies on any cell, what it ignores, "
    "elasticity at rest, rotation, the tangent against finite differences, and work in cycles.",
    run=_run,
    quick=True,
)
