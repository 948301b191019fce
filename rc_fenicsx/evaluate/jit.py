"""Compiling C into the cache."""

import functools
import hashlib
import os
import shutil
import sys
import sysconfig
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from importlib.machinery import EXTENSION_SUFFIXES, ExtensionFileLoader, ModuleSpec
from importlib.util import module_from_spec
from pathlib import Path
from typing import Any

import cffi
import ffcx.codegeneration
from ufl.algorithms.apply_algebra_lowering import apply_algebra_lowering
from ufl.algorithms.apply_derivatives import apply_derivatives
from ufl.classes import Variable
from ufl.corealg.map_dag import map_expr_dag

from ..base.errors import SetupError
from ..laws.base import Expr
from .cache import exclusive_folder

_FLAGS = ["-O3", "-g0", "-fno-math-errno", "-fno-trapping-math"]
# Enough for the compiler to evaluate a law at several points side by side.
# Not -ffast-math: the laws' guards rely on the order of additions.
_LAW_FLAGS = ["-ffinite-math-only", "-fno-signed-zeros"]
# a * b + c in one instruction, and so with one rounding.
FUSED = "-ffp-contract=fast"
# With these GCC puts other work between a law's divisions, which each wait for the one before.
INTERLEAVED = ["-fschedule-insns", "-fsched-pressure"]


@functools.cache
def _instruction_sets() -> list[str]:
    """They are named, so unlike machines that share a cache each get their own modules."""
    try:
        offered = set(Path("/proc/cpuinfo").read_text().split())
    except OSError:
        return []
    known = ("avx2", "fma", "avx512f", "avx512vl", "avx512dq", "avx512bw")
    return [f"-m{name}" for name in known if name in offered]


def vector_length() -> int:
    """The doubles that the compiled loops take together."""
    return 8 if "-mavx512f" in _instruction_sets() else 4


def is_gcc() -> bool:
    name = Path((os.environ.get("CC") or sysconfig.get_config_var("CC")).split()[0]).name
    return sys.platform == "linux" and "clang" not in name and ("gcc" in name or "gnu" in name)


def loop_flags() -> list[str]:
    """For code that has to recognise a value that is not finite. Its indices never overflow."""
    return [*_FLAGS, *_instruction_sets(), FUSED, "-fstrict-overflow"]


def law_flags() -> list[str]:
    sets = _instruction_sets()
    # The macro makes glibc declare its vector forms of pow, exp and cos.
    return [*_FLAGS, *_LAW_FLAGS, *sets, *(["-D__FAST_MATH__"] if sets else [])]


def compile_c(
    topic: str, signature: str, sources: Callable[[], tuple[str, str]], flags: list[str]
) -> Any:
    """A cffi module. `sources` gives its declarations and its C, unless the cache has it."""
    # Hidden functions can be inlined, and no library's function of the same name stands in.
    flags = [*flags, "-std=c17", "-fvisibility=hidden"]
    name = "rc_" + hashlib.sha256(f"{signature}{flags}".encode()).hexdigest()[:32]
    with locked_cache(topic, name) as options:
        library = options["cache_dir"] / f"{name}{EXTENSION_SUFFIXES[0]}"
        if not library.exists():
            declarations, source = sources()
            builder, build = cffi.FFI(), options["cache_dir"] / "build"
            builder.cdef(declarations)
            builder.set_source(
                name,
                source,
                include_dirs=[ffcx.codegeneration.get_include_path()],
                libraries=["m"],
                extra_compile_args=flags,
            )
            shutil.rmtree(build, ignore_errors=True)  # of a killed compiler
            Path(builder.compile(tmpdir=str(build))).replace(library)
            shutil.rmtree(build, ignore_errors=True)
        loader = ExtensionFileLoader(name, str(library))
        module = module_from_spec(ModuleSpec(name, loader, origin=str(library)))
        loader.exec_module(module)
    return module


def without_variables(expression: Expr) -> Expr:
    """The expression with its derivatives worked out and its variables unwrapped.

    A variable's label comes from a global counter and would change the signature on each run.
    UFL's own `strip_variables` walks a tree, not a graph, and takes minutes on a crack law.
    """

    def unwrap(node: Expr, operands: tuple[Expr, ...]) -> Expr | None:
        return operands[0] if isinstance(node, Variable) else None

    return rewritten(apply_derivatives(apply_algebra_lowering(expression)), unwrap)


def rewritten(expression: Expr, rule: Callable[[Expr, tuple[Expr, ...]], Expr | None]) -> Expr:
    """The expression with each node replaced by `rule(node, new operands)`, unless that is None."""

    def visit(node: Expr, *operands: Expr) -> Expr:
        if (replacement := rule(node, operands)) is not None:
            return replacement
        same = all(new is old for new, old in zip(operands, node.ufl_operands, strict=True))
        return node if same else node._ufl_expr_reconstruct_(*operands)

    return map_expr_dag(visit, expression)


@contextmanager
def locked_cache(topic: str, prefix: str = "") -> Iterator[dict[str, Any]]:
    """JIT options for a folder that this process has to itself for the time being."""
    with exclusive_folder(topic, prefix) as folder:
        try:
            yield {"cache_dir": folder, "cffi_extra_compile_args": law_flags()}
        except cffi.VerificationError as error:
            raise SetupError(
                f"Compiling failed ({error}): the finite-element analysis needs GCC or Clang, "
                "and Python's headers."
            ) from error
