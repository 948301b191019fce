"""The bridge columns that Tamura, Maruyama, Shigematsu and Hara analysed.

The paper gives the outline and the steel ratios. The materials and d are assumed, as are the
absence of hoops and that the ratio is that of one face.
"""

from typing import Any

from ...members import Column, Member

TONNE = 9.80665  # kN

TENSIONS = (1.96, 3.92)  # MPa
# By steel ratio, in tonnes: the paper's analysis with all bars, and with half of them cut off.
PAPER_LOADS = {0.03: (1360, 1360), 0.015: (990, 990), 0.0075: (890, 790)}
# Its factors for the two tensions. They come from its formula, not from an analysis.
PAPER_FACTORS = {0.03: (0.91, 0.82), 0.015: (0.91, 0.82), 0.0075: (0.84, 0.68)}

_SIDE, _LENGTH = 3000, 10_000


def bridge_column(
    rho: float, *, tension: float = 0, cut_off: bool = False, **changes: Any
) -> Column:
    """`tension` is the mean axial stress in MPa. `changes` replace member keys."""
    name = f"Column {100 * rho:g} %" + f", {tension:g} MPa" * bool(tension) + ", cut off" * cut_off
    keys = {
        "name": name,
        "series": "Tamura, Maruyama, Shigematsu and Hara",
        "model": "yamaya",
        "b": _SIDE,
        "h": _SIDE,
        "d": 2800,
        "length": _LENGTH,
        "fc": 24,
        "fy": 345,
        "rho_l": rho,
        "N": tension * _SIDE**2 / 1e3,
        "cutoff_height": _LENGTH / 2 if cut_off else None,
    }
    return Column.model_validate(keys | changes)


def bridge_columns() -> list[Column]:
    """The paper's twelve cases."""
    cases: list[dict[str, Any]] = [{}, *({"tension": each} for each in TENSIONS), {"cut_off": True}]
    return [bridge_column(rho, **case) for rho in PAPER_LOADS for case in cases]


def twins(column: Member, steps: range, change: float) -> list[Member]:
    """With fc raised by each multiple of the share `change`, to show how far that moves a run."""
    return [column.model_copy(update={"fc": column.fc * (1 + k * change)}) for k in steps]
