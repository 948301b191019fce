"""What a member has in common with the tests that a model is calibrated on."""

from dataclasses import dataclass, field

from .rules import Specimen

STEEL_MODULI = (180_000, 220_000)
_BENDING = ("flexure", "flexural_crushing", "flexural_cracking", "buckling")
_CHANGE_THE_MODEL = (
    *("crack_model", "band", "delta_theta", "shear_retention"),
    *("ft", "Gf", "Gc", "Ec", "fu", "mesh_size"),
)


@dataclass(frozen=True)
class Family:
    """The members that share one scatter, and where one of them stands among the others."""

    name: str  # in the plural, such as "deep beams"
    numbers: dict[str, float] = field(default_factory=dict)  # must lie in the tests' range
    choices: dict[str, str] = field(default_factory=dict)  # some test must have each


def bars_of(member: Specimen) -> str:
    """Tables seldom give Es, so its range would bar a steel whose modulus was measured."""
    low, high = STEEL_MODULI
    return "steel" if low <= member.Es <= high else f"Es {member.Es:g}"


def own_keys(member: Specimen) -> list[str]:
    """Those with which the member overrides its model."""
    return [key for key in _CHANGE_THE_MODEL if getattr(member, key) is not None]


def shear_or_flexure(failure_mode: str | None) -> str | None:
    return ("flexure" if failure_mode in _BENDING else "shear") if failure_mode else None
