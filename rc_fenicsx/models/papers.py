"""The models as their papers have them."""

import math
from dataclasses import replace

from .. import laws
from .model import ConcreteProperties, Model
from .rules import PRESET_RULES


def _yamaya_properties(fc: float, dg: float) -> ConcreteProperties:
    eps0 = 0.002
    return ConcreteProperties(
        fc=fc,
        ft=0.27 * fc ** (2 / 3),
        Ec=2 * fc / eps0,
        Gf=0.0345 * math.sqrt(fc),
        Gc=8.77 * math.sqrt(fc),
        eps0=eps0,
        dg=dg,
    )


YAMAYA = Model(
    properties=_yamaya_properties,
    softening=lambda c: laws.CubicSoftening(c.ft, c.Gf),
    compression=lambda c: laws.ParabolicCompression(c.fc, c.Gc, c.eps0),
    crack_shear=lambda c: laws.AoyagiYamadaShear(),
    steel=laws.ElasticPlasticSteel,
    **vars(PRESET_RULES["yamaya"]),
)

KAI = replace(
    YAMAYA,
    compression=lambda c: laws.ParabolicCompression(c.fc, c.Gc, c.eps0, beta_min=0.0),
    **vars(PRESET_RULES["kai"]),
)
