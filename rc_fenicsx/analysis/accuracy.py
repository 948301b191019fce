"""How far the default model is from laboratory tests, and whether a member resembles them.

The figures are those of docs/accuracy.md, and change with it.
"""

from dataclasses import dataclass

from ..members import Beam, Column, Member, Slab
from ..members.tension_ratio import tension_ratio
from .result import Result

_CHANGES_THE_MODEL = ("crack_model", "band", "ft", "Gf", "Gc", "mesh_size")
_LONGEST_DEEP_BEAM = 2.51  # a/d
_NONE = "No scatter or lower bound is given"


@dataclass(frozen=True)
class Tests:
    """Statistics of test/FE, the model's failure modes, and each parameter's range."""

    name: str
    count: int
    mean: float
    cov: float
    fifth_percentile: float
    modes: tuple[str, ...]
    ranges: dict[str, tuple[float, float]]


_STEEL_MODULUS = {"Es": (180_000, 220_000)}  # the tests give none, and all their bars are steel
SLENDER_BEAMS = Tests(
    "slender beams without stirrups",
    count=243,
    mean=0.99,
    cov=0.129,
    fifth_percentile=0.79,
    modes=("diagonal_tension", "shear_compression"),
    ranges={
        "b": (100, 1170),
        "d": (160, 1200),
        "fc": (21.2, 101),
        "ρ in %": (0.74, 6.63),
        "a/d": (2.44, 8.1),
        "ρv fyv": (0, 0),
        "ρh in %": (0, 0),
        **_STEEL_MODULUS,
    },
)
DEEP_BEAMS = Tests(
    "deep beams",
    count=344,  # those that the model, too, fails in shear
    mean=1.0,
    cov=0.163,
    fifth_percentile=0.75,
    modes=("diagonal_tension", "shear_compression", "bearing"),
    ranges={
        "b": (76, 914),
        "d": (160, 2000),
        "fc": (11.3, 98),
        "ρ in %": (0.27, 11.3),
        "a/d": (0.28, 2.5),
        "ρv fyv": (0, 12.8),
        "ρh in %": (0, 3.17),
        **_STEEL_MODULUS,
    },
)
SLABS = Tests(
    "slabs in punching",
    count=163,  # the further tests, which scatter more than those of the calibration
    mean=1.0,
    cov=0.175,
    fifth_percentile=0.74,
    modes=("punching",),
    ranges={
        "d": (30, 473),
        "fc": (9.4, 90.5),
        "ρ in %": (0.47, 3.2),
        "span/d": (3.17, 28),
        "c1/d": (0.458, 4.21),
        **_STEEL_MODULUS,
    },
)


def add_accuracy(result: Result, member: Member) -> None:
    """Add the scatter and a lower bound where tests stand behind them, or else `accuracy_note`."""
    if member.model != "recommended" or result.V_fe is None:
        return
    if not isinstance(member, Beam | Slab):
        result.warnings.append(_note(result, _untested_kind(member)))
        return
    values = _parameters(member)
    tests = _nearest_tests(member, values)
    overrated = _overrated(values) if isinstance(member, Beam) else ""
    if differences := _differences(member, values, tests):
        why = f"this member lies outside the tested range of {tests.name}: {'; '.join(differences)}"
        note = _note(result, why)
        result.warnings.append(f"{overrated} {note}".lstrip())
    elif overrated:
        result.warnings.append(f"{overrated} {_note(result, 'the model overrates such beams')}")
    elif result.failure_mode not in tests.modes:
        _note(result, _other_mode(tests, result.failure_mode))
    else:
        result.extra["accuracy"] = {
            "tests": tests.name,
            "count": tests.count,
            "mean": tests.mean,
            "cov": tests.cov,
            "V_characteristic": tests.fifth_percentile * result.V_fe,
        }


def _note(result: Result, why: str) -> str:
    result.extra["accuracy_note"] = note = f"{_NONE}, as {why}."
    return note


def _untested_kind(member: Member) -> str:
    if isinstance(member, Column):
        return (
            "this member lies outside the tested range: the model was not calibrated on columns. "
            "It reported flexure for 11 of 16 columns that failed in shear, so check shear by the "
            "formulas"
        )
    return "the model has not been set against tests of hollow columns"


def _other_mode(tests: Tests, mode: str | None) -> str:
    found = (mode or "no failure mode").replace("_", " ")
    why = f"the tests of {tests.name} stand for shear failures, and the model finds {found}"
    if tests is DEEP_BEAMS and mode == "flexure":
        return f"{why}. It does so for 40 % of those tests too, so this beam may yet fail in shear"
    return why


def _overrated(values: dict[str, float]) -> str:
    """Where tests of beams show the model to be unsafe."""
    slenderness, cure = values["a/d"], "Take no more than the shear formulas give."
    if values["ρv fyv"] and slenderness >= _LONGEST_DEEP_BEAM:
        return (
            "The model overrates slender beams with stirrups, also where it reports flexure: such "
            f"tests failed in shear at 84 % of its capacity on average, and one at 58 %. {cure}"
        )
    if values["ρv fyv"] or slenderness < 2.2:
        return ""
    if slenderness < 2.6:
        beams = "beams without stirrups at an a/d of 2.2 to 2.6"
    elif values["d"] > 900 or values["b"] > 1200:
        beams = "large or wide slender beams without stirrups"
    else:
        return ""
    return (
        f"The model overrates {beams}: tests of large, wide or such short beams failed at 83 % of "
        f"its capacity on average, and one at 57 %. {cure}"
    )


def _nearest_tests(member: Member, values: dict[str, float]) -> Tests:
    if isinstance(member, Slab):
        return SLABS
    longest = _LONGEST_DEEP_BEAM if values["ρv fyv"] else 2.44
    return DEEP_BEAMS if values["a/d"] < longest else SLENDER_BEAMS


def _parameters(member: Beam | Slab) -> dict[str, float]:
    d = member.d
    shared = {"d": d, "fc": member.fc, "ρ in %": 100 * tension_ratio(member), "Es": member.Es}
    if isinstance(member, Slab):
        return shared | {"span/d": member.span / d, "c1/d": member.c1 / d}
    web = {"ρv fyv": member.rho_v * (member.fyv or 0), "ρh in %": 100 * member.rho_h}
    return shared | web | {"b": member.b, "a/d": member.a / d}


def _differences(member: Beam | Slab, values: dict[str, float], tests: Tests) -> list[str]:
    found = [
        f"{name} = {round(values[name], 2):g} (tested: {f'{low:g} to {high:g}' if high else 0})"
        for name, (low, high) in tests.ranges.items()
        if not 0.99 * low <= values[name] <= 1.01 * high
    ]
    found += [f"it sets its own {key}" for key in _CHANGES_THE_MODEL if getattr(member, key)]
    if isinstance(member, Slab):
        return found + ["no tested slab rests on two edges"] * (member.support == "two_edges")
    found += ["the tests were analysed in plane stress"] * (member.method == "solid")
    return found + ["no specimen has an axial force"] * bool(member.N)
