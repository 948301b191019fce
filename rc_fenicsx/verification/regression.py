"""The known disagreements as they last stood: the only place that holds our own past output.

It passes nothing. It only notices when a miss, which no reference can hold any more, has moved.
"""

import json
from collections.abc import Iterable, Iterator
from pathlib import Path

from ..results.comparison import Check

FILE = Path(__file__).with_suffix(".json")


def regressions(study: str, checks: Iterable[Check]) -> Iterator[str]:
    """Each known disagreement that is new, or has moved by more than its check's tolerance."""
    recorded = json.loads(FILE.read_text("utf-8")).get(study, {})
    for check in checks:
        if check.verdict != "known disagreement" or check.result is None:
            continue
        if (before := recorded.get(check.label)) is None:
            yield f"{check.label}: this disagreement is not in the regression file."
        elif abs(check.result - before) > (check.high - check.low) / 2:
            yield f"{check.label}: it has moved from {before:.4g} to {check.result:.4g}."
