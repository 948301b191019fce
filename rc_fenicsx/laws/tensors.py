"""Principal frames and Voigt notation in UFL."""

import ufl

from .base import Expr

# Four sweeps diagonalise any 3 × 3 tensor to rounding; three can leave an error of 1e-5.
JACOBI_SWEEPS = {2: 1, 3: 4}


def shear_pairs(dim: int) -> list[tuple[int, int]]:
    """The shear components, in the order that they follow the normal ones."""
    return [(0, 1)] if dim == 2 else [(0, 1), (0, 2), (1, 2)]


def voigt_pairs(dim: int) -> list[tuple[int, int]]:
    return [(i, i) for i in range(dim)] + shear_pairs(dim)


def places_among(pairs: list[tuple[int, int]]) -> list[list[int]]:
    """Where each entry of a symmetric matrix is among the pairs of its upper half."""
    size = range(max(pairs)[0] + 1)
    return [[pairs.index((min(i, j), max(i, j))) for j in size] for i in size]


def symmetric(values: Expr, pairs: list[tuple[int, int]]) -> Expr:
    """The symmetric matrix that has the values at those pairs."""
    return ufl.as_matrix([[values[k] for k in row] for row in places_among(pairs)])


def strain_to_voigt(strain: Expr) -> Expr:
    pairs = voigt_pairs(strain.ufl_shape[0])
    return ufl.as_vector([strain[i, j] * (1 if i == j else 2) for i, j in pairs])


def stress_from_voigt(stress: Expr) -> Expr:
    dim = 2 if stress.ufl_shape == (3,) else 3
    return symmetric(stress, voigt_pairs(dim))


def dyad(m: list[Expr], n: list[Expr]) -> list[Expr]:
    """The Voigt row that picks m·ε·n out of a strain, and spreads a stress along sym(m ⊗ n)."""
    pairs = voigt_pairs(len(m))
    if m is n:
        return [m[i] * m[j] for i, j in pairs]
    return [m[i] * n[i] if i == j else (m[i] * n[j] + m[j] * n[i]) / 2 for i, j in pairs]


def dot(a: list[Expr], b: list[Expr]) -> Expr:
    return sum(x * y for x, y in zip(a, b, strict=True))


def principal(tensor: Expr) -> tuple[list[Expr], list[list[Expr]]]:
    """Principal values, largest first, and their unit directions, by Jacobi rotations.

    Finite at zero and at repeated values. Never differentiate through it.
    """
    dim = tensor.ufl_shape[0]
    values = [tensor[i, i] for i in range(dim)]
    off = {frozenset((i, j)): tensor[i, j] for i, j in shear_pairs(dim)}
    axes: list[list[Expr]] = [[float(i == j) for j in range(dim)] for i in range(dim)]
    for p, q in shear_pairs(dim) * JACOBI_SWEEPS[dim]:
        shear, half_gap = off[frozenset((p, q))], (values[p] - values[q]) / 2
        reach = abs(half_gap) + ufl.sqrt(half_gap * half_gap + shear * shear) + 1e-100
        tan = ufl.conditional(ufl.lt(half_gap, 0), -shear, shear) / reach
        cos = 1 / ufl.sqrt(1 + tan * tan)
        sin = tan * cos
        values[p], values[q] = values[p] + tan * shear, values[q] - tan * shear
        off[frozenset((p, q))] = ufl.zero()
        for r in set(range(dim)) - {p, q}:
            rp, rq = frozenset((r, p)), frozenset((r, q))
            off[rp], off[rq] = cos * off[rp] + sin * off[rq], cos * off[rq] - sin * off[rp]
        axes[p], axes[q] = (
            [cos * a + sin * b for a, b in zip(axes[p], axes[q], strict=True)],
            [cos * b - sin * a for a, b in zip(axes[p], axes[q], strict=True)],
        )
    for p, q in shear_pairs(dim):
        swap = ufl.lt(values[p], values[q])
        first, second = [values[p], *axes[p]], [values[q], *axes[q]]
        values[p], *axes[p] = choose(swap, second, first)
        values[q], *axes[q] = choose(swap, first, second)
    return values, axes


def choose(condition: Expr, yes: list[Expr], no: list[Expr]) -> list[Expr]:
    return [ufl.conditional(condition, a, b) for a, b in zip(yes, no, strict=True)]


def spread(rows: list[list[Expr]], stresses: list[Expr]) -> Expr:
    """The global stress Tᵀ σ from stresses in a local frame whose dyads are the rows of T."""
    return ufl.as_vector([dot(list(column), stresses) for column in zip(*rows, strict=True)])


def spread_moduli(rows: list[list[Expr]], moduli: dict[tuple[int, int], Expr]) -> Expr:
    """The global tangent Tᵀ D T from the non-zero entries of the local one."""
    size = range(len(rows[0]))
    scaled = {(a, b): [modulus * x for x in rows[a]] for (a, b), modulus in moduli.items()}
    return ufl.as_matrix(
        [[sum(scaled[a, b][i] * rows[b][j] for a, b in moduli) for j in size] for i in size]
    )
