"""The kinds by name: ours, those of installed packages, and those in a user's file."""

import functools
import importlib.metadata
import re

from ..base.errors import InputError, SetupError
from ..formulas.registry import add_kind
from ..schema.keys import Choice, Key
from ..schema.member import BaseMember
from ..schema.record import keys_of
from .kind import Kind, Report

ENTRY_POINT_GROUP = "rc_fenicsx.kinds"
_kinds: dict[str, Kind] = {}


def register_kind(kind: Kind) -> None:
    """Make its name a valid `type` in member files, tables and the service."""
    if not (isinstance(kind, Kind) and issubclass(kind.member, BaseMember)):
        raise InputError(f"{kind!r} is no Kind with a BaseMember as its member.")
    if "type" not in kind.member.model_fields or not re.fullmatch(r"[a-z]\w*", kind.name, re.ASCII):
        why = 'needs a key such as type: Literal["corbel"] = choice("The kind.", default="corbel")'
        raise InputError(f"{kind.member.__name__} {why}.")
    if _kinds.get(kind.name, kind) is not kind:
        raise InputError(f"The kind {kind.name!r} exists already; choose another name.")
    # A table's column has one unit, whichever kinds its rows are.
    units = {key: _unit(each) for x in _kinds.values() for key, each in keys_of(x.member).items()}
    for key, reader in keys_of(kind.member).items():
        if units.get(key, _unit(reader)) != _unit(reader):
            raise InputError(f"Other kinds have the key {key} in {units[key]}; name yours apart.")
    add_kind(kind.name, lambda: kind.member(**kind.example).formula_view().inputs, kind.formulas)
    _kinds[kind.name] = kind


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
    known = isinstance(name, str) and name in _kinds
    return _kinds[str(name) if known else type_key().read("type", name)]


def kind_of(member: BaseMember) -> Kind:
    return kind_named(member.type)


def report_of(member: BaseMember | None) -> Report:
    return kind_of(member).report if member else Report()
