"""Concrete as specimens measure it, estimated from its strength and its aggregate."""

import math

from .model import ConcreteProperties


def model_code_properties(fc: float, dg: float) -> ConcreteProperties:
    """After the fib Model Code 2010, with fc a mean strength; Gc after Nakamura and Higai."""
    fck = max(fc - 4, fc / 2)
    ordinary, high_strength = 0.3 * fck ** (2 / 3), 2.12 * math.log(1 + (fck + 8) / 10)
    return ConcreteProperties(
        fc=fc,
        ft=min(ordinary, high_strength),
        Ec=21_500 * (fc / 10) ** (1 / 3) * min(0.8 + 0.2 * fc / 88, 1),
        Gf=0.073 * fc**0.18 * (min(max(dg, 4), 32) / 16) ** 0.3,
        Gc=8.8 * math.sqrt(fc),
        eps0=min(0.7 * fc**0.31, 2.8) / 1e3,
        dg=dg,
    )
