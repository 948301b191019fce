"""A table's cells as its file holds them, before they have a meaning."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

from ...base.errors import InputError

MAX_ROWS = 500_000
MAX_COLUMNS = 1000
ROWS_SEARCHED = 100

# How well a row would serve as the header: 0 if not at all, and above BY_OWN_KEYS if it has
# enough of the keys themselves, not only of their other names.
type HeaderScore = Callable[[Sequence[object]], int]
BY_OWN_KEYS = 10_000


class Percentage(float):
    """A fraction shown as a percentage: a header's [%] must not divide it again."""


class Line(NamedTuple):
    number: int  # as an editor or a spreadsheet counts, from 1
    cells: list[object]
    problem: str = ""  # why the cells cannot be trusted


@dataclass
class Grid:
    """The header, then the lines below it that hold anything."""

    header: list[object]
    lines: list[Line]
    delimiter: str | None = None  # None for a workbook
    warnings: list[str] = field(default_factory=list)


def no_header() -> InputError:
    return InputError(
        "no header found: expected a row of keys such as type, b, h, d, a, fc, "
        "then one member in each row. Name other headers with --column KEY=HEADER."
    )


def too_many_rows() -> InputError:
    return InputError(f"the table has more than the limit of {MAX_ROWS:,} rows. Split it.")
