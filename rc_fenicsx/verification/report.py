"""A verification as a page, as JSON and as lines for the terminal."""

import json
import math
from collections.abc import Iterator
from pathlib import Path

from ..base.atomic import write_atomically
from ..report.templating import page, render
from ..results.comparison import Check
from ..results.result import own_version
from .suite import Verification

OUTPUT_NAMES = ("verification.html", "verification.json")


def save(verification: Verification, directory: Path) -> Path:
    """Write `OUTPUT_NAMES`; returns the page's path."""
    directory.mkdir(parents=True, exist_ok=True)
    html, data = (directory / name for name in OUTPUT_NAMES)
    write_atomically(data, json.dumps(verification.to_dict(), indent=1, allow_nan=False) + "\n")
    body = render(
        "verification.html",
        verification=verification,
        tally=tally,
        figure=figure,
        version=own_version(),
    )
    write_atomically(html, page("Verification", body))
    return html


def summary(verification: Verification) -> Iterator[str]:
    """A line per study, and one for each check that did not pass."""
    for outcome in verification.outcomes:
        yield f"{outcome.name:<18} {tally(outcome.counts)}"
        yield from (f"    fail: {why}" for why in [outcome.error, *outcome.regressions] if why)
        yield from (f"    {_line(check)}" for check in outcome.checks if check.verdict != "pass")
    yield f"\n{'PASSED' if verification.passed else 'FAILED'}: {tally(verification.counts)}"


def tally(counts: dict[str, int]) -> str:
    known = counts["known disagreement"]
    plural = "" if known == 1 else "s"
    return f"{counts['pass']} passed, {known} known disagreement{plural}, {counts['fail']} failed"


def figure(value: float | None, unit: str = "") -> str:
    if value is None or not math.isfinite(value):
        return "no result"
    return (
        f"{value:.0f} {unit}".strip() if 1e3 <= abs(value) < 1e7 else f"{value:.4g} {unit}".strip()
    )


def _line(check: Check) -> str:
    result, reference = (figure(x, check.unit) for x in (check.result, check.reference))
    return f"{check.verdict}: {check.label}: {result} against {reference} ({check.tolerance})"
