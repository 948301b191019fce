"""The workers of a run, on this machine or on a cluster."""

import json
import os
from collections.abc import Callable, Iterable, Iterator
from pathlib import Path
from typing import Any, Protocol

from ..base.errors import InputError, SetupError
from .local import Entry, Group, LocalWorkers
from .pool import usable_cores
from .tasks import RowResult

_SECONDS_TO_ANSWER = 600


class Workers(Protocol):
    def run(self, groups: list[Group]) -> Iterator[list[Entry]]: ...

    def close(self) -> None: ...


def checked_plugins(
    plugins: Iterable[str | os.PathLike[str]], *, jobs: int | None, time_limit: float
) -> list[Path]:
    """The plugins' files, once all that the workers need is known to be sound."""
    if not time_limit > 0:
        raise InputError(f"--time-limit {time_limit:g}: expected a number of seconds above 0.")
    if jobs is not None and jobs < 1:
        raise InputError(f"--jobs {jobs}: expected 1 or more.")
    files = [Path(plugin) for plugin in plugins]
    for file in files:
        if not file.is_file():
            raise InputError(f"{file}: there is no such plugin file.")
    return files


def start_workers(
    scheduler: str | None, jobs: int | None, code: str, plugins: list[Path]
) -> Workers:
    if scheduler is None:
        return LocalWorkers(jobs or usable_cores(), plugins)
    from .cluster import DaskWorkers

    return DaskWorkers(scheduler, code, plugins, jobs)


def ask(workers: Workers, task: Callable[[dict[str, Any]], RowResult], **question: Any) -> Any:
    """The `answer` of one worker, which has the plugins and FEniCSx where this process may not."""
    (((_, outcome, _),),) = workers.run([Group(task, {b"": question}, _SECONDS_TO_ANSWER)])
    found = json.loads(outcome)
    if "answer" not in found:
        raise (InputError if found["status"] == "invalid" else SetupError)(found["message"])
    return found["answer"]
