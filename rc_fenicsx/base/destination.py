"""A directory for results, checked before the work that would fill it."""

import os
from collections.abc import Iterable
from pathlib import Path

from .errors import InputError


def check_destination(
    directory: Path, names: Iterable[str], *, inputs: Iterable[Path], option: str = "--out"
) -> None:
    """Refuse a directory that cannot be written, or where writing `names` would harm an input."""
    existing = next(path for path in (directory, *directory.parents) if os.path.lexists(path))
    if not existing.is_dir():
        raise InputError(f"{existing} is a file where {option} needs a directory.")
    if not os.access(existing, os.W_OK | os.X_OK):
        raise InputError(f"{existing} cannot be written to. Choose another {option}.")
    for target in (directory / name for name in names):
        for source in inputs:
            if target.exists() and source.exists() and target.samefile(source):
                raise InputError(
                    f"{source} would be overwritten by a result. Choose another {option}."
                )
