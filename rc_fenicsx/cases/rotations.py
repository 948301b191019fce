"""Whether a second-order analysis stays within its theory."""

import numpy as np

from ..base.arrays import Array
from ..base.errors import NotConverged
from ..geometry.tagged import TaggedMesh

# In rad: where the theory begins to err, and where it ends.
_MODERATE, _LARGE = 0.15, 0.3
# Rotation over strain. It is above 1 in a member that bends, and near 0 in one that only shortens.
_STRAIGHT = 0.25


class Rotations:
    def __init__(self, mesh: TaggedMesh) -> None:
        self._cells, corners = mesh.cells, mesh.points[mesh.cells]
        self._slopes = np.linalg.pinv(corners - corners.mean(axis=1, keepdims=True))

    def require_moderate(self, displacement: Array, *, held: bool) -> None:
        """A buckled member would find a false equilibrium far away.

        If `held` loads have swung it aside, any further load would be lost in their tolerance.
        """
        turn = _turn(self._by_cell(displacement)[0])
        if turn > _LARGE:
            raise NotConverged(
                f"the structure buckles or turns by more than {_LARGE} rad, where second-order "
                "theory ends"
            )
        if held and turn > _MODERATE:
            raise NotConverged(
                f"the structure buckles or turns by more than {_MODERATE} rad under its held loads"
            )

    def warnings(self, at_peak: Array) -> list[str]:
        rotation, strain = self._by_cell(at_peak)
        if (turn := _turn(rotation)) > _MODERATE:
            return [
                f"At its largest load the structure has turned by {turn:.2f} rad. Beyond "
                f"{_MODERATE} rad, second-order theory may give too high a load."
            ]
        if np.median(rotation) < _STRAIGHT * np.median(strain):
            return [
                "The structure hardly bends, so second order has nothing to amplify. A straight "
                "member under a centric load need not buckle here, and its capacity may be far too "
                "high. Give it an eccentricity, a bow or a small lateral load."
            ]
        return []

    def _by_cell(self, displacement: Array) -> list[Array]:
        """The largest component of the rotation, and of the strain."""
        slope = self._slopes @ displacement[self._cells]
        return [
            np.abs(slope + sign * slope.swapaxes(1, 2)).max(axis=(1, 2)) / 2 for sign in (-1, 1)
        ]


def _turn(rotation: Array) -> float:
    """Single cells at a crack may turn much further than the member."""
    return float(np.quantile(rotation, 0.9))
