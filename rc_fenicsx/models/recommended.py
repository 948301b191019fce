"""The default model. docs/accuracy.md says how its constants were set, and how well it does."""

from dataclasses import replace

from .. import laws
from .calibration import SHIPPED
from .constants import Constant
from .model import Model
from .recommended_v1 import LEAST_BETA, RECOMMENDED_V1, SPLITTING_SLOPE
from .rules import PRESET_RULES


def _build(*, splitting_slope: float, least_beta: float) -> Model:
    return replace(
        RECOMMENDED_V1,
        softening=lambda c: laws.SplittingSoftening(c.ft, c.Gf, c.fc, splitting_slope),
        compression=lambda c: laws.ConfinedCompression(c.fc, c.Gc, c.eps0, least_beta),
        **vars(PRESET_RULES["recommended"]),
    )


RECOMMENDED = Model.from_constants(
    _build,
    splitting_slope=Constant(SPLITTING_SLOPE, 0.05, 0.8),
    least_beta=Constant(LEAST_BETA, 0.3, 1.0),
).calibrated(SHIPPED)
