"""How far `recommended_v1` is from laboratory tests. Other models have a calibration file."""

from dataclasses import dataclass, field

from .families import STEEL_MODULI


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
    if_flexure: str = ""  # what to know where the model finds flexure


@dataclass(frozen=True)
class Evidence:
    """The tests that a member is nearest to, and how it differs from them."""

    tests: Tests
    values: dict[str, float]  # of the parameters in `tests.ranges`
    differences: list[str] = field(default_factory=list)  # other than in those
    overrated: str = ""  # a warning, where tests show the model to be unsafe


_STEEL_MODULUS = {"Es": STEEL_MODULI}  # the tests give none, and all their bars are steel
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
    if_flexure=". It does so for 40 % of those tests too, so this beam may yet fail in shear",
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
