"""Specimens analysed with trial constants, each pair once, through the batch's workers."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from itertools import batched
from typing import Any

from ..base.errors import InputError
from ..batch.journal import Journal, row_id
from ..batch.launch import Workers
from ..batch.local import Group
from ..batch.tasks import RowResult, by_formulas
from .specimens import Specimen
from .tasks import by_trial_model

# The test/FE that a run counts with if it carried no load at all, as after a crash.
PENALTY = 2.0
_FORMULAS_AT_ONCE = 100

type Progress = Callable[[str, int, int], None]


@dataclass(frozen=True)
class Trial:
    specimen: Specimen
    outcome: RowResult

    @property
    def ok(self) -> bool:
        return bool(self.outcome["status"] == "ok" and self.outcome.get("V_fe"))

    @property
    def capacity(self) -> float:
        """In kN. A failed run counts with its largest converged load."""
        load = self.outcome.get("V_fe" if self.ok else "V_lower_bound") or 0.0
        return load if load > 0 else self.specimen.V_test / PENALTY

    @property
    def ratio(self) -> float:
        return self.specimen.V_test / self.capacity


class Trials:
    def __init__(
        self, model: str, workers: Workers, journal: Journal, time_limit: float, progress: Progress
    ) -> None:
        self._model, self._workers, self._journal = model, workers, journal
        self._time_limit, self._progress = time_limit, progress
        self._ran: set[bytes] = set()  # a crashed run waits for the next start of the command

    def formulas(self, specimens: Sequence[Specimen]) -> list[RowResult]:
        """This also refuses a row that the model cannot mesh, before any analysis is spent."""
        jobs = [specimen.keys | {"model": self._model} for specimen in specimens]
        return self._run("Formulas", by_formulas, specimens, jobs, _FORMULAS_AT_ONCE)

    def analyse(
        self, stage: str, pairs: Sequence[tuple[Specimen, Mapping[str, float]]]
    ) -> list[Trial]:
        """Each specimen with the constants beside it."""
        specimens = [specimen for specimen, _ in pairs]
        jobs: list[dict[str, Any]] = [
            {"model": self._model, "keys": _ordered(specimen.keys), "constants": _ordered(values)}
            for specimen, values in pairs
        ]
        return list(map(Trial, specimens, self._run(stage, by_trial_model, specimens, jobs, 1)))

    def _run(
        self,
        stage: str,
        task: Callable[[dict[str, Any]], RowResult],
        specimens: Sequence[Specimen],
        jobs: list[dict[str, Any]],
        at_once: int,
    ) -> list[RowResult]:
        ids, shelf = [row_id(job) for job in jobs], task.__name__
        distinct = dict(zip(ids, jobs, strict=True))
        finished = self._journal.finished(shelf, self._time_limit) | self._ran
        waiting = [(key, job) for key, job in distinct.items() if key not in finished]
        groups = [Group(task, dict(some), self._time_limit) for some in batched(waiting, at_once)]
        done = len(distinct) - len(waiting)
        self._progress(stage, done, len(distinct))
        for entries in self._workers.run(groups):
            self._journal.record(shelf, entries)
            done += len(entries)
            self._progress(stage, done, len(distinct))
        self._ran.update(distinct)
        outcomes = [self._journal.outcome(shelf, key) for key in ids]
        for specimen, job, outcome in zip(specimens, jobs, outcomes, strict=True):
            if outcome["status"] == "invalid":
                values = ", ".join(f"{k} = {x:g}" for k, x in job.get("constants", {}).items())
                why = outcome["message"] + f" The constants were {values}." * bool(values)
                key = outcome.get("key")
                raise InputError(specimen.source.locate(specimen.row, why, key), key=key)
        return outcomes


def _ordered(values: Mapping[str, object]) -> dict[str, object]:
    return dict(sorted(values.items()))
