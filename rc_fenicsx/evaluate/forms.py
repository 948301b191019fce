"""Compiling forms and expressions for DOLFINx into the cache."""

from contextlib import nullcontext
from typing import Any

import numpy as np
from dolfinx import fem
from ffcx.codegeneration.jit import compile_expressions
from mpi4py import MPI

from ..laws.base import Expr
from .jit import INTERLEAVED, is_gcc, law_flags, locked_cache, without_variables

# With these GCC integrates a cell's points side by side, but does not regroup a law's own sums.
_SUM_POINTS_IN_ANY_ORDER = ["-fassociative-math", "-fno-tree-reassoc"]


def compile_form(form: Expr, topic: str, *, reorder_sums: bool = False) -> Any:
    """A form compiled for any mesh of its cell type; bind it with `dolfinx.fem.create_form`.

    `reorder_sums` makes a hexahedron's forms three times faster, but is unsafe with a law inside.
    """
    with locked_cache(topic) as options:
        if reorder_sums:
            options["cffi_extra_compile_args"] = [*law_flags(), "-fassociative-math"]
        return fem.compile_form(MPI.COMM_SELF, form, jit_options=options)


def compile_expression(expression: Expr, topic: str, optimise: bool) -> tuple[Any, Any]:
    """The UFCx object of an expression on an interval, and the module that holds it."""
    plain, points = without_variables(expression), np.array([[0.5]])
    with locked_cache(topic) as options:
        if not optimise:
            options["cffi_extra_compile_args"] = ["-O0", "-g0"]
        (compiled,), module, _ = compile_expressions(
            [(plain, points)], options={"scalar_type": np.float64}, **options
        )
    return compiled, module


def shared_form(form: Expr, comm: MPI.Comm) -> Any:
    """A form on its own mesh. The first rank compiles it, and holds the lock for all."""
    with locked_cache(form.signature()) if comm.rank == 0 else nullcontext() as options:
        if options and is_gcc():
            options["cffi_extra_compile_args"] += _SUM_POINTS_IN_ANY_ORDER + INTERLEAVED
        return fem.form(form, jit_options=comm.bcast(options))
