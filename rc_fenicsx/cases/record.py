"""The converged steps of a case, and the result that they add up to."""

import math
from dataclasses import replace
from functools import cache
from numbers import Real
from typing import Any

import numpy as np

from ..base.arrays import Array
from ..base.errors import InputError
from ..results.fields import Fields, Snapshot
from ..results.load_path import LoadPath, conclude, recovery_warning
from ..results.result import Event, Result, Step
from ..schema.member import BaseMember
from ..solver import stepping
from ..solver.backend import TOLERANCE
from ..solver.loading import Displacement
from ..solver.structure import loading
from .case import Case, Criterion, Reading
from .rotations import Rotations

_LEAST_WORK = 1e-3  # J; an imposed strain alone does none
# By this multiple of its largest displacement, a structure is back on its envelope after a cycle.
_RELOADED = 1.5
# Near buckling, the out-of-balance forces add up to a lateral load of this many tolerances.
_SWAY = 5
_EVENT_OF = {"cracking": "first_cracking", "crushing": "crushing"}


class Record:
    """The capacity is read from the last stage: from the steps that go further than any before."""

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
        self._stages = loading(case.structure)
        self._sense = math.copysign(1, next(filter(None, self._stages[-1].targets), 1))
        self._rotations = Rotations(case.structure.mesh) if case.structure.second_order else None
        self._reloading = False
        self._counted: list[int] = []  # the step of each point of the path

    def _reading(self, reads: Displacement | Reading) -> Reading:
        if not isinstance(reads, Displacement):
            return lambda u: _one_number(reads(u))
        weights = reads.weights(self.case.structure)
        return lambda u: weights.dot(u[:, reads.axis])

    def criterion_met(self, displacement: Array) -> Criterion | None:
        return next(
            (each for each, read in self._criteria if read(displacement) > each.limit), None
        )

    def add(self, state: stepping.State) -> Step:
        solution, index, is_last = (
            state.solution,
            len(self.steps),
            state.stage == len(self._stages) - 1,
        )
        is_held = not is_last and (state.stage < 0 or self._stages[state.stage].steps_the_load)
        if self._rotations:
            self._rotations.require_moderate(solution.displacement, held=is_held)
        extra = dict(solution.readings)
        V, deflection = (
            self.case.load_factor * state.load / 1e3,
            extra.pop("deflection", state.control),
        )
        if is_held:
            V = deflection = 0.0
        if "load_factor" in extra and not is_last:
            del extra["load_factor"]
        if self.case.structure.stages:
            extra["stage"] = state.stage + 1
        gauges = {name: float(read(solution.displacement)) for name, read in self._gauges.items()}
        step = Step(
            gauges.pop("deflection", deflection),
            self.case.reported(extra) if self.case.reported else V,
            state.residual,
            state.iterations,
            gauges | extra,
        )
        self.snapshots.append(
            Snapshot(index, solution.displacement, solution.cell_data, solution.bars)
        )
        self.steps.append(step)

        path, was_cracked = self.path, "first_cracking" in self.events
        if not is_last:
            path.displacement, path.load, self._counted = [0.0], [0.0], [index]
            held = [abs(x) for key, x in extra.items() if key.startswith("reaction_")]
            path.least_load = TOLERANCE * max(held, default=0.0) * (_SWAY if self._rotations else 1)
        elif self._on_envelope(self._sense * state.control, self._sense * V):
            path.displacement.append(self._sense * state.control)
            path.load.append(self._sense * V)
            self._counted.append(index)
        for name, event in _events_of(*solution.cell_data):
            if event not in self.events:
                values = solution.cell_data[name]
                self._watch(event, values.item(values.argmax()))  # faster than `max`
        if self._criteria and not self._met and (met := self.criterion_met(solution.displacement)):
            self._met, path.split = met, len(path.load) - 1
        path.crushed = "crushing" in self.events
        if "first_cracking" in self.events and not was_cracked:
            path.at_cracking = path.displacement[-1]
        return step

    def has_buckled(self, *, ended: bool = False) -> bool:
        """Whether held loads have left it no resistance. On the way, that takes a clear pull."""
        loads, least = self.path.load, self.path.least_load
        if not (self._rotations and least and len(loads) > 1):
            return False
        start = max(loads[1], 0)  # if it has swung aside already, the first step finds it pushing
        pulls = min(loads[1:]) < start if ended else loads[-1] < start - least / _SWAY
        return max(loads) <= start + least and pulls

    def _on_envelope(self, displacement: float, load: float) -> bool:
        """After a cycle the load lags behind its last top for a while, and that is no failure."""
        reach = self.path.displacement[-1]
        if displacement <= reach:
            self._reloading = True
        elif load >= self.path.load[-1] or displacement >= _RELOADED * reach:
            self._reloading = False
        return not self._reloading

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
        snapshots, failed = [self.snapshots[i] for i in self._counted], self.path.after_peak(peak)
        mesh, step = self.case.structure.mesh, self.path.split
        split = snapshots[step] if step is not None and step <= failed else None
        return Fields(mesh, self.snapshots, snapshots[peak], snapshots[failed], split)

    def result(self, member: BaseMember | None, stalled: str) -> Result:
        if not self.steps:
            return Result(member, "not_converged", f"No capacity: {stalled}.")
        if self.has_buckled(ended=True):
            why = "No capacity: the structure buckles under its held loads alone."
            return Result(member, "not_converged", why, steps=self.steps)
        path = self.path
        peak, first = path.capacity, path.first_peak()
        events = list(self.events.values())
        if first is not None and first < peak:
            step = self.steps[self._counted[first]]
            events.append(Event("first_peak", self._counted[first], step.V, step.deflection))
        step, fields = self.steps[self._counted[peak]], self._fields(peak)
        result = Result(
            member,
            "ok",
            steps=self.steps,
            events=sorted(events, key=lambda event: (event.step, event.V)),
            warnings=_band_warnings(fields.peak),
            fields=fields,
        )
        if self._rotations and peak:
            result.warnings += self._rotations.warnings(fields.peak.displacement)
        result.extra, met, last = _balance(step, self.steps), self._met, self._stages[-1]
        peaked = path.has_fallen() or (not stalled and path.has_levelled())
        peaked |= bool(stalled) and self.case.snaps_back and path.has_turned()
        end = f"a displacement of {path.displacement[-1]:.3g} mm"
        if last.steps_the_load:
            peaked, end = False, "the end of the last stage, which does not go on until failure"
        V = step.V if self.case.reported else path.load[peak]
        top = replace(step, V=V, deflection=self._sense * step.deflection)
        conclude(result, top, failed=(bool(met) or peaked) and peak > 0, stop=stalled, end=end)
        if result.status != "ok":
            if met:
                result.message = (
                    f"No capacity: a criterion ({met.failure_mode}) is met before the last stage."
                )
            return result
        if (survived := path.survived_failure()) is not None:
            result.warnings.append(recovery_warning(self.steps[self._counted[survived]].V))
        at_capacity = (*self._gauges, "load_factor")
        result.extra |= {name: step.extra[name] for name in at_capacity if name in step.extra}
        if self.case.failure_mode:
            result.failure_mode = self.case.failure_mode(self._fields(path.decisive_peak()))
        elif met and fields.split:
            result.failure_mode = met.failure_mode
        if met and (peak < path.peak or result.failure_mode == met.failure_mode):
            result.message = met.explanation
        return result


