"""Running studies side by side and collecting what they find."""

import time
from collections import Counter
from collections.abc import Mapping
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass, field
from typing import Any

from ..base.errors import SetupError
from ..results.comparison import Check
from ..results.result import own_version
from .regression import regressions
from .study import Finding, Lab, Note, Plot, Study

FORMAT_VERSION = 1
VERDICTS = ("pass", "known disagreement", "fail")


@dataclass
class StudyResult:
    """What one study found. One that broke off, or checked nothing, has an `error` and fails."""

    name: str
    study: Study
    findings: list[Finding] = field(default_factory=list)
    error: str = ""
    regressions: list[str] = field(default_factory=list)  # each counts as a failure

    @property
    def checks(self) -> list[Check]:
        return [each for each in self.findings if isinstance(each, Check)]

    @property
    def plots(self) -> list[Plot]:
        return [each for each in self.findings if isinstance(each, Plot)]

    @property
    def notes(self) -> list[str]:
        return [each.text for each in self.findings if isinstance(each, Note)]

    @property
    def counts(self) -> dict[str, int]:
        found = Counter[str](check.verdict for check in self.checks)
        found["fail"] += bool(self.error) + len(self.regressions)
        return {verdict: found[verdict] for verdict in VERDICTS}


@dataclass(frozen=True)
class Verification:
    outcomes: list[StudyResult]
    model: str | None
    seconds: float

    @property
    def counts(self) -> dict[str, int]:
        return {v: sum(outcome.counts[v] for outcome in self.outcomes) for v in VERDICTS}

    @property
    def passed(self) -> bool:
        return not self.counts["fail"]

    def to_dict(self) -> dict[str, Any]:
        return {
            "format_version": FORMAT_VERSION,
            "version": own_version(),
            "model": self.model,
            "passed": self.passed,
            "counts": self.counts,
            "seconds": round(self.seconds, 1),
            "studies": [
                {
                    "name": outcome.name,
                    "title": outcome.study.title,
                    "group": outcome.study.group,
                    "counts": outcome.counts,
                    "regressions": outcome.regressions,
                    "error": outcome.error or None,
                    "checks": [check.to_dict() for check in outcome.checks],
                    "notes": outcome.notes,
                }
                for outcome in self.outcomes
            ],
        }


def verify(studies: Mapping[str, Study], lab: Lab) -> Verification:
    """Run the studies, and close the lab."""
    started = time.monotonic()
    with ThreadPoolExecutor(max(len(studies), 1)) as threads:
        try:
            outcomes = list(threads.map(lambda name: _run(name, studies[name], lab), studies))
        finally:
            lab.close()
    return Verification(outcomes, lab.model, time.monotonic() - started)


def _excuses_too_much(check: Check) -> bool:
    """A model may be known to carry less than a test or a theory, but never more."""
    return check.verdict == "known disagreement" and (check.result or 0.0) > check.high


def _run(name: str, study: Study, lab: Lab) -> StudyResult:
    outcome = StudyResult(name, study)
    try:
        for finding in study.run(lab):
            outcome.findings.append(finding)
    except SetupError:
        raise
    except Exception as error:
        outcome.error = f"The study broke off. {type(error).__name__}: {error}"
    if not (outcome.checks or outcome.error):
        outcome.error = "The study checked nothing."
    if study.group != "papers" and any(map(_excuses_too_much, outcome.checks)):
        outcome.error = "Only a paper's study may hold a known disagreement above its reference."
    outcome.regressions = list(regressions(name, outcome.checks))
    return outcome
