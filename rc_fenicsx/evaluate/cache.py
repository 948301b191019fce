"""The folders of compiled modules, safe against parallel runs, a killed compiler and damage."""

import fcntl
import functools
import hashlib
import platform
import warnings
from collections import defaultdict
from collections.abc import Iterator
from contextlib import contextmanager
from importlib.machinery import EXTENSION_SUFFIXES
from pathlib import Path
from tempfile import TemporaryDirectory

import cffi

from ..base.errors import SetupError
from ..base.runtime import cache_folder

_LOCK, _SEAL = "lock", ".sha256"


@contextmanager
def exclusive_folder(topic: str, prefix: str = "") -> Iterator[Path]:
    """A folder that this process has to itself. Load its modules before leaving it.

    Those whose names start with `prefix` are whole. Checking those of earlier releases takes time.
    """
    # Machines that share a home may differ in these, and could not load each other's modules.
    key = f"{topic} {EXTENSION_SUFFIXES[0]} {platform.libc_ver()} {cffi.__version__}"
    folder = cache_folder() / hashlib.sha256(key.encode()).hexdigest()[:16]
    try:
        folder.mkdir(parents=True, exist_ok=True)
        lock = (folder / _LOCK).open("w")
    except OSError as error:
        raise SetupError(
            f"Cannot write compiled laws to {folder} ({error.strerror}): "
            "set XDG_CACHE_HOME to a writable folder."
        ) from error
    with lock:
        try:
            fcntl.flock(lock, fcntl.LOCK_EX)
        except OSError as error:
            _warn_once(
                f"{cache_folder()} has no file locks ({error.strerror}), so every run compiles "
                "its laws again. Set XDG_CACHE_HOME to a folder on a local disk."
            )
        else:
            _remove_damaged(folder, prefix)
            yield folder
            _seal_new(folder, prefix)
            return
    with TemporaryDirectory(prefix="rc-fenicsx-") as private:
        yield Path(private)


@functools.cache
def _warn_once(message: str) -> None:
    """Compiling resets Python's own record of the warnings that it has shown."""
    warnings.warn(message, stacklevel=1)


def _remove_damaged(folder: Path, prefix: str) -> None:
    """A truncated library kills the process that loads it, and FFCx waits for an unfinished one."""
    for seal, files in _modules(folder, prefix).items():
        if not (seal.exists() and seal.read_bytes() == _digest(files)):
            for file in (seal, *files):
                file.unlink(missing_ok=True)


def _seal_new(folder: Path, prefix: str) -> None:
    for seal, files in _modules(folder, prefix).items():
        if not seal.exists():
            seal.write_bytes(_digest(files))


def _modules(folder: Path, prefix: str) -> dict[Path, list[Path]]:
    """The files of each module, by the file that holds their digest."""
    modules = defaultdict[Path, list[Path]](list)
    for file in sorted(x for x in folder.iterdir() if x.name.startswith(prefix)):
        # NFS keeps a deleted library that is still in use as a hidden file.
        if file.is_file() and not file.name.startswith((".", _LOCK)):
            files = modules[folder / (file.name.partition(".")[0] + _SEAL)]
            if file.suffix != _SEAL:
                files.append(file)
    return modules


def _digest(files: list[Path]) -> bytes:
    """Only the library is ever read again; FFCx just needs its other files to be there."""
    digest = hashlib.sha256()
    for file in files:
        digest.update(file.name.encode())
        if file.name.endswith(EXTENSION_SUFFIXES[0]):
            digest.update(file.read_bytes())
    return digest.hexdigest().encode()
