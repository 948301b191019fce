"""The fields of an analysis as plain arrays, so that reports need no FEniCSx."""

from dataclasses import dataclass, field

from ..base.arrays import Array, Indices
from ..geometry.tagged import TaggedMesh


@dataclass(frozen=True)
class BarState:
    """A bar that is a line, cut into one piece for each cell that it crosses. In mm and MPa."""

    name: str
    joints: Array  # the ends of the pieces, in their order
    cells: Indices  # this and the next two: by piece
    strain: Array  # with that of the prestress
    stress: Array
    slip: Array  # this and the next: by joint, positive if the bar moves towards its last point
    bond_stress: Array


@dataclass(frozen=True)
class Snapshot:
    """One converged step. `cell_data` holds one row per cell, zero where a field has no meaning:

    - the laws' outputs, see `laws.outputs`, at the cell's extreme point;
    - `yield_<steel>`, such as `yield_bars`: strain over yield strain, positive in tension;
    - `stress` and `strain`: the cell's means, in Voigt order and with tensor shear strains. The
      stress includes smeared bars, and the strain leaves an imposed one out.
    """

    step: int  # index into the result's steps
    displacement: Array  # (points, dim), mm
    cell_data: dict[str, Array]
    bars: list[BarState] = field(default_factory=list)


@dataclass(frozen=True)
class Fields:
    """Snapshots on the modelled part of the member. The cell group `concrete` omits plates."""

    mesh: TaggedMesh
    snapshots: list[Snapshot]
    peak: Snapshot  # at the capacity or, without one, at the largest load
    failed: Snapshot  # just after the load has fallen, where the mechanism shows
    split: Snapshot | None = None  # where a failure criterion is met, if not later
