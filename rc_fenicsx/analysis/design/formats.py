"""The Model Code's ECOV and global-factor methods, with guards against their traps."""

from collections.abc import Callable
from itertools import pairwise
from typing import Any

from ...base.errors import InputError
from ...base.wording import force, words
from ...kinds.registry import kind_of
from ...models import get_model
from ...models.model import calibration_of
from ...results.design import DesignValue, Line, Run, SafetyFormat
from ...results.result import RECOVERED, Result
from ...schema.member import BaseMember
from . import factors, twins
from .verdict import judge

type Analyse = Callable[[BaseMember], Result]

MOST_RISE = 1.1  # of a capacity as the strengths fall; up to this it passes for the steps' noise
_AS_MEAN = (
    "strengths is not given, so the design value takes fc and fy as mean strengths, which is the "
    'safe reading. If they are those of a drawing, give strengths = "characteristic" or the grades.'
)


class _NoValue(Exception):
    """With the reason."""


def add_design_value(
    result: Result, member: BaseMember, safety_format: SafetyFormat, analyse: Analyse
) -> None:
    """`result` is that of the member as it was given, and `analyse` runs its twins."""
    design = DesignValue(safety_format=safety_format)
    try:
        _work_out(design, _Runs(design, member, result, analyse))
    except _NoValue as reason:
        design.V_Rd_fe_reason = str(reason)
    else:
        result.warnings += [_AS_MEAN] * (member.strengths is None)
    judge(design, member, result)
    result.extra |= design.to_dict()


class _Runs:
    """Analyses each twin, unless it is the member itself, and records it."""

    def __init__(
        self, design: DesignValue, member: BaseMember, given: Result, analyse: Analyse
    ) -> None:
        self.member, self.given = member, given
        self._design, self._analyse = design, analyse

    def run(
        self, symbol: str, level: str, twin_of: Callable[[BaseMember], BaseMember], of: BaseMember
    ) -> tuple[BaseMember, Result]:
        try:
            strengths = twins.strengths_of(twin := twin_of(of))
            is_given = strengths == twins.strengths_of(self.member)
            result = self.given if is_given else self._analyse(twin)
        except InputError as error:
            # Its hints on units would mislead, since the user did not type this value.
            cause = str(error).removeprefix("At characteristic strengths, ").partition(" If ")[0]
            raise _NoValue(f"The member cannot be analysed at {level}: {cause}") from None
        outcome = {key: getattr(result, key) for key in ("status", "failure_mode", "seconds")}
        self._design.runs.append(
            Run(symbol=symbol, level=level, strengths=strengths, V=result.V_fe, **outcome)
        )
        _require_capacity(result, level)
        for warning in () if is_given else result.warnings:
            if warning.startswith(RECOVERED):
                self.warn(f"In the analysis at {level}: {warning}")
        return twin, result

    @property
    def capacities(self) -> dict[str, float]:
        return {run.symbol: run.V for run in self._design.runs if run.V}

    def warn(self, warning: str) -> None:
        self.given.warnings.append(warning)


def _work_out(design: DesignValue, runs: _Runs) -> None:
    _require_capacity(runs.given, "the given strengths")
    series = _series_behind(runs.member)
    # The tests' strengths are means, so it is this run that they must stand behind.
    mean, at_mean = runs.run("Rm", "mean strengths", twins.at_mean, runs.member)
    tests = _tests_behind(at_mean)
    if design.safety_format == "ecov":
        _run_lower(runs, mean, at_mean)
        scatter = factors.material_scatter(runs.capacities)
        gamma_R, symbol = factors.ecov_factor(scatter.value), "Rm"
    else:
        runs.run("R", "reduced strengths", twins.reduced, mean)
        scatter, gamma_R = factors.global_factor()
        symbol = min(("R", "Rm"), key=runs.capacities.__getitem__)
    _vet_order(runs, design.runs)
    *working, gamma_Rd = factors.model_factor(scatter.value, series=series, **tests)
    design.gamma_R, design.gamma_Rd = gamma_R.value, gamma_Rd.value
    design.V_Rd_fe = runs.capacities[symbol] / (gamma_R.value * gamma_Rd.value)
    value = Line("VRd", f"{symbol}/(γR γRd)", design.V_Rd_fe, "design value", "kN")
    design.lines = [scatter, gamma_R, *working, gamma_Rd, value]


def _run_lower(runs: _Runs, mean: BaseMember, at_mean: Result) -> None:
    lower, at_lower = runs.run("Rk", "characteristic strengths", twins.one_step_lower, mean)
    if at_lower.failure_mode == at_mean.failure_mode:
        return
    # The two runs lie on two curves, and the line through them is flatter than the one that counts.
    runs.run("Rkk", "strengths as far below again", twins.one_step_lower, lower)
    first, second = (words(each.failure_mode or "no mode") for each in (at_mean, at_lower))
    runs.warn(
        f"The failure changes from {first} at mean strengths to {second} at characteristic ones. "
        "So the design value rests on a third analysis too, and on the steeper of the two steps."
    )


def _vet_order(runs: _Runs, done: list[Run]) -> None:
    for upper, lower in pairwise(done):
        if upper.V and lower.V and lower.V > upper.V:
            rise = (
                f"The capacity rises from {force(upper.V)} at {upper.level} "
                f"to {force(lower.V)} at {lower.level}"
            )
            if lower.V > MOST_RISE * upper.V:
                raise _NoValue(f"{rise}, so one of the two analyses cannot be trusted.")
            runs.warn(f"{rise}. The design value gains nothing by that.")


def _require_capacity(result: Result, level: str) -> None:
    if not result.V_fe or result.V_fe < 0:
        raise _NoValue(f"The analysis at {level} found no capacity: its status is {result.status}.")


def _series_behind(member: BaseMember) -> int:
    """That there are none can be told before any twin is analysed."""
    _, calibration = calibration_of(get_model(member.model))
    if calibration is None:
        raise _NoValue(f"The model {member.model} has no cross-validated scatter against tests.")
    if (family := kind_of(member).family(member).name) not in calibration.families:
        raise _NoValue(f"No tests of {family} stand behind the model.")
    return calibration.families[family].series


def _tests_behind(result: Result) -> dict[str, Any]:
    if not (accuracy := result.extra.get("accuracy")):
        why = result.extra["accuracy_note"].partition(", as ")[2]
        raise _NoValue(f"At mean strengths, {why}")
    return {key: accuracy[key] for key in ("tests", "count", "mean", "cov")}
