"""What the tables of a structure file share."""

from typing import Any

from ...base.errors import InputError
from ...schema.keys import field, refusal
from ...schema.member import BaseMember
from ...schema.record import Record, keys_of
from .keys import Groups


class Part(Record):
    """A key that is left out is None, so that a report lists only what the file says."""

    def given(self, *keys: str) -> dict[str, Any]:
        return {key: value for key in keys if (value := getattr(self, key)) is not None}

    def _one_of(self, *keys: str) -> str:
        if len(given := list(self.given(*keys))) != 1:
            found = f", not {' and '.join(given)}" if given else ""
            raise InputError(f"give one of {', '.join(keys)}{found}.")
        return given[0]

    def _refuse_any(self, keys: tuple[str, ...], why: str) -> None:
        for key in self.given(*keys):
            raise self._refuse(key, f"it has no effect {why}.")

    def _refuse(self, key: str, why: str) -> InputError:
        return refusal(key, self.model_dump(mode="json")[key], why)


def groups(of: str, default: Any = ...) -> Any:
    return field(f"The name of the mesh's group of {of}.", Groups(), default)


def own(key: str) -> Any:
    """A member's key, for one part alone."""
    return field(str(BaseMember.model_fields[key].description), keys_of(BaseMember)[key], None)
