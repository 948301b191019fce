"""What the user adds to a table from outside: --type, --set, --column and --ignore."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import lru_cache

from ...base.errors import InputError
from ...kinds.registry import all_kinds, refuse_paths, type_key
from ...schema.keys import Quantity, nearest, shown
from ...schema.record import is_blank, keys_of
from ...schema.vocabulary import advice, spelling
from .grid import BY_OWN_KEYS, MAX_COLUMNS
from .header import Heading, by_usual_name, heading, readers

_FEWEST_KEYS = 3


def assignments(option: str, texts: Iterable[str]) -> dict[str, str]:
    """The `KEY=VALUE` pairs of a repeated option."""
    pairs: dict[str, str] = {}
    for text in texts:
        key, _, value = (part.strip() for part in text.partition("="))
        if not key or not value:
            form = "KEY=HEADER" if option == "--column" else "KEY=VALUE"
            raise InputError(f"{option} {shown(text)}: expected {form}.")
        if pairs.setdefault(key, value) != value:
            raise InputError(f"{option} gives {shown(key)} twice.")
    return pairs


@dataclass(frozen=True)
class Options:
    constants: dict[str, object] = field(default_factory=dict)  # by key, the type among them
    chosen: list[tuple[Heading, str]] = field(default_factory=list)  # a key, and its column
    ignored: tuple[str, ...] = ()

    @classmethod
    def of(
        cls,
        kind: str | None,
        constants: Mapping[str, object],
        columns: Mapping[str, str],
        ignored: Iterable[str],
    ) -> "Options":
        _heading.cache_clear()  # a kind may have been registered since the last table
        _key_named.cache_clear()
        values: dict[str, object] = {}
        given = [("--set", *pair) for pair in constants.items()]
        for option, name, value in given + ([("--type", "type", kind)] if kind else []):
            target = _target(option, name)
            key = target.key or ""
            if is_blank(value):
                raise InputError(f"{option} {key}: expected a value.", key=key)
            try:
                value = _constant(key, f"{value} {target.unit}" if target.unit else value)
            except InputError as error:
                raise InputError(f"{option}: {error}", key=key) from None
            if values.setdefault(key, value) != value:
                raise InputError(f"{option} gives {key} a second value.", key=key)
        chosen = [(_target("--column", name), str(title)) for name, title in columns.items()]
        return cls(values, chosen, (ignored,) if isinstance(ignored, str) else tuple(ignored))

    def header_score(self, cells: Sequence[object]) -> int:
        """How well a row would serve as the header; 0 if it names too few keys."""
        titles = [str(cell) for cell in cells[:MAX_COLUMNS] if cell]
        named = set(map(_key_named, titles)) - {(None, False)}
        own = sum(is_own for _, is_own in named)
        count = len(named) + sum(bool(_places(t.lstrip("-"), titles)) for _, t in self.chosen)
        if not count or count + len(self.constants.keys() - {"type"}) < _FEWEST_KEYS:
            return 0
        return count + BY_OWN_KEYS * (own if own >= _FEWEST_KEYS else 0)

    def chosen_columns(self, headings: list[Heading]) -> list[tuple[int, Heading]]:
        found = []
        for target, title in self.chosen:
            negated = title.startswith("-") and all(h.title != title for h in headings)
            index, *others = places("--column", title[negated:], headings)
            if others:
                raise InputError(f"--column: several columns are headed {shown(title)}.")
            column = replace(headings[index], key=target.key, chosen=True, negated=negated)
            if negated and not column.key_unit:
                raise InputError(f"--column: {target.key} is no number, so it takes no minus.")
            found.append((index, replace(column, unit=target.unit or column.unit)))
        return found


def places(option: str, title: str, headings: list[Heading]) -> list[int]:
    """The columns that an option means by `title`."""
    titles = [column.title for column in headings]
    if found := _places(title, titles):
        return found
    there = ", ".join(shown(each) for each in titles[:60] if each)
    raise InputError(f"{option}: there is no column {shown(title)}, only {there}.")


def _places(title: str, titles: list[str]) -> list[int]:
    """The title as it stands, or else without its unit, or else in any spelling."""
    wanted, headings = " ".join(title.split()), [_heading(each) for each in titles]
    for form in (str, spelling):
        for names in ([h.title for h in headings], [h.name for h in headings]):
            if found := [i for i, name in enumerate(names) if name and form(name) == form(wanted)]:
                return found
    return []


_heading = lru_cache(maxsize=4096)(heading)


@lru_cache(maxsize=4096)
def _key_named(title: str) -> tuple[str | None, bool]:
    column = _heading(title)
    return column.key or by_usual_name(column, readers()).key, bool(column.key)


def _target(option: str, name: str) -> Heading:
    column = heading(name)
    if (found := column if column.key else by_usual_name(column, readers())).key:
        return found
    meant = advice(column.name, readers())
    hint = meant.note if meant else f"The nearest is {nearest(column.name, readers())}."
    raise InputError(f"{option}: {shown(name)} is not a key. {hint}".strip())


def _constant(key: str, value: object) -> object:
    if key == "type":
        refuse_paths(value)
        return type_key().read(key, value)
    # A key's range and choices differ between kinds, so each row's member has the last word.
    refusals = []
    own = [
        keys[key] for keys in (keys_of(kind.member) for kind in all_kinds().values()) if key in keys
    ]
    for reader in own or [readers()[key]]:
        try:
            read = reader.read(key, value)
            return read if isinstance(reader, Quantity) else value
        except InputError as error:
            refusals.append(error)
    raise refusals[0]
