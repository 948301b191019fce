"""Principal values and parts of a tensor, with first derivatives that are exact and finite."""

from collections.abc import Callable

import ufl
from ufl.algorithms.apply_algebra_lowering import apply_algebra_lowering
from ufl.algorithms.apply_derivatives import apply_derivatives
from ufl.classes import Variable
from ufl.corealg.map_dag import map_expr_dag

from .base import Expr
from .tensors import dot, principal, shear_pairs

# Principal values that differ by less than this share of their sum count as equal.
_EQUAL = 1e-7


def principal_axes(tensor: Expr) -> tuple[list[Expr], list[list[Expr]]]:
    """The principal values, largest first, and their unit directions.

    The values may be differentiated once, also where they are equal. The directions count as
    constants, so build a stress with `principal_map` and not from them.
    """
    _, axes = principal(_held(tensor))
    return [_between(n, tensor, n) for n in axes], axes


def principal_map(tensor: Expr, function: Callable[[Expr], Expr]) -> Expr:
    """Σ f(λi) ni ⊗ ni, such as the tensile part of a stress with f = max(λ, 0).

    Its derivative includes the turning of the directions.
    """
    held, axes = principal(_held(tensor))
    size = range(len(axes))
    local = {(i, i): function(_between(axes[i], tensor, axes[i])) for i in size}
    for i, j in shear_pairs(len(axes)):
        gap, at = held[i] - held[j], ufl.variable(held[i])
        slope = ufl.conditional(
            ufl.gt(gap, _EQUAL * abs(held[i] + held[j])),
            (function(held[i]) - function(held[j])) / ufl.max_value(gap, 1e-100),
            ufl.diff(function(at), at),
        )
        # This shear is zero, but its derivative is not.
        local[i, j] = local[j, i] = _held(slope) * _between(axes[i], tensor, axes[j])
    half = [[dot([local[i, j] for i in size], [n[a] for n in axes]) for j in size] for a in size]
    return ufl.as_matrix([[dot(row, [n[b] for n in axes]) for b in size] for row in half])


def _between(m: list[Expr], tensor: Expr, n: list[Expr]) -> Expr:
    size = range(len(n))
    return dot(m, [dot([tensor[i, j] for j in size], n) for i in size])


def _held(expression: Expr) -> Expr:
    """The same value without its variables, so that `ufl.diff` takes it for a constant."""

    def unwrap(node: Expr, *operands: Expr) -> Expr:
        if isinstance(node, Variable):
            return operands[0]
        return node._ufl_expr_reconstruct_(*operands) if operands else node

    return map_expr_dag(unwrap, apply_derivatives(apply_algebra_lowering(expression)))
