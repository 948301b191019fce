"""Which key, in which unit, a column's title names."""

import re
import unicodedata
from collections.abc import Collection, Sequence
from dataclasses import dataclass, replace

from .. import units
from ..keys import Key, Quantity, Text
from ..kinds import KINDS
from ..record import keys_of
from ..vocabulary import MAIN_OR_WEB_RATIO, PRIMES, Meaning, same, spelling
from .derived import PARTS

# A key has the same unit in every kind that has it.
READERS: dict[str, Key] = {
    "format_version": Text(),
    **{key: reader for kind in KINDS.values() for key, reader in keys_of(kind).items()},
    **PARTS,
}
_KEY_BY_SPELLING = {spelling(key): key for key in READERS if key not in PARTS}
_BEFORE_A_UNIT = re.compile(r"[\s_,/]+(?:in\s+)?(?=\D)|(?=%)")


@dataclass(frozen=True)
class Heading:
    title: str
    name: str = ""  # the title without its unit
    unit: str = ""  # as written
    key: str | None = None  # None for a column that is only carried through
    meaning: Meaning | None = None  # where the key goes by another of its names
    chosen: bool = False  # by --column
    negated: bool = False

    @property
    def key_unit(self) -> str | None:
        """The unit of a numeric key."""
        reader = READERS.get(self.key or "")
        return reader.unit if isinstance(reader, Quantity) else None

    @property
    def unit_fits(self) -> bool:
        return not self.unit or bool(self.key_unit and units.factor(self.unit, self.key_unit))

    @property
    def is_own(self) -> bool:
        """Whether the title is the key itself."""
        return bool(self.key) and not self.meaning and not self.chosen


def heading(cell: object) -> Heading:
    """Understands `d`, `Load plate`, `f'c (ksi)`, `d [mm]`, `d, mm` and `d_mm`."""
    title = "" if cell is None else " ".join(str(cell).split())
    plain = unicodedata.normalize("NFKC", PRIMES.sub("'", title[:100]))
    plain = re.sub(r"[\ufeff\u200b]", "", plain).lstrip("#* ").rstrip("# ")
    plain = re.sub(r"^'(.*?)'?$", r"\1", plain)  # quotes, not primes
    splits = [(plain, ""), (plain.rstrip("* "), "")]
    if bracketed := re.fullmatch(r"(.*?)[\[(](.*)[\])]", splits[1][0]):
        splits = [(bracketed[1].strip(), bracketed[2].strip())]
    elif not same(plain, KINDS) and spelling(plain) != "vn":  # Vn is no V in newtons
        gaps = _BEFORE_A_UNIT.finditer(plain)
        splits += [(plain[: g.start()], plain[g.end() :]) for g in gaps]
        splits = [(name, unit) for name, unit in splits if not unit or units.measure(unit)]
    for name, unit in splits:
        found = Heading(title, name, unit, _KEY_BY_SPELLING.get(spelling(name)))
        if found.key and (bracketed or found.unit_fits):
            return found
    return Heading(title, *next((split for split in splits if split[1]), splits[0]))


def by_usual_name(column: Heading, kinds: Collection[str], keys: Collection[str]) -> Heading:
    """The column as one of `keys`, if it bears one of the field's names for that key."""
    meanings = same(column.name, kinds)
    words, _, symbol = column.name.rpartition(" ")
    if not meanings and words:  # as in `Effective depth, d`
        named = {_KEY_BY_SPELLING.get(spelling(symbol)), *(m.key for m in same(symbol, kinds))}
        meanings = [meaning for meaning in same(words, kinds) if meaning.key in named]
    for meaning in meanings:
        found = replace(column, key=meaning.key, meaning=meaning)
        if meaning.key in keys and found.unit_fits:
            return found
    return replace(column, key=None)


def is_main_or_web_ratio(column: Heading) -> bool:
    return bool(re.fullmatch(MAIN_OR_WEB_RATIO.names, spelling(column.name)))


def with_units_row(headings: list[Heading], cells: Sequence[object]) -> list[Heading] | None:
    """The headings with the units that `cells` give, if that is a row of units."""
    written = ["" if cell is None else str(cell).strip().strip("[]()") for cell in cells]
    found, known = list(headings), 0
    for index, (column, unit) in enumerate(zip(headings, written, strict=False)):
        if column.key == "type" and unit.casefold() in KINDS:
            return None
        if unit in ("", "-", "–"):
            continue
        if re.match(r"[+-]?[\d.,]", unit):
            if column.key_unit:
                return None
            continue
        measure = column.key_unit or units.measure(unit)
        if not measure or (column.key and not column.key_unit):
            continue
        by = [units.factor(each, measure) for each in (column.unit, unit)]
        known += bool(by[1])
        both = f"{column.unit} and {unit}" if column.unit and by[0] != by[1] else unit
        found[index] = replace(column, unit=both)
    numbers = sum(bool(re.match(r"[+-]?[\d.,]", unit)) for unit in written)
    return found if known > numbers else None
