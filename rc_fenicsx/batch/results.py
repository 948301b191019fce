"""results.csv: each row's outcome, then its keys, then the columns that are carried through."""

import csv
import io
import re
from collections.abc import Iterable, Iterator, Mapping
from itertools import chain
from typing import Any

from ..members.tables import Table
from .tasks import columns_of

FILE_NAME = "results.csv"

_FIRST = (
    *("name", "status", "message"),
    *("V_fe", "V_lower_bound", "deflection", "failure_mode", "seconds", "warnings"),
)
_PLAIN_NUMBER = re.compile(r"[+-]([\d.,]*)([eE][+-]?\d+)?%?")


class ResultsTable:
    """From one outcome per row: a result's JSON keys, or a status and a message."""

    def __init__(self, table: Table, outcomes: Iterable[Mapping[str, Any]]) -> None:
        # The columns are known only after the last row, so each row is kept with its own.
        layouts: dict[tuple[str, ...], tuple[str, ...]] = {}
        self.table, self._rows = table, []
        for outcome in map(columns_of, outcomes):
            layout = tuple(outcome)
            self._rows.append((layouts.setdefault(layout, layout), tuple(outcome.values())))
        results = dict.fromkeys([*_FIRST, *(key for layout in layouts for key in layout)])
        self._results = [key for key in results if key == "name" or key not in table.keys]
        self._keys = [key for key in table.keys if key != "name"]
        self.titles = _with_carried([*self._results, *self._keys], table.carried)

    def __iter__(self) -> Iterator[tuple[Any, ...]]:
        for row, (layout, values) in zip(self.table.rows, self._rows, strict=True):
            found = dict(zip(layout, values, strict=True), name=row.name)
            yield (*map(found.get, self._results), *map(row.values.get, self._keys), *row.carried)

    def csv(self) -> str:
        written = io.StringIO()
        writer = csv.writer(written)
        for cells in chain([self.titles], self):
            writer.writerow([cell if type(cell) is float else safe_cell(cell) for cell in cells])
        return written.getvalue()


def results_csv(table: Table, outcomes: Iterable[Mapping[str, Any]]) -> str:
    return ResultsTable(table, outcomes).csv()


def _with_carried(titles: list[str], carried: list[str]) -> list[str]:
    """A carried column never takes the title of a result, as when results are run again."""
    for title in carried:
        while title in titles:
            title = f"input_{title}"
        titles.append(title)
    return titles


def safe_cell(value: object) -> object:
    """An apostrophe keeps a spreadsheet from computing text such as =1+1."""
    if isinstance(value, bool):
        return "true" if value else "false"
    if not isinstance(value, str):
        return value
    is_formula = value.lstrip().startswith(("=", "+", "-", "@", "＝", "＋", "－", "＠"))
    return f"'{value}" if is_formula and not _PLAIN_NUMBER.fullmatch(value.strip()) else value
