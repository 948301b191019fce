"""The kinds by name: ours, those of installed packages, and those in a user's file."""

import functools
import importlib.metadata
import re
from pathlib import Path

from ..base.errors import InputError, SetupError
from ..formulas.registry import add_kind
from ..schema.keys import Choice, Key, Quantity, refusal, shown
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
    others = [keys_of(kind.member) for kind in _kinds.values() if not kind.path_keys]
    units = {key: _unit(reader) for keys in others for key, reader in keys.items()}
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


def all_kinds(*, with_paths: bool = False) -> dict[str, Kind]:
    """Those that name files only on request, since a table or the service must not offer them."""
    _register_installed()
    return {name: kind for name, kind in _kinds.items() if with_paths or not kind.path_keys}


def type_key(*, with_paths: bool = False) -> Choice:
    """The reader of the key `type`."""
    return Choice(options=tuple(all_kinds(with_paths=with_paths)))


def refuse_paths(name: object) -> None:
    """A table's journal would miss a changed file, and a request may read none."""
    kind = type_key(with_paths=True).spelt(name) if isinstance(name, str) else None
    if kind and _kinds[kind].path_keys:
        why = "this kind reads other files, so tables and the service do not take it."
        raise refusal("type", name, f"{why} Give its member file to `rc-fenicsx run`.")


def paths_of(member: BaseMember) -> list[Path]:
    """The files that the member names."""
    return [Path(path) for key in kind_of(member).path_keys if (path := getattr(member, key))]


def kind_named(name: object) -> Kind:
    """Installed packages are searched only for a name that is not known yet."""
    if isinstance(name, str) and name in _kinds:
        return _kinds[name]
    try:
        return _kinds[type_key(with_paths=True).read("type", name)]
    except InputError as error:
        raise InputError(f"{error} A kind of your own needs --plugin.", key="type") from None


def kind_of(member: BaseMember) -> Kind:
    return kind_named(member.type)


def report_of(member: BaseMember | None) -> Report:
    return kind_of(member).report if member else Report()
