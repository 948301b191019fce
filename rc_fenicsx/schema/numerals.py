"""Numbers as people type them: 1.5, 1,5, 1 500, 1.5 %, 4 ksi."""

import re
import unicodedata
from typing import Literal

Mark = Literal[".", ","]

_NUMBER = re.compile(r"([+-]?[.,]?\d[\d.,' ]*(?:[eE][+-]?\d+)?)\s*(.*)", re.ASCII | re.DOTALL)
_EITHER_WAY = re.compile(r"[+-]?[1-9]\d{0,2}[.,]\d{3}")
_WITH_MARK = {
    mark: re.compile(
        rf"[+-]?(\d*|[1-9]\d{{0,2}}([{group}' ]\d{{3}})+)([{mark}]\d*)?([eE][+-]?\d+)?"
    )
    for mark, group in (".,", ",.")
}


def split_number(text: str) -> tuple[str, str] | None:
    """The digits at the start of `text` and the unit after them, if it starts with a number."""
    if not text.isascii():
        # NFKC makes full-width digits plain, but would also turn 10³ into 103.
        text = re.sub("[⁰¹²³⁴-⁹]", r"^\g<0>", text)
        text = unicodedata.normalize("NFKC", text).replace("−", "-").replace("’", "'")
    match = _NUMBER.fullmatch(text.strip())
    return (match[1].strip(), match[2]) if match else None


def value_of(digits: str, mark: Mark) -> float | None:
    """The value of `digits` if `mark` is the decimal mark; None if they cannot be read so."""
    if not _WITH_MARK[mark].fullmatch(digits):
        return None
    return float(re.sub(r"[,' ]" if mark == "." else r"[.' ]", "", digits).replace(",", "."))


def reads_either_way(digits: str) -> bool:
    """Whether the mark could be a decimal mark or a thousands separator, as in 1,500."""
    return _EITHER_WAY.fullmatch(digits) is not None


def mark_shown_by(digits: str) -> Mark | None:
    """The decimal mark that `digits` must have been written with, if they tell."""
    point, comma = value_of(digits, "."), value_of(digits, ",")
    if (point is None) == (comma is None):
        return None
    return "." if comma is None else ","
