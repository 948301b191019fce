"""One analysis by rc-fenicsx, as a script for `measure.in_process`."""

from measure import Figures, Stopwatch, answer, task

import rc_fenicsx
from rc_fenicsx.results.load_path import CRACKING_PHASE, FALLEN_BELOW
from rc_fenicsx.results.result import Step


def run(keys: Figures) -> Figures:
    """Times run from the unloaded state, failed attempts included: `solve` to the fall at which
    the peer stops, and `whole` to the result."""
    watches: list[Stopwatch] = []
    times: list[tuple[float, float]] = []

    def progress(_: Step) -> None:
        if not watches:
            watches.append(Stopwatch())
        times.append((watches[0].cpu, watches[0].wall))

    result = rc_fenicsx.analyse(rc_fenicsx.parse_member(keys), progress=progress)
    times.append((watches[0].cpu, watches[0].wall))
    cracking = next(event for event in result.events if event.name == "first_cracking")
    cracking_phase = CRACKING_PHASE * cracking.deflection
    end = _first_fall(result.steps, cracking_phase)
    peak = max(result.steps[: end + 1], key=lambda step: step.V)
    return {
        "outcome": result.status,
        "peak": peak.V,
        "peak_deflection": peak.deflection,
        "cracking_phase": cracking_phase,
        "steps": len(result.steps),
        "iterations": sum(step.iterations for step in result.steps),
        "cells": result.settings["cells"],
        "solve_cpu": times[end][0],
        "solve_wall": times[end][1],
        "whole_cpu": times[-1][0],
    }


def _first_fall(steps: list[Step], cracking_phase: float) -> int:
    """The index of the step at which the peer would stop, or one past the last."""
    peak = 0.0
    for index, step in enumerate(steps):
        peak = max(peak, step.V)
        if step.deflection > cracking_phase and FALLEN_BELOW * peak > step.V:
            return index
    return len(steps)


if __name__ == "__main__":
    answer(run(task()))
