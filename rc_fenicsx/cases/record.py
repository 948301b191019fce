"""The converged steps of a case, and the result that they add up to."""

from functools import cache

import numpy as np

from ..base.arrays import Array
from ..results.fields import Fields, Snapshot
from ..results.load_path import LoadPath, conclude
from ..results.result import Event, Result, Step
from ..schema.member import BaseMember
from ..solver import stepping
from ..solver.structure import Displacement
from .case import Case, Criterion, Reading

_EVENT_OF = {"cracking": "first_cracking", "crushing": "crushing"}


class Record:
    def __init__(self, case: Case) -> None:
        self.case = case
        self.path = LoadPath(
            cracking_phase=case.cracking_phase, least_displacement=case.least_displacement
        )
        self._gauges = {gauge.name: self._reading(gauge.reads) for gauge in case.gauges}
        self._criteria = [(each, self._reading(each.reads)) for each in case.criteria]
        self._met: Criterion | None = None
        self.steps: list[Step] = []
        self.events: dict[str, Event] = {}
        self.snapshots: list[Snapshot] = []
        self._indicators: dict[str, float] = {}

    def _reading(self, reads: Displacement | Reading) -> Reading:
        if not isinstance(reads, Displacement):
            return reads
        weights = reads.weights(self.case.structure)
        return lambda u: weights.dot(u[:, reads.axis])

    def criterion_met(self, displacement: Array) -> Criterion | None:
        return next(
            (each for each, read in self._criteria if read(displacement) > each.limit), None
        )

    def add(self, state: stepping.State) -> Step:
        extra = {name: float(read(state.displacement)) for name, read in self._gauges.items()}
        V = self.case.load_factor * state.load / 1e3
        step = Step(
            extra.pop("deflection", state.control), V, state.residual, state.iterations, extra
        )
        self.snapshots.append(Snapshot(len(self.steps), state.displacement, state.cell_data))
        self.steps.append(step)
        self.path.displacement.append(state.control)
        self.path.load.append(V)
        for name, values in state.cell_data.items():
            if (event := _event_of(name)) and event not in self.events:
                self._watch(event, values.item(values.argmax()))  # faster than `max`
        if self._met is None and (met := self.criterion_met(state.displacement)):
            self._met = met
            self.path.split = len(self.steps) - 1
        self.path.crushed = "crushing" in self.events
        if "first_cracking" in self.events:
            self.path.at_cracking = self.path.displacement[self.events["first_cracking"].step]
        return step

    def _watch(self, name: str, indicator: float) -> None:
        """Note an event where its indicator passes 1, between the last two steps."""
        before, self._indicators[name] = self._indicators.get(name), indicator
        if indicator <= 1:
            return
        last, now = self.steps[-2:][0], self.steps[-1]
        share = 1.0 if before is None else (1 - before) / (indicator - before)
        self.events[name] = Event(
            name,
            len(self.steps) - 1,
            last.V + share * (now.V - last.V),
            last.deflection + share * (now.deflection - last.deflection),
        )

    def _fields(self, peak: int) -> Fields:
        snapshots, failed = self.snapshots, self.path.after_peak(peak)
        mesh, step = self.case.structure.mesh, self.path.split
        split = snapshots[step] if step is not None and step <= failed else None
        return Fields(mesh, snapshots, snapshots[peak], snapshots[failed], split)

    def result(self, member: BaseMember | None, stalled: str) -> Result:
        if not self.steps:
            return Result(member, "not_converged", f"No capacity: {stalled}.")
        path = self.path
        peak, first = path.capacity, path.first_peak()
        events = list(self.events.values())
        if first is not None and first < peak:
            step = self.steps[first]
            events.append(Event("first_peak", first, step.V, step.deflection))
        step, fields = self.steps[peak], self._fields(peak)
        result = Result(
            member,
            "ok",
            steps=self.steps,
            events=sorted(events, key=lambda event: (event.step, event.V)),
            warnings=_band_warnings(fields.peak),
            fields=fields,
        )
        met = self._met
        failed = bool(met) or path.has_fallen() or (not stalled and path.has_levelled())
        end = f"a displacement of {path.displacement[-1]:.3g} mm"
        conclude(result, step, failed=failed, stop=stalled, end=end)
        if not failed:
            return result
        result.extra |= {name: step.extra[name] for name in self._gauges if name in step.extra}
        if self.case.failure_mode:
            result.failure_mode = self.case.failure_mode(self._fields(path.decisive_peak()))
        elif met and fields.split:
            result.failure_mode = met.failure_mode
        if met and (peak < path.peak or result.failure_mode == met.failure_mode):
            result.message = met.explanation
        return result


@cache
def _event_of(field: str) -> str | None:
    if field.startswith("yield_"):
        return f"{field.removeprefix('yield_')}_yield"
    return _EVENT_OF.get(field)


def _band_warnings(peak: Snapshot) -> list[str]:
    worst = float(np.max(peak.cell_data.get("brittleness", 0.0)))
    if worst <= 1:
        return []
    return [
        f"Some softening cells are {worst:.1f} times too large for their fracture energy, so they "
        "absorb too much and the capacity may be too high. Use a smaller mesh_size."
    ]
