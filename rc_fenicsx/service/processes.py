"""Looking at a worker process from outside."""

import contextlib

import psutil

from ..batch.pool import CallFailed


class TooMuchMemory(CallFailed):
    """The process grew past the limit and was stopped."""


def hold_to_memory(limit_mb: int, pid: int) -> None:
    """For a pool's `watch`. An address-space limit would count what MPI and BLAS only reserve."""
    with contextlib.suppress(psutil.Error):
        if psutil.Process(pid).memory_info().rss > limit_mb * 1e6:
            raise TooMuchMemory(f"Stopped at the memory limit of {limit_mb} MB.")


def is_alive(pid: int | None) -> bool:
    try:
        return pid is not None and psutil.Process(pid).status() != psutil.STATUS_ZOMBIE
    except psutil.Error:
        return False
