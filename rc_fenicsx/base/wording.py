"""Numbers and names as the reports write them."""

import math


def number(value: float, digits: int = 3) -> str:
    """At least `digits` significant digits, with no exponent at the sizes met in practice."""
    if value == 0 or not math.isfinite(value) or not 1e-5 <= abs(value) < 1e9:
        return f"{value:.{digits}g}"
    return f"{value:.{max(0, digits - 1 - math.floor(math.log10(abs(value))))}f}"


def force(kilonewtons: float) -> str:
    """To 0.1 kN, like the formulas' table, or to three digits if that is finer."""
    return f"{kilonewtons:.1f} kN" if abs(kilonewtons) >= 10 else f"{number(kilonewtons)} kN"


def words(name: str) -> str:
    """`first_cracking` reads "first cracking"."""
    return name.replace("_", " ")


def heading(name: str) -> str:
    """`first_cracking` reads "First cracking"."""
    return words(name[:1].upper() + name[1:])
