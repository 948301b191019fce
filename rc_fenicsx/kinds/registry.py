"""The kinds by name: ours, those of installed packages, and those in a user's file."""

import functools
import importlib.metadata
import re

from ..base.errors import InputError, SetupError
from ..formulas.registry import add_kind
from ..schema.keys import Choice, Key, Quantity, shown
from ..schema.member import BaseMember
from ..schema.record import keys_of
from ..schema.units import SLIPS
from .kind import Kind, Report

ENTRY_POINT_GROUP = "rc_fenicsx.kinds"
# A table of results has these columns beside the member's keys.
_OF_RESULTS = ("status", "message", "V_fe", "deflection", "failure_mode", "seconds", "verdict")
_kinds: dict[str, Kind] = {}


def register_kind(kind: Kind) -> None:
    """Make its name a valid `type` in member files, tables and the service."""
    member = kind.member if isinstance(kind, Kind) else None
    if not (isinstance(member, type) and issubclass(member, BaseMember)):
        raise InputError(f"{shown(kind)} is no Kind with a subclass of BaseMember as its member.")
    if "type" not in member.model_fields or not re.fullmatch(r"[a-z][a-z0-9_]*", kind.name):
        why = 'needs a key such as type: Literal["corbel"] = choice("The kind.", default="corbel")'
        raise InputError(f"{member.__name__} {why}.")
    if _kinds.get(kind.name, kind) is not kind:
        raise InputError(f"The kind {kind.name!r} exists already; choose another name.")
    try:
        _check_keys(member)
        add_kind(kind.name, lambda: _example(kind).formula_view().inputs, kind.formulas)
    except ValueError as error:
        raise InputError(f"The kind {kind.name!r}: {error}") from error
    _kinds[kind.name] = kind


def _check_keys(member: type[BaseMember]) -> None:
    # A table's column has one unit, whichever kinds its rows are.
    units = {key: _unit(each) for x in _kinds.values() for key, each in keys_of(x.member).items()}
    for key, info in member.model_fields.items():
        if not isinstance(info.json_schema_extra, Key):
            raise InputError(f"declare the key {key} with quantity, choice, flag or text.")
    for key, reader in keys_of(member).items():
        if isinstance(reader, Choice) and not all(
            isinstance(x, str) for x in reader.options or [0]
        ):
            raise InputError(f"the choice {key} needs a Literal of words as its type.")
        if isinstance(reader, Quantity) and reader.unit not in SLIPS:
            raise InputError(f"{key} is in {reader.unit!r}; expected one of {', '.join(SLIPS)}.")
        if units.get(key, _unit(reader)) != _unit(reader):
            raise InputError(f"other kinds have the key {key} in {units[key]}; rename yours.")
        if key in _OF_RESULTS:
            raise InputError(f"results have a key {key} of their own; rename yours.")


def _example(kind: Kind) -> BaseMember:
    try:
        return kind.member(**kind.example)
    except InputError as error:
        raise InputError(f"its example is refused: {error}") from error


def _unit(reader: Key) -> str:
    return getattr(reader, "unit", "words")


@functools.cache
def _register_installed() -> None:
    for point in importlib.metadata.entry_points(group=ENTRY_POINT_GROUP):
        try:
            register_kind(point.load())
        except Exception as error:
            message = f"The kind {point.name!r} ({point.value}) failed to load: {error}"
            raise SetupError(message) from error


def all_kinds() -> dict[str, Kind]:
    _register_installed()
    return _kinds


def type_key() -> Choice:
    """The reader of the key `type`."""
    return Choice(options=tuple(all_kinds()))


def kind_named(name: object) -> Kind:
    """Installed packages are searched only for a name that is not known yet."""
    if isinstance(name, str) and name in _kinds:
        return _kinds[name]
    try:
        return _kinds[type_key().read("type", name)]
    except InputError as error:
        raise InputError(f"{error} A kind of your own needs --plugin.", key="type") from None


def kind_of(member: BaseMember) -> Kind:
    return kind_named(member.type)


def report_of(member: BaseMember | None) -> Report:
    return kind_of(member).report if member else Report()
