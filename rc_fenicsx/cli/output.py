"""What goes where: results to standard output, all else to standard error, from one MPI rank."""

import contextlib
import ctypes
import json
import logging
import os
import sys
from collections.abc import Iterator
from typing import Any

from .ranks import is_first_rank


def printable(text: str) -> str:
    """A user's text without the codes that would steer a terminal."""
    return "".join(c if c.isprintable() or c == "\n" else " " for c in text)


def tell(message: str) -> None:
    if is_first_rank():
        print(printable(message), file=sys.stderr, flush=True)


class _Teller(logging.Handler):
    def emit(self, record: logging.LogRecord) -> None:
        tell(record.getMessage())


@contextlib.contextmanager
def telling_notices() -> Iterator[None]:
    """Print what an analysis logs, such as the size of a large mesh."""
    log, teller = logging.getLogger("rc_fenicsx"), _Teller()
    level = log.level
    log.addHandler(teller)
    log.setLevel(logging.INFO)
    try:
        yield
    finally:
        log.removeHandler(teller)
        log.setLevel(level)


def show(*parts: Any) -> None:
    """Print Rich renderables, and text as it is."""
    if not is_first_rank():
        return
    from rich.console import Console

    console = Console(width=None if sys.stdout.isatty() else 110, emoji=False)
    for part in parts:
        if isinstance(part, str):
            print(printable(part))
        else:
            console.print(part)


def print_json(result: dict[str, Any]) -> None:
    if is_first_rank():
        print(json.dumps(result, indent=1, allow_nan=False))


@contextlib.contextmanager
def stdout_kept_clean() -> Iterator[None]:
    """Send whatever a plugin or a C library prints to standard error."""
    sys.stdout.flush()
    saved = os.dup(1)
    os.dup2(2, 1)
    try:
        with contextlib.redirect_stdout(sys.stderr):
            yield
    finally:
        sys.stdout.flush()
        ctypes.CDLL(None).fflush(None)
        os.dup2(saved, 1)
        os.close(saved)