def _balance(peak: Step, steps: list[Step]) -> dict[str, Any]:
    """The reactions at the peak, and the energies at the end with their largest gap on the way."""
    reactions = {
        key.removeprefix("reaction_"): x
        for key, x in peak.extra.items()
        if key.startswith("reaction_")
    }
    work, energy = ([step.extra[key] for step in steps] for key in ("work", "energy"))
    error = np.abs(np.subtract(work, energy)).max() / max(*map(abs, work), _LEAST_WORK)
    balance = {"work": work[-1], "energy": energy[-1], "error": float(error)}
    return {"reactions": reactions, "energy_balance": balance}


def _one_number(value: Any) -> float:
    """A criterion that read NaN would never be met, and the capacity would come out too high."""
    if not isinstance(value, Real) or math.isnan(value):
        raise InputError(f"A gauge or criterion read {value!r:.60}: expected one number.")
    return float(value)


@cache
def _events_of(*fields: str) -> list[tuple[str, str]]:
    """The fields that indicate an event, each with its event."""
    steel = {x: f"{x.removeprefix('yield_')}_yield" for x in fields if x.startswith("yield_")}
    return [(x, event) for x in fields if (event := steel.get(x) or _EVENT_OF.get(x))]


def _band_warnings(peak: Snapshot) -> list[str]:
    worst = float(np.max(peak.cell_data.get("brittleness", 0.0)))
    if worst <= 1:
        return []
    return [
        f"Some softening cells are {worst:.1f} times too large for their fracture energy, so they "
        "absorb too much and the capacity may be too high. Use a smaller mesh_size."
    ]
