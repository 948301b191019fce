"""Groups of rows on the workers of a Dask scheduler.

A Dask worker hands each row to a process of its own `WorkerPool`, so crashes and time limits
are dealt with as on one machine. Dask's part is to move the rows of a worker that is lost.
"""

import logging
import threading
import warnings
from collections.abc import Iterator
from contextlib import contextmanager
from itertools import islice
from pathlib import Path

from ..base.errors import InputError, SetupError
from .fingerprint import fingerprint
from .local import Entry, Group
from .pool import Cancelled, WorkerPool

try:
    import distributed
except ImportError:
    raise SetupError(
        '--scheduler needs Dask: pip install ".[dask]" in this package\'s folder.'
    ) from None

_CONNECT_SECONDS = 15
_IDLE_SECONDS = 60
_MOST_SUBMITTED = 10_000
_ADDRESS = "expected an address such as tcp://host:8786"

# The fingerprint, the plugins in it, and the client if a pool must serve no other.
type _Code = tuple[str, tuple[Path, ...], str]


class _Pools:
    """A Dask worker's pools. They close when idle, since a killed batch cannot close them."""

    def __init__(self) -> None:
        self._lock = threading.Lock()
        self._open: dict[_Code, WorkerPool] = {}
        self._users = 0
        self._timer: threading.Timer | None = None

    @contextmanager
    def borrow(self, code: _Code, worker: distributed.Worker) -> Iterator[WorkerPool]:
        with self._lock:
            if code not in self._open:
                _require_same(code, worker)
                self._close_unused()
                self._open[code] = WorkerPool(worker.state.nthreads, plugins=code[1])
            self._users += 1
        try:
            yield self._open[code]
        finally:
            with self._lock:
                self._users -= 1
                if self._timer:
                    self._timer.cancel()
                self._timer = threading.Timer(_IDLE_SECONDS, self._close_if_idle)
                self._timer.daemon = True
                self._timer.start()

    def _close_if_idle(self) -> None:
        with self._lock:
            self._close_unused()

    def _close_unused(self) -> None:
        while self._open and not self._users:
            self._open.popitem()[1].close()


_pools = _Pools()


def _require_same(code: _Code, worker: distributed.Worker) -> None:
    expected, plugins, _ = code
    if not all(map(Path.is_file, plugins)) or fingerprint(plugins) != expected:
        raise SetupError(
            f"The Dask worker {worker.address} has another rc-fenicsx than this machine, "
            "or does not see the same plugin files under the same paths."
        )


def _run_on_worker(group: Group, code: _Code) -> list[Entry]:
    worker = distributed.get_worker()
    task = worker.state.tasks[worker.get_current_task()]

    def stop_if_unwanted(pid: int) -> None:
        # Dask cannot interrupt a task: it only marks those of a client that has gone.
        if task.state == "cancelled":
            raise Cancelled("The batch was stopped.")

    with _pools.borrow(code, worker) as pool:
        return group.run(pool, stop_if_unwanted)


class DaskWorkers:
    def __init__(self, address: str, code: str, plugins: list[Path], jobs: int | None) -> None:
        self._at_a_time = jobs or _MOST_SUBMITTED
        self._client = _connect(address)
        # An earlier run's processes hold the calibration files that the plugins read then.
        owner = self._client.id if plugins else ""
        self._code = (code, tuple(plugin.resolve() for plugin in plugins), owner)
        if not self._client.nthreads():
            warnings.warn(f"The Dask scheduler at {address} has no worker yet.", stacklevel=1)

    def run(self, groups: list[Group]) -> Iterator[list[Entry]]:
        """Each group's entries, as soon as it has finished. Waits while there is no worker."""
        waiting, submitted = iter(groups), {}
        finished = distributed.as_completed(loop=self._client.loop)

        def submit(count: int) -> None:
            for group in islice(waiting, count):
                future = self._client.submit(_run_on_worker, group, self._code, pure=False)
                submitted[future.key] = group
                finished.add(future)

        submit(self._at_a_time)
        for future in finished:
            yield _entries(future, submitted.pop(future.key))
            submit(1)

    def close(self) -> None:
        self._client.close()


def _entries(future: distributed.Future, group: Group) -> list[Entry]:
    try:
        return future.result()
    except distributed.KilledWorker:
        return group.failed("Every Dask worker that took this row was lost.")
    except (distributed.CancelledError, OSError) as error:
        why = "The Dask scheduler was lost. The same command goes on from here."
        raise SetupError(why) from error
    except SetupError:
        raise
    except Exception as error:  # a row's own errors are in its entry
        why = f"The Dask cluster cannot run rc-fenicsx ({type(error).__name__}: {error})."
        raise SetupError(f"{why} Install it for the scheduler and every worker.") from error


def _connect(address: str) -> distributed.Client:
    if not address.strip():  # Dask would start a cluster of its own
        raise InputError(f"--scheduler is empty: {_ADDRESS}.")
    # Dask logs a traceback for each failure that is reported here in one sentence.
    for name in ("distributed", "distributed.client"):
        logging.getLogger(name).setLevel(logging.CRITICAL)
    try:
        return distributed.Client(address, timeout=_CONNECT_SECONDS, set_as_default=False)
    except (ValueError, TypeError) as error:
        raise InputError(f"--scheduler {address}: {_ADDRESS} ({error}).") from None
    except OSError:
        raise SetupError(f"No Dask scheduler answers at {address}.") from None
