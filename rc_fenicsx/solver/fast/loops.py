"""The loops in the folder `c`, compiled for one cell type, and the way between them and Python.

A beam's iteration takes less time than a few dozen NumPy calls, so it cannot be written in them.
"""

import functools
import math
import threading
from collections.abc import Callable
from importlib.resources import files
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ...evaluate import jit
from ...laws.tensors import places_among, voigt_pairs
from ..second_order import LARGEST_TURN
from .symbols import Symbols

_PARTS = (
    *("vectors.c", "loops.h", "team.c", "points.c", "commit.c", "cells.c"),
    *("band.c", "band_layout.c", "band_system.c", "secant_pairs.c", "iteration.c", "balance.c"),
)
_C_TYPES = {np.float64: "double[]", np.int32: "int[]", np.int64: "long long[]"}
_raised = threading.local()


def c_source(name: str) -> str:
    return (files(__package__) / "c" / name).read_text(encoding="utf-8")


def macros(**values: object) -> str:
    return "".join(f"#define {name} {value}\n" for name, value in values.items())


def aligned_zeros(*shape: int) -> NDArray[np.float64]:
    """They start on a line of the cache, so that no vector straddles two."""
    room = np.zeros(math.prod(shape) + 7)
    start = -room.__array_interface__["data"][0] % 64 // 8
    return room[start : start + len(room) - 7].reshape(shape)


def aligned(values: NDArray[Any]) -> NDArray[Any]:
    """A copy, of numbers of eight bytes."""
    copy = aligned_zeros(*values.shape).view(values.dtype)
    copy[...] = values
    return copy


class Struct:
    """A C structure that keeps alive whatever it points to. `c` is the pointer."""

    def __init__(self, ffi: Any, pointer: Any) -> None:
        self._ffi, self.c = ffi, pointer
        self._kept: dict[str, Any] = {}

    def set(self, **fields: Any) -> "Struct":
        self._kept |= fields
        for name, value in fields.items():
            setattr(self.c, name, value.c if isinstance(value, Struct) else self.pointer(value))
        return self

    def pointer(self, value: Any) -> Any:
        if isinstance(value, np.ndarray):
            # This refuses a strided array.
            return self._ffi.from_buffer(_C_TYPES[value.dtype.type], value)
        return value


class Loops:
    """`lib` has the functions of `loops.h`."""

    def __init__(self, symbols: Symbols) -> None:
        # A tile's column fills a register.
        self.tile = jit.vector_length()
        sizes = macros(
            TILE=self.tile,
            DIM=symbols.dim,
            NODES=symbols.element.dim // symbols.dim,
            POINTS=len(symbols.points),
            CELLS=symbols.block,
            LARGEST_TURN=LARGEST_TURN,
            STRESS=symbols.components,
            VOIGT=_in_braces(places_among(voigt_pairs(symbols.dim))),
            UPPER=_in_braces(places_among(symbols.upper)),
        )
        source = sizes + "".join(map(c_source, _PARTS))
        callback = 'extern "Python" int call_python(void *, double *, int);'
        declarations = c_source("loops.h") + callback
        module = jit.compile_c(
            sizes, declarations + source, lambda: (declarations, source), jit.loop_flags()
        )
        self.ffi, self.lib = module.ffi, module.lib
        self.ffi.def_extern("call_python", error=1, onerror=_keep_error)(self._call_python)

    def struct(self, name: str, **fields: Any) -> Struct:
        return Struct(self.ffi, self.ffi.new(f"{name} *")).set(**fields)

    def in_c(self, function: str, context: Struct) -> tuple[Any, Any]:
        """An `Operation` that is a function of the library. The caller keeps `context` alive."""
        return self.ffi.addressof(self.lib, function), context.c

    def in_python(self, function: Callable[[NDArray[np.float64]], object]) -> tuple[Any, Any]:
        """An `Operation` that hands its values to a Python function, to change in place."""
        return self.lib.call_python, self.ffi.new_handle(function)

    def _call_python(self, handle: Any, values: Any, count: int) -> int:
        array = np.frombuffer(self.ffi.buffer(values, 8 * count)) if count else np.zeros(0)
        self.ffi.from_handle(handle)(array)
        return 0


loops_for = functools.cache(Loops)


def _in_braces(table: list[list[int]]) -> str:
    return str(table).replace("[", "{").replace("]", "}")


def _keep_error(_kind: type, error: BaseException, traceback: Any) -> None:
    _raised.error = error.with_traceback(traceback)


def take_error() -> BaseException:
    """What the last `Operation` in Python raised, Ctrl-C included; it cannot pass through C."""
    # Only a second Ctrl-C can have kept the first error from being stored.
    error: BaseException = vars(_raised).pop("error", KeyboardInterrupt())
    return error
