"""The default model's scatter for a member, where laboratory tests stand behind it."""

from ..base.wording import words
from ..kinds.registry import kind_of
from ..models.accuracy import Evidence
from ..results.result import Result
from ..schema.member import BaseMember

_CHANGES_THE_MODEL = ("crack_model", "band", "ft", "Gf", "Gc", "Ec", "fu", "mesh_size")


def add_accuracy(result: Result, member: BaseMember) -> None:
    """Add the scatter and a lower bound where tests stand behind them, or else `accuracy_note`."""
    if member.model not in ("recommended", "recommended_v1") or result.V_fe is None:
        return
    if isinstance(evidence := kind_of(member).evidence(member), str):
        result.warnings.append(_note(result, evidence))
        return
    tests, overrated, mode = evidence.tests, evidence.overrated, result.failure_mode
    if differences := _differences(member, evidence):
        why = f"this member lies outside the tested range of {tests.name}: {'; '.join(differences)}"
        result.warnings.append(f"{overrated} {_note(result, why)}".lstrip())
    elif overrated:
        result.warnings.append(f"{overrated} {_note(result, 'the model overrates such members')}")
    elif mode not in tests.modes:
        found = words(mode or "no failure mode") + tests.if_flexure * (mode == "flexure")
        why = f"the tests of {tests.name} stand for shear failures, and the model finds {found}"
        _note(result, why)
    else:
        result.extra["accuracy"] = {
            "tests": tests.name,
            "count": tests.count,
            "mean": tests.mean,
            "cov": tests.cov,
            "V_characteristic": tests.fifth_percentile * result.V_fe,
        }


def _note(result: Result, why: str) -> str:
    result.extra["accuracy_note"] = note = f"No scatter or lower bound is given, as {why}."
    return note


def _differences(member: BaseMember, evidence: Evidence) -> list[str]:
    values = evidence.values | {"fc": member.fc, "Es": member.Es}
    found = [
        f"{name} = {round(values[name], 2):g} (tested: {f'{low:g} to {high:g}' if high else 0})"
        for name, (low, high) in evidence.tests.ranges.items()
        if not 0.99 * low <= values[name] <= 1.01 * high
    ]
    found += [f"it sets its own {key}" for key in _CHANGES_THE_MODEL if getattr(member, key)]
    return found + evidence.differences
