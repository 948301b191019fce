"""The members that the benchmarks time, with the papers' presets. Importing this loads DOLFINx."""

# ruff: noqa: E402
from rc_fenicsx.base.runtime import require_dolfinx

require_dolfinx()

from rc_fenicsx.cases.case import Case
from rc_fenicsx.kinds.registry import kind_of
from rc_fenicsx.members import Beam, Slab
from rc_fenicsx.models import get_model
from rc_fenicsx.verification.specimens.beams import laboratory_beams as beams
from rc_fenicsx.verification.specimens.slabs import series_a

__all__ = ["beams", "build_case", "fine_slab", "slab"]


def slab(**changes: object) -> Slab:
    """The middle of series A: the plate of 200 × 160, fc = 30 and 1 % of steel."""
    return series_a(**{"name": "Slab A"} | changes)[6].slab


def fine_slab() -> Slab:
    return slab(name="Slab A, twice as fine", mesh_size=12.5)


def build_case(member: Beam | Slab) -> Case:
    return kind_of(member).case(member, get_model(member.model))
