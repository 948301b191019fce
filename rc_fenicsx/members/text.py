"""A user's file as bytes and as text, however it was saved."""

import codecs
import re
from pathlib import Path

from ..base.errors import InputError

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
    (codecs.BOM_UTF8, "utf-8"),
)
_CODE_PAGES = {"cp932": "Shift-JIS", "cp1252": "Windows-1252"}
_STRAY_BYTE = re.compile("[\udc80-\udcff]")


def read_bytes(path: Path, *, limit: int) -> bytes:
    try:
        with path.open("rb") as file:
            too_large = path.stat().st_size > limit
            data = b"" if too_large else file.read(limit + 1)  # a pipe has no size
    except OSError as error:
        raise InputError(f"cannot be read: {error.strerror or error}.") from None
    if too_large or len(data) > limit:
        raise InputError(f"the file is larger than the limit of {limit / 1e6:g} MB.")
    return data


def decode(data: bytes, *, encoding: str | None = None) -> tuple[str, str | None]:
    """The text, and a warning if its encoding had to be guessed."""
    if known := encoding or _evident_encoding(data):
        text, guess = _decode(data, known), None
    elif mixed := _mostly_utf8(data):
        text, guess = mixed, "UTF-8 with some Windows-1252 in it"
    else:
        code_page = _code_page(data)
        text, guess = _decode(data, code_page), _CODE_PAGES[code_page]
    text = text.lstrip("\ufeff").rstrip("\x1a\x00")
    if (nul := text.find("\x00")) >= 0:
        line = text.count("\n", 0, nul) + 1
        raise InputError(f"this is not a text file: line {line} holds a NUL byte.")
    return text, guess and f"the file is not valid UTF-8 and was read as {guess}."


def _decode(data: bytes, encoding: str) -> str:
    try:
        return data.decode(encoding)
    except LookupError:
        raise InputError(f"there is no text encoding named {encoding!r}.") from None
    except UnicodeError:
        raise InputError(f"this is not text in {encoding}. Save it as UTF-8.") from None


def _mostly_utf8(data: bytes) -> str | None:
    """The text of a UTF-8 file into which a few Windows-1252 letters were pasted."""
    text = data.decode(errors="surrogateescape")
    beyond_ascii = len(text) - len(text.encode("ascii", errors="ignore"))
    if 3 * len(_STRAY_BYTE.findall(text)) > beyond_ascii or _code_page(data) == "cp932":
        return None
    return _STRAY_BYTE.sub(
        lambda stray: stray[0].encode(errors="surrogateescape").decode("cp1252", "replace"), text
    )


def _evident_encoding(data: bytes) -> str | None:
    for mark, encoding in _MARKS:
        if data.startswith(mark):
            return encoding
    start = data[:2000]
    even, odd = start[::2].count(0), start[1::2].count(0)
    if abs(even - odd) > len(start) / 8:
        return "utf-16-le" if odd > even else "utf-16-be"
    return "utf-8" if _decodes(data, "utf-8") else None


def _code_page(data: bytes) -> str:
    """Shift-JIS or Windows-1252.

    A member table has too few letters for statistical detection. Kana and common kanji start
    with bytes that Western text uses only for quotes, dashes and a few rare signs.
    """
    if not _decodes(data, "cp932"):
        return "cp1252"
    japanese = re.search(
        rb"[\x81-\x83\x86-\x89\x8b-\x90\x98]|[\x80-\xff]{3}|[\x80-\x9f][\x80-\xff]", data
    )
    return "cp932" if japanese or not _decodes(data, "cp1252") else "cp1252"


def _decodes(data: bytes, encoding: str) -> bool:
    try:
        data.decode(encoding)
    except UnicodeError:
        return False
    return True
