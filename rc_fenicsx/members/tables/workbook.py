"""The cells of an XLSX workbook, as its user sees them."""

import io
import re
import warnings
import zipfile
from collections.abc import Iterator
from functools import lru_cache
from itertools import islice
from typing import Any

import openpyxl
from openpyxl.utils.cell import range_boundaries

from ...base.errors import InputError
from ...schema.keys import shown
from .grid import (
    BY_OWN_KEYS,
    MAX_COLUMNS,
    MAX_ROWS,
    ROWS_SEARCHED,
    Grid,
    HeaderScore,
    Line,
    Percentage,
    no_header,
    too_many_rows,
)

MAX_UNPACKED_BYTES = 500_000_000
_LAST_ROW = 1_048_576
_STRICT = re.compile(rb"http://purl\.oclc\.org/ooxml/(\w+)/")
_TRANSITIONAL = rb"http://schemas.openxmlformats.org/\1/2006/"


def read_workbook(data: bytes, score: HeaderScore, *, sheet: str | None = None) -> Grid:
    try:
        with zipfile.ZipFile(io.BytesIO(data)) as archive:
            if sum(entry.file_size for entry in archive.infolist()) > MAX_UNPACKED_BYTES:
                limit = f"{MAX_UNPACKED_BYTES / 1e6:g} MB"
                raise InputError(f"the workbook unpacks to more than the limit of {limit}.")
            if "_rels/.rels" in archive.namelist() and _STRICT.search(archive.read("_rels/.rels")):
                data = _as_transitional(archive)
        with warnings.catch_warnings(action="ignore"):  # about styles and charts that it drops
            return _read(data, score, sheet)
    except InputError:
        raise
    except Exception as error:  # openpyxl has no error class of its own for a damaged file
        why = f"this is not a readable XLSX workbook ({error}). Save it as XLSX or CSV."
        raise InputError(why) from None


def _read(data: bytes, score: HeaderScore, wanted: str | None) -> Grid:
    book = openpyxl.load_workbook(io.BytesIO(data), read_only=True)
    if wanted is not None and wanted not in book.sheetnames:
        raise InputError(f"there is no sheet {shown(wanted)}, only {', '.join(book.sheetnames)}.")
    visible = [sheet for sheet in book.worksheets if sheet.sheet_state == "visible"]
    scores = {sheet: _best(sheet, score) for sheet in ([book[wanted]] if wanted else visible)}
    least = BY_OWN_KEYS if max(scores.values(), default=0) > BY_OWN_KEYS else 0
    tables = [sheet for sheet in scores if scores[sheet] > least]
    if not tables:
        raise no_header()
    if len(tables) > 1:
        names = ", ".join(shown(sheet.title) for sheet in tables)
        raise InputError(f"several sheets hold members: {names}. Choose one with --sheet.")
    sheet = tables[0]
    merged, has_formulas = _survey(sheet)
    stored = None
    if has_formulas:
        stored = openpyxl.load_workbook(io.BytesIO(data), read_only=True, data_only=True)
        stored = stored[sheet.title]
    lines = list(islice(_lines(sheet, stored), MAX_ROWS + ROWS_SEARCHED + 1))
    top = max(range(min(len(lines), ROWS_SEARCHED)), key=lambda i: score(lines[i].cells))
    header, below = lines[top], lines[top + 1 :]
    if len(below) > MAX_ROWS:
        raise too_many_rows()
    _spread_merged(below, merged)
    return Grid(header.cells, below)


def _best(sheet: Any, score: HeaderScore) -> int:
    return max((score(line.cells) for line in islice(_lines(sheet), ROWS_SEARCHED)), default=0)


def _as_transitional(archive: zipfile.ZipFile) -> bytes:
    """A Strict workbook's cells differ only in their namespaces, which openpyxl does not know."""
    with zipfile.ZipFile(copy := io.BytesIO(), "w", zipfile.ZIP_DEFLATED, compresslevel=1) as new:
        for name in archive.namelist():
            new.writestr(name, _STRICT.sub(_TRANSITIONAL, archive.read(name)))
    return copy.getvalue()


def _survey(sheet: Any) -> tuple[set[str], bool]:
    """The merged ranges and whether there are formulas; openpyxl's fast mode tells neither."""
    merged: set[str] = set()
    has_formulas, text = False, b""
    with sheet._get_source() as source:
        while block := source.read(1 << 20):
            text = text[-200:] + block
            found = re.findall(rb"mergeCell ref=[\"']([A-Z]+\d+:[A-Z]+\d+)[\"']", text)
            merged.update(reference.decode() for reference in found)
            has_formulas = has_formulas or bool(re.search(rb"[<:]f[ >]", text))
    return merged, has_formulas


def _lines(sheet: Any, stored: Any = None) -> Iterator[Line]:
    """`stored` is the same sheet with the values that its formulas last had."""
    results = _rows(stored) if stored is not None else None
    for number, row in enumerate(_rows(sheet), start=1):
        values = next(results) if results else row
        cells = [_as_seen(cell, value) for cell, value in zip(row, values, strict=True)]
        while cells and (cells[-1] is None or not str(cells[-1]).strip()):
            cells.pop()
        if cells:
            yield Line(number, cells[: MAX_COLUMNS + 1])


def _rows(sheet: Any) -> Iterator[Any]:
    sheet.reset_dimensions()  # some programs state a size that leaves rows out
    return islice(sheet.iter_rows(), _LAST_ROW)


def _as_seen(cell: Any, stored: Any) -> object:
    value = stored.value
    if value is None and cell.data_type == "f" and stored.data_type not in ("str", "s"):
        # A formula that no spreadsheet has computed must not pass for an empty cell.
        return str(getattr(cell.value, "text", cell.value))
    if type(value) in (int, float) and _shows_percent(cell.number_format):
        return Percentage(value)
    return value


@lru_cache
def _shows_percent(number_format: str) -> bool:
    """A quoted or escaped % is only a label, and does not scale the value."""
    return "%" in re.sub(r'"[^"]*"|\\.', "", number_format)


def _spread_merged(lines: list[Line], merged: set[str]) -> None:
    """Give every cell of a merged range the value that the range shows."""
    index_of = {line.number: index for index, line in enumerate(lines)}
    for reference in merged:
        left, top, right, bottom = range_boundaries(reference)
        if top not in index_of or left > len(lines[index_of[top]].cells):
            continue
        value, right = lines[index_of[top]].cells[left - 1], min(right, MAX_COLUMNS)
        for index in range(index_of[top], len(lines)):
            number, cells, _ = lines[index]
            if number > bottom:
                break
            cells.extend([None] * (right - len(cells)))
            cells[left - 1 : right] = [value] * (right - left + 1)
