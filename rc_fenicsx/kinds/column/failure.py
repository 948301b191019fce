"""How a column failed, read from its cells at the peak and after the fall."""

import numpy as np

from ...cases.crack_opening import crack_opening
from ...results.fields import Fields
from ..prismatic import HINGE
from .member import Column

# A shear crack makes the column deeper by more than this share of its deflection. Bending leaves
# about 0.01, and shear failures 0.4 or more.
SHEAR_OPENING = 0.1
# A strut is loaded if it carries this share of fc.
LOADED_STRUT = 0.5


def failure_mode(column: Column, fields: Fields) -> str:
    """flexure, flexural_crushing, shear_compression or diagonal_tension."""
    peak, failed = fields.peak.cell_data, fields.failed.cell_data
    deeper = crack_opening(fields.mesh, fields.failed, axis=0, depth=column.h).max()
    deflection = np.abs(fields.failed.displacement[fields.mesh.node_groups["load"], 0]).max()
    sheared = fields.split is not None or deeper >= SHEAR_OPENING * deflection
    crushed = failed["crushing"] > np.maximum(peak["crushing"], 1)
    if not sheared and crushed.any() and peak["yield_bars"].max() <= 1:
        return "flexural_crushing"
    if peak["yield_bars"].max() > HINGE or not sheared:
        return "flexure"
    if (crushed & (peak["compression"] > LOADED_STRUT * column.fc)).any():
        return "shear_compression"
    return "diagonal_tension"
