"""Work that was begun with an earlier version of a model is finished, and shown, with that one."""

from pydantic import BaseModel

from ..models.registry import earlier_preset, known_rules
from ..results.result import Result
from ..schema.member import BaseMember


def in_version(member: BaseMember, version: int | str | None) -> BaseMember:
    """The member itself, unless another preset now keeps that version of its model."""
    kept = earlier_preset(member.model, version)
    # Not checked again, as a stored member's files may be gone.
    return BaseModel.model_copy(member, update={"model": kept}) if kept else member


def note_version(result: Result, member: BaseMember, *, begun: str, anew: str) -> None:
    """Give the result of `in_version` its own member back, and warn if the model was another."""
    if result.model != member.model and (now := known_rules(member.model)):
        result.warnings.append(
            f"{begun} with version {result.model_version} of the model {member.model}, so the "
            f"analysis used that version, which is now {result.model}. "
            f"To start anew with version {now.version}, {anew}."
        )
        result.member = member
