"""The ranks that share a model, or one process that has not started MPI."""

from typing import TYPE_CHECKING, Any

from ..base.runtime import postponed_dolfinx, require_dolfinx

if TYPE_CHECKING:
    from mpi4py import MPI


class Alone:
    size, rank = 1, 0


type Ranks = MPI.Comm | Alone


def all_ranks() -> Ranks:
    return Alone() if postponed_dolfinx() else _mpi().COMM_WORLD


def communicator(ranks: Ranks) -> "MPI.Comm":
    """This starts MPI, and loads DOLFINx."""
    return _mpi().COMM_SELF if isinstance(ranks, Alone) else ranks


def _mpi() -> Any:
    require_dolfinx()
    from mpi4py import MPI

    return MPI


def total[T](ranks: Ranks, value: T) -> T:
    return value if ranks.size == 1 else communicator(ranks).allreduce(value)
