"""Loading a meshed structure to failure, and turning what happened into a result."""

import time
from collections.abc import Callable
from contextlib import AbstractContextManager, closing
from dataclasses import dataclass, field
from functools import cache
from typing import Any

import numpy as np

from ..members import Member
from ..solver import stepping
from ..solver.problem import TOLERANCE, Problem
from ..solver.structure import Structure
from .capacity import LoadPath
from .crack_limit import CrackLimit
from .fields import Array, Fields, Snapshot
from .options import Options
from .result import Event, Result, Step

_EVENT_OF = {"cracking": "first_cracking", "crushing": "crushing"}


@dataclass(frozen=True, kw_only=True)
class Setup:
    """A structure, and how to read it as a member."""

    structure: Structure
    limit: float  # travel of the pushed nodes at which to stop looking for a peak, mm
    longest_first: float | None = None  # bounds the first step where `limit` is only a guess, mm
    settling: float = 0.0  # travel before which a fall is a crack opening, not a failure
    least_travel: float = 0.0  # to go on for after a fall, unless the concrete has crushed
    load_factor: float = 1.0  # the member's load over the force on the modelled part
    # From the points' displacements: "deflection", and whatever else each step should record.
    # Without it the deflection is the travel.
    measure: Callable[[Array], dict[str, float]] | None = None
    failure_mode: Callable[[Fields], str] | None = None
    crack_limit: CrackLimit | None = None
    settings: dict[str, Any] = field(default_factory=dict)


def load_to_failure(setup: Setup, member: Member | None, options: Options) -> Result:
    """Every rank takes part and gets the same result."""
    record = _Record(setup)
    growth = stepping.GROWTH * options.step_scale
    ends = setup.crack_limit.is_passed if setup.crack_limit else None
    first = _first_travel(setup, options)
    with _problem(setup, options) as problem:
        started, stalled = time.perf_counter(), ""
        states = stepping.trace(problem, limit=setup.limit, growth=growth, ends=ends, first=first)
        try:
            for state in states:
                options.progress(record.add(state))
                if record.path.has_failed():
                    break
        except stepping.NotConverged as error:
            stalled = str(error)
        seconds = time.perf_counter() - started
    result = record.result(member, stalled)
    result.seconds = seconds
    result.settings |= setup.settings | {
        "cells": len(setup.structure.mesh.cells),
        "step_growth": growth,
        "tolerance": TOLERANCE,
    }
    if setup.crack_limit:
        result.settings["crack_limit"] = setup.crack_limit.widest
    if not options.keep_fields:
        result.fields = None
    return result


def _first_travel(setup: Setup, options: Options) -> float | None:
    if setup.longest_first is None:
        return None
    # Trials leave their mark on the iteration, so they get a problem of their own.
    with closing(Problem(setup.structure, options.communicator())) as problem:
        longest = min(stepping.PROBE * setup.limit, setup.longest_first)
        return stepping.linear_travel(problem, longest)


def _problem(setup: Setup, options: Options) -> AbstractContextManager[Problem]:
    structure, comm = setup.structure, options.communicator()
    if options.checkpoint is None:
        return closing(Problem(structure, comm))
    return options.checkpoint.problem(structure, comm, (setup.limit, float(options.step_scale)))


class _Record:
    """The converged steps so far."""

    def __init__(self, setup: Setup) -> None:
        self.setup = setup
        self.path = LoadPath(settling=setup.settling, least_travel=setup.least_travel)
        self.steps: list[Step] = []
        self.events: dict[str, Event] = {}
        self.snapshots: list[Snapshot] = []
        self._indicators: dict[str, float] = {}

    def add(self, state: stepping.State) -> Step:
        measure = self.setup.measure
        extra = measure(state.displacement) if measure else {"deflection": state.travel}
        V = self.setup.load_factor * state.load / 1e3
        step = Step(extra.pop("deflection"), V, state.residual, state.iterations, extra)
        self.snapshots.append(Snapshot(len(self.steps), state.displacement, state.cell_data))
        self.steps.append(step)
        self.path.travel.append(state.travel)
        self.path.load.append(V)
        for name, values in state.cell_data.items():
            if (event := _event_of(name)) and event not in self.events:
                self._watch(event, values.item(values.argmax()))  # faster than `max`
        limit = self.setup.crack_limit
        if limit and self.path.split is None and limit.is_passed(state.displacement):
            self.path.split = len(self.steps) - 1
        self.path.crushed = "crushing" in self.events
        if "first_cracking" in self.events:
            self.path.cracking_travel = self.path.travel[self.events["first_cracking"].step]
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
        mesh, step = self.setup.structure.mesh, self.path.split
        split = snapshots[step] if step is not None and step <= failed else None
        return Fields(mesh, snapshots, snapshots[peak], snapshots[failed], split)

    def result(self, member: Member | None, stalled: str) -> Result:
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
        split = path.split is not None
        if split or path.has_fallen() or (not stalled and path.has_levelled()):
            result.V_fe, result.deflection = step.V, step.deflection
            if self.setup.failure_mode:
                result.failure_mode = self.setup.failure_mode(self._fields(path.decisive_peak()))
            decided = peak < path.peak or (split and result.failure_mode == "diagonal_tension")
            if decided and self.setup.crack_limit:
                result.message = self.setup.crack_limit.explanation
            if stalled:
                result.warnings.append(f"The curve ends early, after the failure: {stalled}.")
            return result
        result.V_lower_bound = step.V
        result.status = "not_converged" if stalled else "no_peak"
        cause = stalled or f"the load was still rising at a travel of {path.travel[-1]:.3g} mm"
        result.message = f"No capacity: {cause}. The largest converged load was {step.V:.4g} kN."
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
