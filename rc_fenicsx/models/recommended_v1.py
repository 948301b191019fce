"""Version 1 of the default model. Stored checkpoints resume with it, so it must never change."""

from dataclasses import replace

from .. import laws
from .model import ConcreteProperties, Model
from .rules import PRESET_RULES
from .specimens import model_code_properties

# Concrete in a member, over concrete in a specimen.
FC_SHARE = 0.84  # slow loading, and casting in place
BRITTLE_FROM, BRITTLENESS = 22.0, 0.13  # stronger concrete redistributes less: (22 / fc)^0.13
FT_SHARE = 0.55  # the bars restrain shrinkage, and a member is larger than a specimen
SHRINKAGE_AT, SHRINKAGE = 30.0, 0.2  # stronger concrete shrinks more as it sets: (30 / fc)^0.2
GF_FACTOR = 3.0  # a shear crack slides as it opens, and interlock and dowels take work too
GC_FACTOR = 2.0  # a compression zone is held by the plates and by less strained concrete

LEAST_BETA = 0.65
SPLITTING_SLOPE = 0.2
TENSION_ZONE = 0.7

# As shares of d: the width of one crack's process zone, and the two terms of the cracks' spacing.
PROCESS_ZONE = 0.07
LEAST_SPACING, BOND_SPACING = 0.15, 0.002  # the second is divided by the steel ratio

# The opening, as a share of the shear span, by which a diagonal crack has lost its interlock.
CRACK_LIMIT = 0.00045
# Direct struts steeper than that of this a/d pass clear of the crack, and so bear a wider one.
FLATTEST_ARCH = 2.5
# Each such ρv fyv, in MPa, spreads the opening over one more crack.
STIRRUPS_PER_CRACK = 0.05


def _in_a_member(c: ConcreteProperties) -> ConcreteProperties:
    return replace(
        c,
        fc=FC_SHARE * c.fc * min(BRITTLE_FROM / c.fc, 1) ** BRITTLENESS,
        ft=FT_SHARE * c.ft * (SHRINKAGE_AT / c.fc) ** SHRINKAGE,
        Gf=GF_FACTOR * c.Gf,
        Gc=GC_FACTOR * c.Gc,
    )


def _crack_spacing(rho: float) -> tuple[float, float]:
    return PROCESS_ZONE, LEAST_SPACING + BOND_SPACING / rho


def _crack_limit(a_over_d: float, stirrups: float) -> float:
    steepness = max(FLATTEST_ARCH / a_over_d, 1)
    return CRACK_LIMIT * a_over_d * steepness**16 * (1 + stirrups / STIRRUPS_PER_CRACK)


RECOMMENDED_V1 = Model(
    properties=model_code_properties,
    effective=_in_a_member,
    softening=lambda c: laws.SplittingSoftening(c.ft, c.Gf, c.fc, SPLITTING_SLOPE),
    compression=lambda c: laws.ConfinedCompression(c.fc, c.Gc, c.eps0, LEAST_BETA),
    crack_shear=lambda c: laws.AoyagiYamadaShear(),
    steel=laws.ElasticPlasticSteel,
    tension_zone=TENSION_ZONE,
    crack_limit=_crack_limit,
    crack_spacing=_crack_spacing,
    **vars(PRESET_RULES["recommended_v1"]),
)
