"""The cells of a CSV file, whatever its encoding and delimiter."""

import csv
import re
from collections.abc import Iterator
from itertools import islice

from ..text import decode
from .grid import MAX_ROWS, ROWS_SEARCHED, Grid, HeaderScore, Line, no_header, too_many_rows

_DELIMITERS = ",;\t|"


def read_delimited(data: bytes, score: HeaderScore, *, encoding: str | None = None) -> Grid:
    text, guess = decode(data, encoding=encoding)
    texts = re.split(r"\r*\n|\r", text)
    if len(texts) > MAX_ROWS and sum(bool(t.strip(" ,;\t|")) for t in texts) > MAX_ROWS + 1:
        raise too_many_rows()
    # The delimiter is the one that makes some line name the most keys.
    candidates = (
        (score(line.cells), -line.number, delimiter)
        for delimiter in _DELIMITERS
        for line in islice(_lines(texts, delimiter), ROWS_SEARCHED)
    )
    named, minus_number, delimiter = max(candidates, default=(0, 0, ""))
    if not named:
        raise no_header()
    header, *lines = _lines(texts, delimiter, start=-minus_number - 1)
    grid = Grid(header.cells, lines, delimiter)
    if guess:
        grid.warnings.append(f"{guess} If names look wrong, give --encoding.")
    return grid


def _lines(texts: list[str], delimiter: str, start: int = 0) -> Iterator[Line]:
    """A stray quote spoils its own line only, instead of swallowing the lines after it."""
    padding = re.compile(rf'"[ ]+(?={re.escape(delimiter)}|$)')

    def unpadded(text: str) -> str:
        return (padding.sub('"', text) if '" ' in text else text) + "\n"

    while start < len(texts):
        rest = (unpadded(texts[index]) for index in range(start, len(texts)))
        reader = csv.reader(rest, delimiter=delimiter, skipinitialspace=True, strict=True)
        done = 0
        try:
            for cells in reader:
                if reader.line_num - done > 1 and _holds_rows(cells, delimiter):
                    raise csv.Error
                if "".join(cells).strip():
                    yield Line(start + done + 1, list(cells))
                done = reader.line_num
            return
        except csv.Error:
            start += done + 1
            problem = 'a quote (") is not closed, or a cell is far too long.'
            yield Line(start, list(texts[start - 1].split(delimiter)), problem)


def _holds_rows(cells: list[str], delimiter: str) -> bool:
    """Whether two stray quotes have turned whole rows into one cell."""
    enough = max(len(cells) - 1, 5)
    return any("\n" in cell and cell.count(delimiter) >= enough for cell in cells)
