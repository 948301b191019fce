"""One member from a mapping of keys, or from a TOML or JSON file."""

import json
import os
import re
import tomllib
import warnings
from collections.abc import Mapping
from pathlib import Path
from typing import Any

from ..base.errors import InputError
from ..kinds.registry import all_kinds, kind_named
from ..schema.keys import refusal, shown
from ..schema.member import BaseMember
from ..schema.record import is_blank
from .text import decode, read_bytes

FORMAT_VERSION = 1
MAX_MEMBER_BYTES = 1_000_000

_NO_BREAK_SPACES = re.compile("[\u00a0\u202f]")  # they come with text copied from a page


def parse_member(keys: Mapping[str, Any], /) -> BaseMember:
    """The member that `keys` describe, in mm, MPa and kN. Raises `InputError`."""
    if not isinstance(keys, Mapping):
        raise InputError(f"expected the keys of one member, not {shown(keys)}.")
    values = {str(key): value for key, value in keys.items()}
    version = values.pop("format_version", None)
    if not is_blank(version) and (version is True or version not in (FORMAT_VERSION, "1")):
        why = f"this release reads version {FORMAT_VERSION}. A later one needs a newer rc-fenicsx."
        raise refusal("format_version", version, why)
    if is_blank(values.get("type")):
        raise InputError(_without_type(values), key="type")
    return kind_named(values["type"]).member(**values)


def _without_type(values: dict[str, Any]) -> str:
    message = f"type is missing: expected one of {', '.join(all_kinds(with_paths=True))}."
    for key, value in values.items():
        if key != "type" and key.strip().lower() == "type":
            return f"{message} Write the key {key!r} as type."
        if isinstance(value, Mapping):
            return f"{message} Keys belong at the top level, not under {shown(key)}."
    return message


def read_member(path: str | os.PathLike[str], /) -> BaseMember:
    """The member in a TOML or JSON file. Raises `InputError`, naming the file."""
    file = Path(path)
    try:
        return parse_member(_beside(file, read_keys(file)))
    except InputError as error:
        raise InputError(f"{file}: {error}", key=error.key) from None


def _beside(file: Path, keys: Any) -> Any:
    """Paths start from the member file's folder, wherever the program runs, now or later."""
    if isinstance(keys, dict) and not is_blank(keys.get("type")):
        for key in kind_named(keys["type"]).path_keys:
            if isinstance(path := keys.get(key), str) and not is_blank(path):
                keys[key] = str(file.absolute().parent / path.strip().replace("\\", "/"))
    return keys


def read_keys(file: Path) -> Any:
    """What the file holds, as yet unchecked."""
    try:
        if file.suffix.lower() in (".csv", ".tsv", ".xlsx", ".xls"):
            raise InputError("expected a TOML or JSON file. A table goes to `rc-fenicsx batch`.")
        text, guess = decode(read_bytes(file, limit=MAX_MEMBER_BYTES))
        if guess:
            advice = "If its name looks wrong, save it as UTF-8."
            warnings.warn(f"{file}: {guess} {advice}", UnicodeWarning, stacklevel=3)
        text = _NO_BREAK_SPACES.sub(" ", text)
        if not text.strip():
            raise InputError("the file is empty.")
        is_json = file.suffix.lower() == ".json" or text.lstrip().startswith("{")
        return load_json(text) if is_json else _load_toml(text)
    except RecursionError:
        raise InputError("the file is nested too deeply for a member.") from None


def load_json(text: str) -> Any:
    """Like `json.loads`, but a repeated key or bad syntax is an `InputError`."""
    try:
        return json.loads(text, object_pairs_hook=_without_repeats)
    except InputError:
        raise
    except ValueError as error:
        raise _syntax_error("JSON", error, text) from None


def _without_repeats(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    keys: dict[str, Any] = {}
    for key, value in pairs:
        if key in keys:
            why = f"the key is given twice, first as {shown(keys[key])}."
            raise InputError(f"{shown(key)} = {shown(value)}: {why}", key=key)
        keys[key] = value
    return keys


def _load_toml(text: str) -> dict[str, Any]:
    text = re.sub(r"\r+\n?", "\n", text)
    try:
        return tomllib.loads(text)
    except ValueError as error:
        raise _syntax_error("TOML", error, text) from None


def _syntax_error(language: str, error: ValueError, text: str) -> InputError:
    message = f"not valid {language}: {error}."
    if found := re.search(r"line (\d+)", str(error)):
        line = text.split("\n")[int(found[1]) - 1].strip()
        message += f" The line is {shown(line)}."
        if re.search(r"[“”„‘’]", line):
            message += ' Use straight quotes (").'
        elif re.search(r"[=:]\s*\d+,\d", line):
            message += " Use a decimal point and no thousands separator."
        elif re.search(r"[=:]\s*([\d.]+\s*)?[A-Za-z%]", line):
            message += " Text, and a number with a unit, go in quotes."
    return InputError(message)
