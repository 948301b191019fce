"""Groups of rows on this machine's cores."""

import json
from collections.abc import Callable, Iterator
from concurrent.futures import ThreadPoolExecutor, as_completed
from dataclasses import dataclass
from functools import partial
from pathlib import Path

from .pool import CallFailed, Cancelled, Killed, TimedOut, WorkerPool
from .tasks import RowResult, work_through

type Entry = tuple[bytes, str, float | None]  # see `Journal.record`


@dataclass(frozen=True)
class Group:
    """Rows that go to a worker together, by their ids."""

    task: Callable[[dict[str, object]], RowResult]
    rows: dict[bytes, dict[str, object]]
    time_limit: float

    def failed(self, message: str, *, retry_above: float = 0) -> list[Entry]:
        outcome = json.dumps({"status": "not_converged", "message": message})
        return [(row, outcome, retry_above) for row in self.rows]

    def run(self, pool: WorkerPool, watch: Callable[[int], None] | None = None) -> list[Entry]:
        """If the group fails, its rows run one by one, so that only the guilty one is lost."""
        rows = [*self.rows.values()]
        call = partial(
            pool.call, work_through, self.task, rows, time_limit=self.time_limit, watch=watch
        )
        try:
            try:
                outcomes = call()
            except Killed:  # from outside, so perhaps through no fault of these rows
                outcomes = call()
        except Cancelled:
            raise
        except CallFailed as error:
            if len(self.rows) > 1:
                singles = (Group(self.task, dict([r]), self.time_limit) for r in self.rows.items())
                return [entry for single in singles for entry in single.run(pool, watch)]
            if isinstance(error, TimedOut):
                message = f"{error} Raise --time-limit or mesh_size."
                return self.failed(message, retry_above=self.time_limit)
            return self.failed(str(error))
        return [(row, outcome, None) for row, outcome in zip(self.rows, outcomes, strict=True)]


class LocalWorkers:
    def __init__(self, jobs: int, plugins: list[Path]) -> None:
        self._pool = WorkerPool(jobs, plugins=plugins)
        self._threads = ThreadPoolExecutor(jobs)

    def run(self, groups: list[Group]) -> Iterator[list[Entry]]:
        """Each group's entries, as soon as it has finished."""
        for done in as_completed(self._threads.submit(group.run, self._pool) for group in groups):
            yield done.result()

    def close(self) -> None:
        self._threads.shutdown(wait=False, cancel_futures=True)
        self._pool.close()
