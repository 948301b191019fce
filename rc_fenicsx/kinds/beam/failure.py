"""How a beam failed, read from what changed in its cells as the load fell."""

import numpy as np

from ...cases.crack_opening import facing_nodes
from ...results.fields import Fields, Snapshot
from ..ductility import is_ductile
from .member import Beam

# Bars that are strained to this multiple of their yield strain form a hinge.
HINGE = 2.0
# A shear crack makes the beam deeper by more than this share of its deflection.
SHEAR_OPENING = 0.03
# A web that carries less than this share of fc has no strut to speak of.
LOADED_WEB = 0.4


def failure_mode(beam: Beam, fields: Fields) -> str | None:
    """flexure, flexural_crushing, diagonal_tension, shear_compression or bearing.

    None if the concrete's law lacks the outputs that tell them apart.
    """
    mesh, peak, failed = fields.mesh, fields.peak.cell_data, fields.failed.cell_data
    x, y = mesh.points[mesh.cells].mean(axis=1).T[:2]
    bottom, top = facing_nodes(mesh, axis=1, depth=beam.h)
    in_span = mesh.points[top, 0] < beam.a - beam.load_plate / 2

    def opening(snapshot: Snapshot) -> float:
        u = snapshot.displacement[:, 1]
        return float((u[top] - u[bottom])[in_span].max(initial=0.0))

    deflection = np.abs(fields.failed.displacement[mesh.node_groups["load"], 1]).max()
    split = fields.split is not None
    sheared = split or opening(fields.failed) > SHEAR_OPENING * deflection
    near_load = x > beam.a - beam.d
    if sheared:
        hinged = is_ductile(fields, axis=1, cells=near_load)
    else:
        hinged = failed["yield_bars"][near_load].max() > HINGE
    if hinged:
        return "flexure"
    if not {"compression", "crushing", "strut_direction"} <= peak.keys():
        return None

    web = peak["compression"][(abs(y - beam.h / 2) < beam.h / 5) & (x < beam.a)]
    burst_open = split or (sheared and opening(fields.failed) > 3 * opening(fields.peak))
    if burst_open and web.max(initial=0.0) < LOADED_WEB * beam.fc:
        return "diagonal_tension"

    # The damage that the fall added, in cells that were bearing load at the peak.
    crushed = peak["compression"] * (failed["crushing"] > 1)
    crushed *= np.maximum(failed["crushing"] - peak["crushing"], 0)
    was_crushing = (peak["crushing"] > 1) & (peak["compression"] > 0.3 * beam.fc)
    if not (was_crushing & (crushed > 0)).any():
        return "diagonal_tension" if sheared else "flexural_cracking"

    def mostly(where: np.ndarray) -> bool:
        return bool(crushed[where].sum() > crushed.sum() / 2)

    under_load = (abs(x - beam.a) < beam.load_plate / 2) & (beam.h - y < beam.load_plate)
    over_support = (abs(x) < beam.support_plate / 2) & (y < beam.support_plate)
    steepness = np.degrees(np.arcsin(np.minimum(np.abs(peak["strut_direction"][:, 1]), 1)))
    if mostly((under_load | over_support) & (steepness > 65)):
        return "bearing"
    if not sheared and mostly(near_load & (steepness < 15)):
        return "flexural_crushing"
    return "shear_compression"
