"""Starting and ending a short command quickly."""

import atexit
import contextlib
import gc
import os
import sys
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


class Haste:
    """Shortcuts for a process that only runs the command, and none of a user's code."""

    owns_process = is_allowed = False

    def allow(self, member: "BaseMember", plugins: list[Path] | None) -> bool:
        from ..kinds.registry import is_built_in
        from ..models.rules import PRESET_RULES

        built_in = not plugins and member.model in PRESET_RULES and is_built_in(type(member))
        self.is_allowed = self.owns_process and built_in
        return self.is_allowed

    def exit(self, status: int) -> None:
        """Without Python's last search for garbage and, unless MPI must end, its whole clean-up."""
        if self.is_allowed:
            atexit.unregister(gc.unfreeze)
            if "mpi4py.MPI" not in sys.modules:
                atexit._run_exitfuncs()
                sys.stdout.flush()
                sys.stderr.flush()
                os._exit(status)
        sys.exit(status)


haste = Haste()
