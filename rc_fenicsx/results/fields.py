"""The fields of an analysis as plain arrays, so that reports need no FEniCSx."""

from dataclasses import dataclass

from ..base.arrays import Array
from ..geometry.tagged import TaggedMesh


@dataclass(frozen=True)
class Snapshot:
    """One converged step. `cell_data` holds one row per cell, zero where a field has no meaning:

    - `crack_width` (mm) and `crack_normal` (unit vector) of the widest crack in the cell;
    - `compression` (MPa, a magnitude) and `strut_direction` (unit vector) in the concrete;
    - `crushing`: compressive strain over the strain at peak stress, so above 1 it has softened;
    - `yield_<steel>`, such as `yield_bars` and `yield_stirrups`: strain over yield strain,
      positive in tension.
    """

    step: int  # index into the result's steps
    displacement: Array  # (points, dim), mm
    cell_data: dict[str, Array]


@dataclass(frozen=True)
class Fields:
    """Snapshots on the modelled part of the member. The cell group `concrete` omits plates."""

    mesh: TaggedMesh
    snapshots: list[Snapshot]
    peak: Snapshot  # at the capacity or, without one, at the largest load
    failed: Snapshot  # just after the load has fallen, where the mechanism shows
    split: Snapshot | None = None  # where a failure criterion is met, if not later
