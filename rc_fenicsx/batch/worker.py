"""The inside of a pool's process: take a call, answer it, wait for the next."""

import contextlib
import fcntl
import os
import signal
import sys
import threading
from multiprocessing.connection import Connection
from pathlib import Path
from typing import Any

from ..base.errors import InputError, SetupError
from ..base.runtime import require_dolfinx

_connection: Connection | None = None


def send_progress(value: object) -> None:
    """Hand `value` to the `on_progress` of the running call. Outside a worker it does nothing."""
    if _connection is not None:
        _connection.send(("progress", value))


def own_communicator() -> Any:
    """For `analyse(comm=...)`: this process alone, whatever MPI job it finds itself in."""
    require_dolfinx()
    from mpi4py import MPI

    return MPI.COMM_SELF


def serve(descriptor: int, plugins: list[str]) -> None:
    global _connection
    _connection = Connection(descriptor)
    _end_with_parent()
    with contextlib.suppress(OSError):  # when memory runs out, Linux should end us, not the parent
        Path("/proc/self/oom_score_adj").write_text("1000")
    try:
        for plugin in plugins:
            from ..models import load_plugin

            load_plugin(Path(plugin))
    except Exception as error:
        _connection.send(str(error) or repr(error))
        return
    _connection.send(None)
    while True:
        try:
            function, arguments = _connection.recv()
            _connection.send(("done", function(*arguments)))
        except (InputError, SetupError) as error:
            _connection.send(("refused", error))
        except Exception as error:
            _connection.send(("failed", f"Unexpected {type(error).__name__}: {error}"))


def _end_with_parent() -> None:
    """Kill this process group when standard input, a pipe from the parent, closes."""
    if sys.platform == "linux":
        # The kernel sends the signal, so it comes even while PETSc holds the interpreter's lock.
        fcntl.fcntl(0, fcntl.F_SETSIG, signal.SIGKILL)
        fcntl.fcntl(0, fcntl.F_SETOWN, -os.getpgrp())
        fcntl.fcntl(0, fcntl.F_SETFL, os.O_ASYNC)

    def wait() -> None:
        os.read(0, 1)
        os.killpg(0, signal.SIGKILL)

    threading.Thread(target=wait, daemon=True).start()


if __name__ == "__main__":
    # Calls import `send_progress` from the module under its own name, not from `__main__`.
    from . import worker

    worker.serve(int(sys.argv[1]), sys.argv[2:])
