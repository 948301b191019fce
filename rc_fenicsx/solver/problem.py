"""Equilibrium of a structure at one imposed displacement, by DOLFINx's NonlinearProblem."""

import math
import sys
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

import numpy as np
from dolfinx import fem, la
from dolfinx.fem import petsc
from mpi4py import MPI
from petsc4py import PETSc

from .domain import Array, Domain
from .forces import nodal_shares
from .kernels import as_packed, bind_forms
from .quasi_newton import QuasiNewton
from .regions import ActiveRegion, Overlay, merge
from .structure import Structure

# Out-of-balance forces over the largest reactions so far, both as Euclidean norms.
TOLERANCE = 1e-3

SNES_OPTIONS: dict[str, Any] = {"ksp_type": "preonly", "pc_type": "cholesky"}
# Iterations on one factorisation: together they cost about as much as it does.
MEMORY = {2: 10, 3: 30}
# Below this many unknowns PETSc's own Cholesky beats MUMPS, whose every call has a fixed cost.
SMALL_SYSTEM = {2: 12_000, 3: 1_200}
# A support that lifts is a spring this many times stiffer than the structure at its node.
CONTACT_STIFFNESS = 3.0

_NO_CONSTANTS = np.zeros(0)


@dataclass(frozen=True)
class Outcome:
    """How an attempt at equilibrium ended. `load` is the force on the pushed nodes, in N."""

    converged: bool
    load: float
    residual: float
    iterations: int


