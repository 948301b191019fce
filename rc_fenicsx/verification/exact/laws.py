"""The law checks, for every registered model."""

from collections.abc import Iterator
from dataclasses import replace

from ...models import model_names
from ...results.comparison import Check
from ..study import Finding, Lab, Note, Study


def _run(lab: Lab) -> Iterator[Finding]:
    names = [lab.model] if lab.model else model_names()
    for checks in lab.map(_checks, [(name,) for name in names]):
        for check in checks:  # what a law leaves out is its author's choice, and no wrong answer
            ignores = check.verdict == "known disagreement"
            yield Note(f"{check.label}. {check.reason}") if ignores else replace(check, cause=None)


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
