"""Loading DOLFINx, with one clear message when it is missing or of the wrong version."""

import functools
import importlib.util
import os
import sys
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

from .errors import SetupError

SUPPORTED_DOLFINX = "0.11"
_HOW_TO_GET_IT = (
    'install this package with its extra, pip install ".[dolfinx]" in its folder, '
    f"or use a conda, Spack or Docker DOLFINx {SUPPORTED_DOLFINX}."
)
_DISTRIBUTIONS = ("dolfinx-solver-real", "fenics-dolfinx")

_postponed: list[str] = []  # the version that `dolfinx_on_demand` has found


def cache_folder() -> Path:
    return Path(os.environ.get("XDG_CACHE_HOME") or Path.home() / ".cache") / "rc-fenicsx"


def use_one_thread() -> None:
    """For each OpenBLAS that is loaded from now on, NumPy's too, unless the user has chosen."""
    # The factorisations are small: threads gain nothing and fight with ranks and workers.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")


@contextmanager
def dolfinx_on_demand() -> Iterator[None]:
    """For one process that runs no user's code: a small member needs neither DOLFINx nor MPI.

    A user's code may count on them, as the wheel of DOLFINx loads only after MPI. Without DOLFINx,
    Basix reports leaks when Python cleans up, so such a process should skip that.
    """
    version = _installed_version()
    if version and _is_supported(version):
        _postponed.append(version)
    try:
        yield
    finally:
        _postponed.clear()


def postponed_dolfinx() -> str | None:
    """Its version, as long as `dolfinx_on_demand` has kept it from loading."""
    return _postponed[0] if _postponed and "dolfinx" not in sys.modules else None


def offer_dolfinx() -> None:
    """As `require_dolfinx`, unless it is loaded on demand."""
    if not postponed_dolfinx():
        require_dolfinx()


def _installed_version() -> str | None:
    from importlib import metadata

    needed = ("dolfinx", "mpi4py", "petsc4py")
    if all(name not in sys.modules and importlib.util.find_spec(name) for name in needed):
        for name in _DISTRIBUTIONS:
            with suppress(metadata.PackageNotFoundError):
                return metadata.version(name)
    return None


def _is_supported(version: str) -> bool:
    return version.split(".")[:2] == SUPPORTED_DOLFINX.split(".")


@functools.cache
def require_dolfinx() -> None:
    """Import DOLFINx, or raise `SetupError`."""
    ours_to_start = "petsc4py.PETSc" not in sys.modules
    if ours_to_start:
        use_one_thread()
    try:
        from mpi4py import MPI  # noqa: F401, I001  # MPI must start before DOLFINx
        import dolfinx
        from petsc4py import PETSc
    except ImportError as error:
        raise SetupError(
            f"The finite-element analysis needs DOLFINx ({error}): {_HOW_TO_GET_IT}"
        ) from error
    if not _is_supported(dolfinx.__version__):
        raise SetupError(f"DOLFINx {dolfinx.__version__} is not supported: {_HOW_TO_GET_IT}")
    if PETSc.ScalarType.__name__ != "float64":
        raise SetupError(f"DOLFINx must be built with real 64-bit scalars: {_HOW_TO_GET_IT}")
    if ours_to_start:
        # PETSc would report a stopped worker or a closed pipe as a crash.
        PETSc.Sys.popSignalHandler()
