"""Readers of the values that only a structure file has: groups, directions, points and tables."""

import re
import unicodedata
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass
from typing import Any

from ...base.errors import InputError
from ...schema.keys import Flag, Key, Quantity, Text, refusal
from ...schema.record import Record

AXES = "xyz"
FAILURE = "failure"
MAX_ITEMS = 10_000

_COORDINATE = Quantity(unit="mm", low=-1e10, high=1e10)
_NUMBER = Quantity(unit="number", low=-1e6, high=1e6)


@contextmanager
def within(key: str, number: int | None = None) -> Iterator[None]:
    """Says in which table an error lies."""
    try:
        yield
    except InputError as error:
        where = key if number is None else f"{key}, entry {number}"
        raise InputError(f"{where}: {error}", key=key) from None


def axis_and_sign(direction: str) -> tuple[int, int]:
    return AXES.index(direction[-1]), -1 if direction[0] == "-" else 1


def _listed(key: str, value: object) -> list[Any]:
    items = value.tolist() if hasattr(value, "tolist") else value
    items = list(items) if isinstance(items, list | tuple) else [items]
    if not 0 < len(items) <= MAX_ITEMS:
        raise refusal(key, value, f"expected from 1 to {MAX_ITEMS} entries.")
    return items


def _plain(value: object) -> str:
    text = unicodedata.normalize("NFKC", value) if isinstance(value, str) else "?"
    return re.sub("[−–]", "-", "".join(text.split()).lower())


class Groups(Key):
    """One name or number, or a list of them."""

    def read(self, key: str, value: object) -> tuple[str, ...]:
        return tuple(Text().read(key, name) for name in _listed(key, value))


class Direction(Key):
    def read(self, key: str, value: object) -> str:
        if not re.fullmatch("[+-]?[xyz]", direction := _plain(value)):
            raise refusal(key, value, 'expected an axis with its sign, such as "x" or "-y".')
        return direction.removeprefix("+")


class Axes(Key):
    def read(self, key: str, value: object) -> str:
        letters = "".join(map(_plain, _listed(key, value))).replace(",", "")
        if not re.fullmatch("[xyz]+", letters):
            raise refusal(key, value, 'expected the axes that are held, such as "y" or "xy".')
        return "".join(sorted(set(letters)))


class Vector(Key):
    """An axis, or the components of any direction."""

    def read(self, key: str, value: object) -> str | tuple[float, ...]:
        if isinstance(value, str):
            return Direction().read(key, value)
        components = tuple(_NUMBER.read(key, x) for x in _listed(key, value))
        if len(components) not in (2, 3) or not any(components):
            raise refusal(key, value, 'expected an axis, such as "x", or a vector, such as [1, 1].')
        return components


class Points(Key):
    def read(self, key: str, value: object) -> tuple[tuple[float, ...], ...]:
        rows = [_listed(key, row) for row in _listed(key, value)]
        if len(rows) < 2 or {len(row) for row in rows} not in ({2}, {3}):
            why = "expected two or more points in mm, such as [[50, 60], [2950, 60]]."
            raise refusal(key, value, why)
        return tuple(tuple(_COORDINATE.read(key, x) for x in row) for row in rows)


class Ends(Key):
    """One flag for both ends of a bar, or one for each."""

    def read(self, key: str, value: object) -> tuple[bool, bool]:
        if len(flags := [Flag().read(key, each) for each in _listed(key, value)]) > 2:
            raise refusal(key, value, "expected true or false, or one of them for each end.")
        return flags[0], flags[-1]


class Targets(Key):
    def read(self, key: str, value: object) -> tuple[float | str, ...]:
        items = _listed(key, value)
        end = [FAILURE] * (_plain(items[-1]) == FAILURE)
        try:
            numbers = [_NUMBER.read(key, x) for x in items[: len(items) - len(end)]]
        except InputError:
            why = f'expected a number, or a list of numbers that may end with "{FAILURE}".'
            raise refusal(key, value, why) from None
        if not (end or any(numbers)):
            raise refusal(key, value, "that does not move it.")
        return (*numbers, *end)


class Whole(Quantity):
    def read(self, key: str, value: object) -> int:
        if (number := super().read(key, value)) % 1:
            raise refusal(key, value, "expected a whole number.")
        return int(number)


@dataclass(frozen=True, kw_only=True)
class Table(Key):
    record: type[Record]

    def read(self, key: str, value: object) -> Any:
        with within(key):
            return self._record(value)

    def _record(self, value: object) -> Record:
        if isinstance(value, self.record):
            return value
        if not isinstance(value, Mapping):
            keys = ", ".join(self.record.model_fields)
            raise InputError(f"expected a table of keys, which are {keys}.")
        return self.record(**{str(key): item for key, item in value.items()})


class Tables(Table):
    def read(self, key: str, value: object) -> tuple[Record, ...]:
        records = []
        for number, item in enumerate(() if value in ([], ()) else _listed(key, value), start=1):
            with within(key, number):
                records.append(self._record(item))
        return tuple(records)
