"""Laws as plain UFL, for the user's own mesh, form and solver."""

from collections.abc import Iterator, Sequence
from functools import cached_property
from itertools import batched
from typing import Any

import numpy as np
import ufl
from dolfinx import fem, mesh
from mpi4py import MPI
from numpy.typing import NDArray

from ...base.errors import InputError
from ...evaluate.jit import locked_cache, loop_flags, without_variables
from ...evaluate.law_numbers import warn
from ...evaluate.parameters import split, with_symbols
from ...evaluate.responses import require_continuum_law, respond
from ...laws.band import cell_of
from ...laws.base import TANGENT_FLOOR, Expr, Law, Point, Variables
from ...laws.outputs import flattened
from ...laws.tensors import strain_to_voigt, stress_from_voigt, voigt_pairs
from ..checks.laws import law_warnings
from . import fields
from .quadrature import Quadrature


class Material:
    """One law on some of the cells. `Materials.add` makes it.

    `stress` and `strain` are UFL tensors, the strain less any imposed one; `dx` covers its cells.
    """

    def __init__(
        self,
        law: Law,
        strain: Expr,
        dx: Any,
        cells: NDArray[np.int32],
        quadrature: Quadrature,
        floor: float | None,
    ) -> None:
        self.law, self.strain, self.dx = law, strain, dx
        self._cells, self._quadrature = cells, quadrature
        domain = quadrature.mesh
        self._names = law.history(domain.topology.dim)
        self._history = quadrature.stored(max(len(self._names), 1))
        # As constants, so that other values of the law's numbers need no new compilation.
        numbers = fem.Constant(domain, np.array(split(law)[1] or [0.0]))
        response = respond(
            with_symbols(law, numbers),
            Point(
                strain=strain,
                old=Variables(zip(self._names, self._history, strict=False)),
                cell=quadrature.softening_share * cell_of(domain),
                floor=floor,
            ),
        )
        pairs = voigt_pairs(domain.topology.dim)
        size, (reported, self._outputs) = len(pairs), flattened(response.outputs)
        # By point: the new history, and then what `_committed` holds.
        state = [response.history[name] for name in self._names]
        state += [*response.stress, *(strain[pair] for pair in pairs), *reported]
        # In one pass, since they share most of their terms.
        moduli = [response.tangent[index] for index in np.ndindex(size, size)]
        plain = list(without_variables(ufl.as_vector([*state, *moduli])))
        self._plain_state, self._output_count = plain[: len(state)], len(reported)
        self.stress = stress_from_voigt(ufl.as_vector(plain[len(self._names) :][:size]))
        self._tangent = ufl.as_matrix(list(map(list, batched(plain[len(state) :], size))))
        self._points = self._history.function_space.dofmap.list[cells]
        # By cell and point: the stress, the strain and the outputs.
        self._committed = np.zeros((len(cells), len(quadrature.weights), 2 * size + len(reported)))

    def tangent(self, strain_increment: Expr) -> Expr:
        """The stress increment, a tensor. Use it for the Jacobian, never `ufl.derivative`."""
        return stress_from_voigt(self._tangent * strain_to_voigt(strain_increment))

    @cached_property
    def _state(self) -> fem.Expression:
        return _expression(ufl.as_vector(self._plain_state), self._quadrature.points)

    def _evaluate(self) -> NDArray[np.float64]:
        return self._state.eval(self._quadrature.mesh, self._cells)

    def _store(self, state: NDArray[np.float64]) -> None:
        if size := len(self._names):
            self._history.x.array.reshape(-1, size)[self._points] = state[:, :, :size]
        self._committed = state[:, :, size:]


