"""How far the default model is from laboratory tests, and whether a member resembles them.

The figures are those of docs/accuracy.md, and change with it.
"""

from dataclasses import dataclass

from ..members import Beam, Column, Member, Slab
from ..members.tension_ratio import tension_ratio
from .result import Result

_CHANGES_THE_MODEL = ("crack_model", "band", "Gf", "Gc", "mesh_size")


@dataclass(frozen=True)
class Tests:
    """Statistics of test/FE, and the range of each parameter among the specimens."""

    name: str
    count: int
    mean: float
    cov: float
    fifth_percentile: float
    ranges: dict[str, tuple[float, float]]
    # A parameter, the value below which the model is unsafe, and the mean of test/FE there.
    overrated: tuple[str, float, float] | None = None


SLENDER_BEAMS = Tests(
    "slender beams without stirrups",
    count=243,
    mean=0.99,
    cov=0.129,
    fifth_percentile=0.79,
    ranges={
        "d": (160, 1200),
        "fc": (21.2, 101),
        "ρ in %": (0.74, 6.63),
        "a/d": (2.44, 8.1),
        "ρv fyv": (0, 0),
    },
    overrated=("a/d", 2.6, 0.87),
)
DEEP_BEAMS = Tests(
    "deep beams",
    count=572,
    mean=1.0,
    cov=0.151,
    fifth_percentile=0.75,
    ranges={
        "d": (152, 2000),
        "fc": (11.3, 120),
        "ρ in %": (0.27, 11.3),
        "a/d": (0.28, 2.5),
        "ρv fyv": (0, 12.8),
    },
)
SLABS = Tests(
    "slabs in punching",
    count=164,
    mean=1.05,
    cov=0.127,
    fifth_percentile=0.83,
    ranges={
        "d": (30, 473),
        "fc": (9.4, 90.5),
        "ρ in %": (0.47, 3.2),
        "span/d": (3.17, 28),
        "c1/d": (0.458, 4.21),
    },
)


def add_accuracy(result: Result, member: Member) -> None:
    """Add the scatter and a lower-bound capacity, and warn where they may not hold."""
    if member.model != "recommended" or result.V_fe is None:
        return
    if not isinstance(member, Beam | Column | Slab):
        result.warnings.append(
            "The model's scatter is unknown: it has not been set against tests of hollow columns."
        )
        return
    values = _parameters(member)
    tests = _nearest_tests(member, values)
    result.extra["accuracy"] = {
        "tests": tests.name,
        "count": tests.count,
        "mean": tests.mean,
        "cov": tests.cov,
        "V_characteristic": tests.fifth_percentile * result.V_fe,
    }
    if tests.overrated and values[tests.overrated[0]] < tests.overrated[1]:
        name, below, mean = tests.overrated
        result.warnings.append(
            f"The model overrates {tests.name} with {name} below {below:g}: such tests failed at "
            f"{mean:.0%} of its capacity on average, and some below the stated lower bound."
        )
    outside = [
        f"{name} = {round(values[name], 2):g} (tested: {f'{low:g} to {high:g}' if high else 0})"
        for name, (low, high) in tests.ranges.items()
        if not 0.99 * low <= values[name] <= 1.01 * high
    ]
    if differences := outside + _other_differences(member):
        result.warnings.append(
            f"This member lies outside the tested range of {tests.name}, so the stated scatter "
            f"and lower bound may not hold: {'; '.join(differences)}."
        )


def _nearest_tests(member: Member, values: dict[str, float]) -> Tests:
    if isinstance(member, Slab):
        return SLABS
    return DEEP_BEAMS if values["a/d"] < (2.51 if values["ρv fyv"] else 2.4) else SLENDER_BEAMS


def _parameters(member: Beam | Column | Slab) -> dict[str, float]:
    d = member.d
    shared = {"d": d, "fc": member.fc, "ρ in %": 100 * tension_ratio(member)}
    if isinstance(member, Slab):
        return shared | {"span/d": member.span / d, "c1/d": member.c1 / d}
    a = member.a if isinstance(member, Beam) else member.length
    return shared | {"a/d": a / d, "ρv fyv": member.rho_v * (member.fyv or 0)}


def _other_differences(member: Beam | Column | Slab) -> list[str]:
    found = [f"it sets its own {key}" for key in _CHANGES_THE_MODEL if getattr(member, key)]
    if isinstance(member, Slab):
        return found + ["no tested slab rests on two edges"] * (member.support == "two_edges")
    found += ["no specimen is a column"] * isinstance(member, Column)
    return found + ["no specimen has an axial force"] * bool(member.N)
