"""Warm worker processes, where a crash or a runaway call costs only that call.

`concurrent.futures` breaks its whole pool when one process dies and cannot stop a running call.
`multiprocessing` imports the user's script again and may not start processes in a Dask worker.
"""

import contextlib
import os
import signal
import socket
import subprocess
import sys
import tempfile
import threading
import time
from collections.abc import Callable, Iterable
from multiprocessing.connection import Connection
from pathlib import Path
from queue import Empty, LifoQueue
from typing import Any

from ..base.errors import SetupError

_POLL_SECONDS = 0.1
_ONE_THREAD = ("OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS", "MKL_NUM_THREADS", "BLIS_NUM_THREADS")
# With these a worker would try to join the MPI job that started its parent.
_MPI_LAUNCHER = (
    *("PMI_", "PMIX_", "HYDRA_", "MPI_LOCAL", "SLURM_STEP"),
    *("OMPI_COMM_WORLD_", "OMPI_MCA_ess", "OMPI_MCA_orte", "OMPI_MCA_pmix"),
)


class CallFailed(Exception):
    """The call gave no value: it raised an unexpected error, or its process died."""


class TimedOut(CallFailed):
    """The call ran past its time limit and was stopped."""


class Killed(CallFailed):
    """The process was killed from outside, so another try may succeed."""


class Cancelled(CallFailed):
    """The caller cancelled the call or closed the pool."""


def usable_cores() -> int:
    """The cores that this process may use, within its affinity and its container's quota."""
    cores = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count()
    with contextlib.suppress(OSError, ValueError):
        quota, period = map(int, Path("/sys/fs/cgroup/cpu.max").read_text().split())
        return min(cores or 1, -(-quota // period))
    return cores or 1


def leave_mpi_job() -> None:
    """Make MPI, should this process start it later, not wait for the launcher's other ranks."""
    for name in [name for name in os.environ if name.startswith(_MPI_LAUNCHER)]:
        del os.environ[name]


class WorkerPool:
    """Up to `size` processes, started on demand. `call` may be used from many threads."""

    def __init__(self, size: int, *, plugins: Iterable[Path] = ()) -> None:
        self._plugins = [str(plugin.resolve()) for plugin in plugins]
        self._size = size
        self._closed = threading.Event()
        # Last in, first out, so that a warm process is preferred to a vacancy (None).
        self._idle: LifoQueue[_Worker | None] = LifoQueue()
        for _ in range(size):
            self._idle.put(None)

    def call[T](
        self,
        function: Callable[..., T],
        /,
        *arguments: object,
        time_limit: float | None = None,
        on_progress: Callable[[Any], None] | None = None,
        cancel: threading.Event | None = None,
        watch: Callable[[int], None] | None = None,
    ) -> T:
        """Wait for a free process and return `function(*arguments)` from it.

        `function` must be importable. It reaches `on_progress` through `worker.send_progress`.
        `watch` gets the process id several times a second; if it raises, the process is ended.
        The function's `InputError` or `SetupError` is raised here, all else as `CallFailed`.
        """

        def stop_if_cancelled() -> None:
            if self._closed.is_set() or (cancel is not None and cancel.is_set()):
                raise Cancelled("The analysis was cancelled.")

        def supervise(pid: int) -> None:
            stop_if_cancelled()
            if watch is not None:
                watch(pid)

        worker = self._acquire(stop_if_cancelled)
        try:
            if worker is None or not worker.alive:
                if worker is not None:
                    worker.stop()
                worker = _Worker(self._plugins)
            kind, value = worker.call((function, arguments), time_limit, on_progress, supervise)
            if kind == "failed":
                raise CallFailed(value)  # it may have left PETSc or Gmsh in any state
        except BaseException:
            if worker is not None:
                worker.stop()
            worker = None
            raise
        finally:
            self._idle.put(worker)
        if kind == "refused":
            raise value
        return value

    def _acquire(self, stop_if_cancelled: Callable[[], None]) -> "_Worker | None":
        while True:
            stop_if_cancelled()
            with contextlib.suppress(Empty):
                return self._idle.get(timeout=_POLL_SECONDS)

    def close(self) -> None:
        """Cancel the running calls and end every process."""
        if self._closed.is_set():
            return
        self._closed.set()
        for _ in range(self._size):
            if worker := self._idle.get():
                worker.stop()


class _Worker:
    def __init__(self, plugins: list[str]) -> None:
        environment = {k: v for k, v in os.environ.items() if not k.startswith(_MPI_LAUNCHER)}
        environment |= dict.fromkeys(_ONE_THREAD, "1")
        environment["PYTHONPATH"] = os.pathsep.join(sys.path)
        self._output = tempfile.TemporaryFile("a+b", buffering=0)  # noqa: SIM115
        ours, theirs = socket.socketpair()
        with theirs:
            module = f"{__package__}.worker"
            self._process = subprocess.Popen(
                [sys.executable, "-P", "-m", module, str(theirs.fileno()), *plugins],
                pass_fds=[theirs.fileno()],
                stdin=subprocess.PIPE,  # never written: it closes when this process ends
                stdout=self._output,
                stderr=self._output,
                env=environment,
                start_new_session=True,  # Ctrl-C spares it, and `stop` reaches its compilers
            )
        self._connection = Connection(ours.detach())
        self._ready = False

    @property
    def alive(self) -> bool:
        return self._process.poll() is None

    def call(
        self,
        task: object,
        time_limit: float | None,
        on_progress: Callable[[Any], None] | None,
        supervise: Callable[[int], None],
    ) -> tuple[str, Any]:
        try:
            while not self._ready:
                supervise(self._process.pid)
                if self._connection.poll(_POLL_SECONDS):
                    if problem := self._connection.recv():
                        raise SetupError(f"A worker process could not start: {problem}")
                    self._ready = True
            self._output.truncate(0)
            started = time.monotonic()
            self._connection.send(task)
            while True:
                supervise(self._process.pid)
                if self._connection.poll(_POLL_SECONDS):
                    kind, value = self._connection.recv()
                    if kind != "progress":
                        return kind, value
                    if on_progress is not None:
                        on_progress(value)
                elif not self.alive:  # a child of the worker may hold the socket open
                    raise self._crash()
                if time_limit is not None and time.monotonic() - started > time_limit:
                    raise TimedOut(f"Stopped at the time limit of {time_limit:g} s.")
        except (EOFError, ConnectionError):
            raise self._crash() from None

    def _crash(self) -> CallFailed:
        with contextlib.suppress(subprocess.TimeoutExpired):
            self._process.wait(timeout=2)
        code = self._process.returncode or 0
        how = signal.strsignal(-code) if code < 0 else f"exit status {code}"
        if code == -signal.SIGKILL:
            how = "killed, perhaps for lack of memory"
        self._output.seek(max(0, os.fstat(self._output.fileno()).st_size - 300))
        lines = self._output.read().decode(errors="replace").strip().splitlines()
        last_words = f" Its last output: {lines[-1]}" if lines else ""
        error = Killed if -code in (signal.SIGKILL, signal.SIGTERM) else CallFailed
        return error(f"The worker process crashed ({how}).{last_words}")

    def stop(self) -> None:
        if self._connection.closed:
            return
        with contextlib.suppress(ProcessLookupError, PermissionError):
            os.killpg(self._process.pid, signal.SIGKILL)
        self._process.communicate()
        self._connection.close()
        self._output.close()
