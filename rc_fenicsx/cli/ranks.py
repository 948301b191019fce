"""Stopping under mpiexec without leaving a rank to wait for one that has gone."""

import contextlib
import os
import sys
import time
from collections.abc import Iterator
from typing import Any

from ..base.errors import SetupError

_SIZE_VARIABLES = ("PMI_SIZE", "OMPI_COMM_WORLD_SIZE")
_RANK_VARIABLES = ("PMI_RANK", "PMIX_RANK", "OMPI_COMM_WORLD_RANK")
# How the variables begin that the launchers of MPICH, Open MPI, MVAPICH, Slurm and Cray set.
_LAUNCHERS = ("PMI_", "PMIX_", "OMPI_COMM_", "MV2_COMM_", "SLURM_STEP", "ALPS_", "PALS_")
# Seconds for the other ranks to meet the same error, after which this one ends them.
_PATIENCE = 3.0

# Holding the error keeps its frames alive, whose PETSc objects only all ranks together can free.
_failed_alone: list[BaseException] = []


def world() -> Any:
    """MPI's world if an analysis has started MPI, else None."""
    mpi = sys.modules.get("mpi4py.MPI")
    if mpi is None or not hasattr(mpi, "Is_finalized"):  # a warning can come mid-import
        return None
    return mpi.COMM_WORLD if mpi.Is_initialized() and not mpi.Is_finalized() else None


def is_launched() -> bool:
    """Whether this process may be one rank of several."""
    return "mpi4py.MPI" in sys.modules or any(name.startswith(_LAUNCHERS) for name in os.environ)


def is_first_rank() -> bool:
    """Whether this process speaks for the job: rank 0, or a rank that has failed alone."""
    if (ranks := world()) and ranks.size > 1:
        return bool(_failed_alone) or ranks.rank == 0
    return all(os.environ.get(variable, "0") == "0" for variable in _RANK_VARIABLES)


@contextlib.contextmanager
def stopping_together() -> Iterator[None]:
    """An error that every rank meets passes as usual; any other marks this rank as alone."""
    meeting = _join_job()
    try:
        yield
    except BaseException as error:
        if meeting is not None and not _all_arrive(meeting):
            _failed_alone.append(error)
            print(f"Rank {meeting.rank} has failed and ends the others.", file=sys.stderr)
        raise


def end_others(status: int) -> None:
    """Abort the job if this rank has failed alone."""
    if _failed_alone:
        sys.stderr.flush()
        time.sleep(0.2)  # the launcher drops output that it has not yet passed on
        world().Abort(status or 1)
        os._exit(status or 1)  # MPICH's abort can return, and Python's clean-up is collective


def _join_job() -> Any:
    """Start MPI before anything can fail; returns a communicator for the errors alone."""
    launched = max(int(os.environ.get(variable) or 1) for variable in _SIZE_VARIABLES)
    if launched == 1 and "PMIX_RANK" not in os.environ:
        return None
    from ..base.runtime import require_dolfinx

    require_dolfinx()
    if world().size < launched:
        raise SetupError(
            f"The launcher started {launched} processes, but MPI sees each on its own: use the "
            "mpiexec of the MPI library that DOLFINx was built with, such as .venv/bin/mpiexec."
        )
    return world().Dup()


def _all_arrive(meeting: Any) -> bool:
    barrier, deadline = meeting.Ibarrier(), time.monotonic() + _PATIENCE
    while not barrier.Test():
        if time.monotonic() > deadline:
            return False
        time.sleep(0.01)
    return True