class Problem:
    """`solve` tries a displacement from the committed history; `commit` accepts it."""

    def __init__(self, structure: Structure, comm: MPI.Comm) -> None:
        self.domain = domain = Domain(structure.mesh, comm)
        self._u = fem.Function(domain.space)
        self.regions = [
            ActiveRegion(domain, self._u, region.law, structure.cells(region.cells), region.name)
            for region in structure.regions
        ]
        stress, stresses = domain.stored(domain.symbols.stress_size)
        tangent, tangents = domain.stored(domain.symbols.tangent_size)
        self._stress = Overlay(stresses, [(r.cells, r.law.stress) for r in self.regions])
        self._tangent = Overlay(tangents, [(r.cells, r.law.tangent) for r in self.regions])
        self._packed_stress, self._packed_tangent = as_packed(stresses), as_packed(tangents)
        forces, stiffness = bind_forms(domain.space, stress, tangent)
        self._nonlinear = petsc.NonlinearProblem(
            forces, self._u, J=stiffness, petsc_options_prefix="rc_", petsc_options=self._options()
        )
        snes = self._nonlinear.solver
        # Newton stalls at the first peak; L-BFGS started from the floored tangent gets through.
        self._method = QuasiNewton(domain, MEMORY[domain.dim])
        snes.setType("python")
        snes.setPythonContext(self._method)
        snes.setFunction(self._assemble_residual, self._nonlinear.b)
        snes.setJacobian(self._assemble_jacobian, self._nonlinear.A)
        snes.setConvergenceTest(self._test_convergence)
        self._tune_mumps()

        self._owned = len(domain.node_ids) * domain.dim
        self._internal = fem.Function(domain.space).x
        self._own_u, self._all_internal = self._u.x.array[: self._owned], self._internal.array
        self._thickness = structure.thickness if domain.dim == 2 else 1.0
        self._place_supports_and_loads(structure)
        self._reference, self._pushing = 0.0, True
        self._reactions = self._load = self._residual = 0.0

    @property
    def u(self) -> Array:
        """This rank's own part of the displacement; write a first guess into it."""
        return self._own_u

    def solve(
        self,
        *,
        force_share: float = 1.0,
        pushing: bool = True,
        max_iterations: int,
        hopeless: Callable[[float], bool] = lambda load: False,
    ) -> Outcome:
        """Find equilibrium from the guess in `u`, which also sets the imposed displacement.

        Without `pushing`, the pushed nodes are free. `hopeless(load)` may end the attempt early.
        """
        self._held = self._fixed_and_pushed if pushing else self._fixed
        self._reacting = np.concatenate([self._held, self._contacts])
        self._applied = force_share * self._forces
        self._max_iterations, self._hopeless = max_iterations, hopeless
        if pushing != self._pushing:
            self._pushing = pushing
            self._method.forget()
        return self._equilibrate()

    def _equilibrate(self) -> Outcome:
        # `NonlinearProblem.solve` does the same, but its copying costs as much as an iteration.
        snes, x = self._nonlinear.solver, self._nonlinear.x
        x.array_w[:] = self.u
        try:
            snes.solve(None, x)
        except PETSc.Error as error:
            raise _cause_of(error) from None
        converged = snes.getConvergedReason() > 0
        if not converged:
            self._method.forget()
        return Outcome(converged, self._load, self._residual, snes.getIterationNumber())

    def commit(self) -> tuple[Array, dict[str, Array]]:
        """Accept the last solution. Returns displacements and cell data of the whole mesh."""
        self._reference = max(self._reference, self._reactions)
        return self.displacement(), merge([region.commit() for region in self.regions])

    def displacement(self) -> Array:
        """Of every point of the whole mesh."""
        return self.domain.gather_nodes(self.u)

    def close(self) -> None:
        """Free PETSc's memory now: its callbacks hold a cycle that Python cannot collect."""
        # That needs every rank, and after an error the others may never come.
        if not self.domain.parallel or sys.exception() is None:
            del self._nonlinear

    def _options(self) -> dict[str, Any]:
        domain = self.domain
        unknowns = len(domain.tagged.points) * domain.dim
        if not domain.parallel and unknowns < SMALL_SYSTEM[domain.dim]:
            return SNES_OPTIONS | {
                "pc_factor_mat_ordering_type": "rcm" if domain.dim == 2 else "nd"
            }
        return SNES_OPTIONS | {"pc_factor_mat_solver_type": "mumps"}

    def _tune_mumps(self) -> None:
        """No pivoting and METIS's ordering nearly halve the factorisation of a graded slab."""
        A, ksp = self._nonlinear.A, self._nonlinear.solver.getKSP()
        if ksp.getPC().getFactorSolverType() == "mumps":
            A.setOption(PETSc.Mat.Option.SPD, True)
            ksp.setOperators(A)
            ksp.getPC().setFactorSetUpSolverType()
            ksp.getPC().getFactorMatrix().setMumpsIcntl(7, 5)

    def _place_supports_and_loads(self, structure: Structure) -> None:
        domain = self.domain

        def supported(lifts: bool) -> Any:
            supports = [s for s in structure.supports if s.lifts == lifts]
            dofs = [domain.dofs(structure.nodes(s.nodes), s.axis) for s in supports]
            return np.unique(np.concatenate([np.zeros(0, np.int32), *dofs]))

        self._fixed, self._contacts = supported(lifts=False), supported(lifts=True)
        self.pushed = domain.dofs(structure.nodes(structure.push.nodes), structure.push.axis)
        self._fixed_and_pushed = np.union1d(self._fixed, self.pushed)
        self.sign = structure.push.sign
        # Forces are per unit thickness, as the forms are.
        forces = np.zeros((len(domain.node_ids), domain.dim))
        for force in structure.forces:
            shares = nodal_shares(structure.mesh, structure.nodes(force.nodes))
            forces[:, force.axis] += shares[domain.node_ids] * force.total / self._thickness
        self._forces = forces.ravel()
        self.has_forces = any(force.total for force in structure.forces)
        self._springs: Array | None = None
        if any(support.lifts for support in structure.supports):
            self._assemble_stiffness(self._nonlinear.A)
            diagonal = self._nonlinear.A.getDiagonal()
            self._springs = CONTACT_STIFFNESS * diagonal.array[self._contacts]
            diagonal.destroy()

    def _move_to(self, x: PETSc.Vec) -> None:
        self._own_u[:] = x.array_r
        if self.domain.parallel:
            self._u.x.scatter_forward()

    def _assemble_residual(self, _snes: PETSc.SNES, x: PETSc.Vec, b: PETSc.Vec) -> None:
        self._move_to(x)
        self._stress.update()
        self._all_internal.fill(0)
        fem.assemble_vector(
            self._all_internal, self._nonlinear.F, _NO_CONSTANTS, self._packed_stress
        )
        if self.domain.parallel:
            self._internal.scatter_reverse(la.InsertMode.add)
        self._unbalanced = self._all_internal[: self._owned] - self._applied
        residual = b.array_w
        residual[:] = self._unbalanced
        if self._springs is not None:
            residual[self._contacts] += self._springs * np.minimum(self.u[self._contacts], 0)
        residual[self._held] = 0

    def _assemble_stiffness(self, A: PETSc.Mat) -> None:
        self._tangent.update()
        A.zeroEntries()
        petsc.assemble_matrix(A, self._nonlinear.J, coeffs=self._packed_tangent)
        A.assemble()

    def _assemble_jacobian(self, _snes: PETSc.SNES, x: PETSc.Vec, A: PETSc.Mat, _P: Any) -> None:
        self._move_to(x)
        self._assemble_stiffness(A)
        if self._springs is not None:
            diagonal = A.createVecLeft()
            touching = self.u[self._contacts] <= 0
            diagonal.array[:] = 0
            diagonal.array[self._contacts] = self._springs * np.where(touching, 1, 1e-6)
            A.setDiagonal(diagonal, PETSc.InsertMode.ADD_VALUES)
            diagonal.destroy()
        A.zeroRowsColumnsLocal(self._held, diag=1.0)

    def _pushing_force(self) -> float:
        own = self._unbalanced.take(self.pushed).sum()
        return self.sign * self._thickness * self.domain.total(own)

    def _test_convergence(self, _snes: PETSc.SNES, iteration: int, norms: Any) -> int:
        reasons, total = PETSc.SNES.ConvergedReason, self.domain.total
        reactions = self._unbalanced.take(self._reacting)
        self._reactions = math.sqrt(total(reactions @ reactions))
        self._load = self._pushing_force()
        self._residual = norms[2] / max(self._reactions, self._reference, 1e-30)
        # One iteration at least: a small step is lost in the tolerance on a large held force.
        if self._residual <= TOLERANCE and (iteration or not self.has_forces):
            return int(reasons.CONVERGED_FNORM_RELATIVE)
        if iteration >= self._max_iterations or not math.isfinite(self._residual):
            return int(reasons.DIVERGED_MAX_IT)
        settled = self._residual < 20 * TOLERANCE or iteration > 20
        if settled and self._hopeless(self._load):
            return int(reasons.DIVERGED_MAX_IT)
        return int(reasons.ITERATING)


def _cause_of(error: BaseException) -> BaseException:
    """PETSc wraps whatever a callback raises, Ctrl-C too, in an error code of its own."""
    while isinstance(error, PETSc.Error) and error.__cause__:
        error = error.__cause__
    return error