class Materials:
    """The laws of a body with the displacement `u`, and their history. 2D is plane stress.

    `quadrature_degree` holds for the history and for `dx` alike. Each modulus of the tangent is
    at least `floor` of its secant, which keeps the matrix positive; None gives the exact tangent.
    """

    def __init__(
        self,
        u: fem.Function,
        *,
        cell_tags: mesh.MeshTags | None = None,
        quadrature_degree: int | None = None,
        floor: float | None = TANGENT_FLOOR,
    ) -> None:
        self._quadrature = Quadrature(u.function_space, quadrature_degree)
        self._mesh = domain = u.function_space.mesh
        if cell_tags is not None and cell_tags.dim != domain.topology.dim:
            raise InputError(f"cell_tags marks entities of dimension {cell_tags.dim}, not cells.")
        if floor is not None and not 0 < floor <= 1:
            raise InputError(f"floor = {floor}: expected more than 0 and at most 1, or None.")
        self._u, self._tags, self._floor = u, cell_tags, floor
        self._materials: list[Material] = []
        self.dx = self._quadrature.measure(cell_tags)

    def add(
        self,
        law: Law,
        tag: int | Sequence[int] | None = None,
        *,
        imposed_strain: Expr = None,
    ) -> Material:
        """Put a law on the cells with these tags, or on all. Where laws overlap, stresses add.

        `imposed_strain` causes no stress by itself: a tensor, or a scalar for every direction.
        """
        require_continuum_law(law, self._mesh.topology.dim)
        tags = None if tag is None else tuple(np.unique(tag).tolist())
        cells = self._cells(tags)
        covered, total = (self._mesh.comm.allreduce(len(x)) for x in (cells, self._cells(None)))
        warn(law_warnings([law], cell_shares=[covered / total], any_units=True))
        dx = self.dx if tags is None else self.dx(tags)
        strain = strain_of(self._u) - self._tensor(imposed_strain)
        self._materials.append(Material(law, strain, dx, cells, self._quadrature, self._floor))
        return self._materials[-1]

    def __iter__(self) -> Iterator[Material]:
        return iter(self._materials)

    def residual(self, v: Expr) -> ufl.Form:
        """The internal virtual work of all materials; in 2D, per unit thickness."""
        return sum(ufl.inner(m.stress, strain_of(v)) * m.dx for m in self._covering())

    def jacobian(self, du: Expr, v: Expr) -> ufl.Form:
        """The stiffness that goes with `residual`."""
        return sum(
            ufl.inner(m.tangent(strain_of(du)), strain_of(v)) * m.dx for m in self._covering()
        )

    def commit(self) -> None:
        """Accept the present displacement. No history changes until then: a step can be redone."""
        states = [material._evaluate() for material in self]
        if any(self._mesh.comm.allgather(not all(np.isfinite(s).all() for s in states))):
            raise ArithmeticError("The state is not finite, so it was not committed.")
        for material, state in zip(self, states, strict=True):
            material._store(state)

    def principal_strains(self) -> fem.Function:
        """Of each cell's mean strain, largest first."""
        expression = _expression(strain_to_voigt(strain_of(self._u)), self._quadrature.points)
        strains = expression.eval(self._mesh, self._cells(None))
        strains[:, :, self._mesh.topology.dim :] /= 2
        return fields.principal_values(self._quadrature, strains, "principal_strains")

    def principal_stresses(self, *materials: Material) -> fem.Function:
        """Of each cell's mean stress at the last commit, largest first: of all or these laws."""
        dim, points = self._mesh.topology.dim, len(self._quadrature.weights)
        stresses = np.zeros((len(self._cells(None)), points, dim * (dim + 1) // 2))
        for material in materials or self:
            stresses[material._cells] += material._committed[:, :, : stresses.shape[2]]
        return fields.principal_values(self._quadrature, stresses, "principal_stresses")

    def crack_width(self) -> fem.Function:
        """The widest crack of each cell at the last commit, in mm."""
        widths = np.zeros(len(self._cells(None)))
        for material in self:
            if place := material._outputs.get("crack_width"):
                width = material._committed[:, :, place.start - material._output_count]
                np.maximum.at(widths, material._cells, width.max(axis=1))
        return fields.per_cell(self._mesh, widths, "crack_width")

    def _cells(self, tags: tuple[int, ...] | None) -> NDArray[np.int32]:
        """This rank's own cells with these tags."""
        owned = self._mesh.topology.index_map(self._mesh.topology.dim).size_local
        if tags is None:
            return np.arange(owned, dtype=np.int32)
        if self._tags is None:
            raise InputError("A law is added by tag, but Materials was given no cell_tags.")
        known = set().union(*self._mesh.comm.allgather(set(self._tags.values.tolist())))
        if not tags or not known.issuperset(tags):
            missing = sorted(set(tags) - known)
            raise InputError(f"No cell has the tag {missing}; the tags are {sorted(known)}.")
        cells = self._tags.indices[np.isin(self._tags.values, tags)]
        return cells[cells < owned].astype(np.int32)

    def _covering(self) -> list[Material]:
        if not self._materials:
            raise InputError("There is no material yet: add a law first.")
        return self._materials

    def _tensor(self, imposed: Expr) -> Expr:
        dim = self._mesh.topology.dim
        if imposed is None:
            return ufl.zero(dim, dim)
        if not isinstance(imposed, ufl.core.expr.Expr):
            imposed = fem.Constant(self._mesh, np.asarray(imposed, dtype=float))
        if imposed.ufl_shape not in ((), (dim, dim)):
            raise InputError(
                f"imposed_strain has the shape {imposed.ufl_shape}; expected a scalar or "
                f"({dim}, {dim})."
            )
        return ufl.sym(imposed) if imposed.ufl_shape else imposed * ufl.Identity(dim)


def strain_of(displacement: Expr) -> Expr:
    return ufl.sym(ufl.grad(displacement))


def _expression(value: Expr, points: np.ndarray) -> fem.Expression:
    """Compiled into our cache, which repairs itself. Each rank takes its turn at the lock."""
    with locked_cache(f"materials {points.shape} {value.ufl_shape}") as options:
        kept_in = options | {"cffi_extra_compile_args": loop_flags()}
        return fem.Expression(value, points, MPI.COMM_SELF, jit_options=kept_in)
