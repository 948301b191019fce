"""What an engineer should know when the finite elements and the formulas disagree."""

from typing import TYPE_CHECKING

from ..formulas.jsce import NEGLIGIBLE_TORSION
from ..members import Beam, HollowColumn, Slab

if TYPE_CHECKING:
    from .crosscheck import Check

# The formulas scatter by 12 to 23 % about tests, so a smaller gap to all of them says little.
_SPREAD_MARGIN = 0.2
_FLEXURE_MARGIN = 0.05
_STRENGTH_MARGIN = 0.1
_CAPACITY = "The FE capacity"


def fe_warnings(
    check: "Check",
    V_fe: float | None,
    *,
    lower_bound: float | None = None,
    torsion: float | None = None,
    effective_fc: float | None = None,
) -> list[str]:
    """Each says what is wrong and what to do. Loads are in kN, `torsion` in kN·m.

    `lower_bound` is the largest converged load of a run that found no capacity, and
    `effective_fc` the strength that the model's laws were given.
    """
    warnings = _weakened(check, effective_fc or check.member.fc)
    if V_fe is not None:
        too_low = [] if warnings else _too_low(check, V_fe)
        warnings += _too_high(check, _CAPACITY, V_fe) or too_low
        warnings += _uncovered(check)
    elif lower_bound is not None:
        warnings += _too_high(check, "The largest converged load", lower_bound)
    return warnings + _twisted(check, abs(torsion or 0.0))


def _weakened(check: "Check", effective_fc: float) -> list[str]:
    """Under a high axial compression, a model's lower fc takes much of the flexural capacity."""
    member, flexure = check.member, check.entries["flexure"]
    if check.inputs.get("N", 0) >= 0 or effective_fc >= member.fc:
        return []
    formula, inputs = flexure.capacity.formula, check.inputs | {"fc": effective_fc}
    weaker = formula._evaluate({name: inputs[name] for name in formula.parameters}).nominal / 1e3
    if weaker >= (1 - _STRENGTH_MARGIN) * flexure.nominal:
        return []
    return [
        f"Under this axial compression the concrete governs, and the model uses an effective fc of "
        f"{effective_fc:.3g} MPa for the given {member.fc:g}. That alone lowers the flexural "
        f"capacity from {_force(flexure.nominal)} to {_force(weaker)}. The factor comes from beams "
        "and slabs, so the FE result may be far too low: compare it with model = yamaya, which "
        "uses the whole fc."
    ]


def _gap(what: str, load: float, reference: float) -> str:
    side = "above" if load > reference else "below"
    share = f"{100 * abs(load / reference - 1):.0f} % " if reference else ""
    return f"{what}, {_force(load)}, is {share}{side}"


def _force(load: float) -> str:
    return f"{load:.1f} kN" if load >= 10 else f"{load:.3g} kN"


def _too_high(check: "Check", what: str, load: float) -> list[str]:
    member, flexure = check.member, check.entries["flexure"].nominal
    warnings = []
    bound = (1 + _FLEXURE_MARGIN) * flexure
    if isinstance(member, Beam) and member.loading == "three_point":
        # The plate spreads the load, which rounds off the peak of the moment diagram.
        bound /= 1 - member.load_plate / (4 * member.a)
    if load > bound:
        cause = "membrane action" if isinstance(member, Slab) else "hardening or confinement"
        warnings.append(
            f"{_gap(what, load, flexure)} the flexural capacity, {_force(flexure)}. Only {cause} "
            "or uncracked concrete could carry that, and a coarse mesh overstates them. Take no "
            "more than the flexural capacity, and run again with a smaller mesh_size."
        )
    highest = max(check.applicable, key=lambda entry: entry.nominal, default=None)
    if highest and load > (1 + _SPREAD_MARGIN) * highest.nominal:
        warnings.append(
            f"{_gap(what, load, highest.nominal)} the highest applicable formula "
            f"({highest.title}: {_force(highest.nominal)}). The model may have found a load path "
            "that a real member lacks. Do not rely on the excess: look for an earlier drop in the "
            "load-deflection curve, and run again with a smaller mesh_size."
        )
    return warnings


def _too_low(check: "Check", V_fe: float) -> list[str]:
    flexure, entries = check.entries["flexure"], check.applicable
    if not entries and not isinstance(check.member, HollowColumn):
        return []  # it may well fail in shear, far below flexure
    lowest = min([*entries, flexure], key=lambda entry: entry.nominal)
    # Slenderness does not part the two while both leave second order out.
    first_order = isinstance(check.member, HollowColumn) and not check.member.second_order
    if V_fe >= (1 - _SPREAD_MARGIN) * lowest.nominal or not (lowest.in_range or first_order):
        return []
    return [
        f"{_gap(_CAPACITY, V_fe, lowest.nominal)} the lowest applicable formula ({lowest.title}: "
        f"{_force(lowest.nominal)}). See in the plots whether it failed locally, at a plate or "
        "support, and run again with another mesh_size. Until the gap is explained, use the "
        "lower value."
    ]


def _uncovered(check: "Check") -> list[str]:
    if check.applicable or isinstance(check.member, HollowColumn):
        return []
    return [
        "No shear or punching formula covers this member, so the FE capacity is checked against "
        "flexure alone. Compare it with a test of a similar member before using it."
    ]


def _twisted(check: "Check", torsion: float) -> list[str]:
    box = check.entries.get("jsce_torsion")
    if box is None or torsion <= NEGLIGIBLE_TORSION * box.nominal:
        return []
    return [
        f"The induced torsion is {100 * torsion / box.nominal:.0f} % of the box's capacity without "
        f"torsion steel ({box.nominal:.3g} kN·m). JSCE lets it go unchecked only below "
        f"{100 * NEGLIGIBLE_TORSION:.0f} %: design the column for torsion."
    ]
