"""A batch's results as a pandas table."""

import re
from collections.abc import Sequence
from typing import Any

from ..base.optional import optional
from .results import ResultsTable

_TEXT = ("name", "series", "message", "failure_mode", "warnings", "governing_mode")
_PLAIN_NUMBER = re.compile(r"-?(0|[1-9][0-9]{0,14})(\.[0-9]+)?")  # not a label such as 007


def data_frame(results: ResultsTable) -> Any:
    pandas = optional("pandas", needed_for="to_pandas()")
    rows, titles = list(results), results.titles
    carried = len(titles) - len(results.table.carried)
    columns = {}
    for index, title in enumerate(titles):
        cells = [row[index] for row in rows]
        cells, dtype = _typed(title, _numbers_or_text(cells) if index >= carried else cells)
        columns[title] = pandas.Series(cells, dtype=dtype)
    return pandas.DataFrame(columns)


def _numbers_or_text(cells: Sequence[Any]) -> list[Any]:
    """A carried column is of numbers if all are plain, and no two labels would become one."""
    given = set(cells) - {""}
    if all(map(_PLAIN_NUMBER.fullmatch, given)) and len(set(map(float, given))) == len(given):
        return [float(cell) if cell else None for cell in cells]
    return [cell or None for cell in cells]


def _typed(title: str, cells: Sequence[Any]) -> tuple[list[Any], str]:
    """Text among numbers is an invalid row's, whose message quotes it."""
    kinds = {type(cell) for cell in cells if cell is not None}
    if kinds == {bool}:
        return list(cells), "boolean" if None in cells else "bool"
    if title not in _TEXT and (not kinds or kinds & {int, float}):
        return [cell if isinstance(cell, int | float) else None for cell in cells], "float64"
    return [None if cell is None else str(cell) for cell in cells], "string"
