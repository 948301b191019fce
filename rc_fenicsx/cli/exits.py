"""Any way that a command can end, as one message and an exit status."""

import io
import os
import sys
import traceback
import warnings
from collections.abc import Callable

from ..base.errors import InputError, SetupError
from .output import print_json, tell
from .ranks import end_others

FAILED, BAD_INPUT = 1, 2
_INTERRUPTED = 130  # what Typer makes of Ctrl-C


def exit_status(command: Callable[[], object], *, as_json: bool) -> int:
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="replace")  # a name must not fail on an ASCII terminal
    warnings.showwarning = lambda message, *where, **more: tell(f"Warning: {message}")
    try:
        status = _run(command, as_json)
        sys.stdout.flush()
    except BrokenPipeError:
        # The reader has left, as `head` does. Python would complain when it flushes at exit.
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        status = FAILED
    end_others(status)
    return status


def _run(command: Callable[[], object], as_json: bool) -> int:
    try:
        command()
    except SystemExit as done:
        if done.code == _INTERRUPTED:
            return _fail("Interrupted.", as_json)
        # Typer has printed a usage error itself, and exits while it handles it.
        if as_json and (usage := getattr(done.__context__, "format_message", None)):
            print_json({"status": "invalid", "message": usage(), "key": None})
        return done.code if isinstance(done.code, int) else int(done.code is not None)
    except KeyboardInterrupt:
        return _fail("Interrupted.", as_json)
    except BrokenPipeError:
        raise
    except InputError as error:
        tell(f"Error: {error}")
        if as_json:
            print_json({"status": "invalid", "message": str(error), "key": error.key})
        return BAD_INPUT
    except SetupError as error:
        return _fail(str(error), as_json)
    except Exception as error:
        if os.environ.get("RC_FENICSX_DEBUG"):
            traceback.print_exc()
        return _fail(_describe(error), as_json)
    return 0


def _describe(error: Exception) -> str:
    if isinstance(error, MemoryError):
        return "Out of memory. A larger mesh_size needs less."
    if isinstance(error, OSError) and error.strerror:
        return f"{error.filename}: {error.strerror}." if error.filename else f"{error.strerror}."
    return f"Unexpected {type(error).__name__}: {error}. RC_FENICSX_DEBUG=1 shows where."


def _fail(message: str, as_json: bool) -> int:
    tell(f"Error: {message}")
    if as_json:
        print_json({"status": "error", "message": message})
    return FAILED
