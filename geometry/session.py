"""A private, silent Gmsh model, and its mesh as arrays."""

import ctypes
import locale
import os
import signal
import threading
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from typing import Any
from uuid import uuid4

import numpy as np
from numpy.typing import NDArray

from .limits import GmshMissing
from .shapes import SHAPES

# A caller's own session may have changed any of these.
_OPTIONS = {
    "General.Terminal": 0,
    "General.AbortOnError": 2,
    "General.NumThreads": 1,
    "Mesh.ElementOrder": 1,
    "Mesh.FlexibleTransfinite": 0,
    "Mesh.RecombineAll": 0,
    "Mesh.Smoothing": 0,
    "Mesh.SubdivisionAlgorithm": 0,
}

_lock = threading.RLock()  # Gmsh has one state per process.


def _load_gmsh() -> Any:
    try:
        import gmsh

        gmsh.isInitialized()  # the module imports even if it finds no library
    except (ImportError, AttributeError) as error:
        raise GmshMissing(
            f"Meshing needs Gmsh ({error}): pip install gmsh. On ARM Linux, where pip has none: "
            "conda install -c conda-forge python-gmsh."
        ) from error
    except OSError as error:
        raise GmshMissing(
            f"Gmsh cannot load ({error}). It needs graphics libraries even without a window. On "
            "Debian or Ubuntu: sudo apt-get install libglu1-mesa libgl1 libgomp1 libxcursor1 "
            "libxft2 libxinerama1. Without root, in a conda environment: pip uninstall gmsh, "
            "then conda install -c conda-forge python-gmsh."
        ) from error
    return gmsh


@contextmanager
def _process_kept() -> Iterator[None]:
    """Undo what Gmsh's start-up does behind Python's back to signals, locale and search paths."""
    handlers = {}
    if os.name == "posix":
        sigaction = ctypes.CDLL(None).sigaction
        buffers = {int(number): ctypes.create_string_buffer(512) for number in signal.Signals}
        handlers = {n: old for n, old in buffers.items() if sigaction(n, None, old) == 0}
    language = locale.setlocale(locale.LC_ALL)
    try:
        yield
    finally:
        for number, old in handlers.items():
            sigaction(number, old, None)
        locale.setlocale(locale.LC_ALL, language)
        for name in ("PATH", "PYTHONPATH"):
            if name in os.environ:
                os.putenv(name, os.environ[name])
            else:
                os.unsetenv(name)


@contextmanager
def gmsh_model(options: Mapping[str, float] | None = None) -> Iterator[Any]:
    """Yield the `gmsh` module with an empty model, then put everything back. Thread-safe."""
    with _lock:
        gmsh = _load_gmsh()
        ours = not gmsh.isInitialized()
        if ours:
            with _process_kept():
                gmsh.initialize(readConfigFiles=False, interruptible=False)
        wanted = {**_OPTIONS, **(options or {})}
        before = {name: gmsh.option.getNumber(name) for name in wanted}
        current = gmsh.model.getCurrent()
        for name, value in wanted.items():
            gmsh.option.setNumber(name, value)
        gmsh.model.add(uuid4().hex)
        try:
            yield gmsh
        finally:
            if ours:
                with _process_kept():
                    gmsh.finalize()
            else:
                gmsh.model.remove()
                gmsh.model.setCurrent(current)
                for name, value in before.items():
                    gmsh.option.setNumber(name, value)


def mesh_arrays(gmsh: Any, cell_type: str) -> tuple[NDArray[np.float64], NDArray[np.int64]]:
    """The current model's points (in 3D) and cells of one type, without unused points."""
    element_type, corners = SHAPES[cell_type].gmsh_type, SHAPES[cell_type].corners
    tags, coordinates, _ = gmsh.model.mesh.getNodes()
    used, cells = np.unique(gmsh.model.mesh.getElementsByType(element_type)[1], return_inverse=True)
    order = np.argsort(tags)
    points = coordinates.reshape(-1, 3)[order[np.searchsorted(tags, used, sorter=order)]]
    return points, cells.reshape(-1, corners).astype(np.int64)
