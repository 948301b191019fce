"""Importing what a short command needs, without the garbage collector."""

import atexit
import contextlib
import gc
from collections.abc import Iterator
from pathlib import Path
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from ..schema.member import BaseMember


@contextlib.contextmanager
def loading_for_good() -> Iterator[None]:
    """What is made inside is not searched for garbage until Python exits.

    Modules leave almost none, and searching them took a fifth of a beam's run.
    """
    collecting = gc.isenabled()
    gc.disable()
    try:
        yield
    finally:
        gc.freeze()
        atexit.register(gc.unfreeze)
        if collecting:
            gc.enable()


def exit_quickly(member: "BaseMember", plugins: list[Path] | None) -> None:
    """Spare Python's last search too, unless a user's code runs, which may leave a file open."""
    if is_all_built_in(member, plugins):
        atexit.unregister(gc.unfreeze)


def is_all_built_in(member: "BaseMember", plugins: list[Path] | None) -> bool:
    from ..kinds.registry import is_built_in
    from ..models.rules import PRESET_RULES

    return not plugins and member.model in PRESET_RULES and is_built_in(type(member))
