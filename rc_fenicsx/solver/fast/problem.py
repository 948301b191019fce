"""Equilibrium of a structure at one imposed displacement, by DOLFINx's NonlinearProblem."""

import math
import sys
from dataclasses import dataclass
from typing import Any

import numpy as np
from dolfinx import fem
from dolfinx.fem import petsc
from mpi4py import MPI
from petsc4py import PETSc

from ...base.arrays import Array
from ..forces import nodal_shares
from ..structure import Structure
from .domain import Domain
from .integrals import bind_forms
from .quasi_newton import QuasiNewton
from .regions import ActiveRegions
from .systems import System, assemble_stiffness, system_for

# Out-of-balance forces over the largest reactions so far, both as Euclidean norms.
TOLERANCE = 1e-3

SNES_OPTIONS = {"ksp_type": "preonly", "pc_type": "cholesky", "pc_factor_mat_solver_type": "mumps"}
# Iterations on one factorisation: together they cost about as much as it does.
MEMORY = {2: 10, 3: 30}
# A support that lifts is a spring this many times stiffer than the structure at its node.
CONTACT_STIFFNESS = 3.0


@dataclass(frozen=True)
class Attempt:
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
        self.u: Array = self._u.x.array[: domain.size]  # this rank's own; write a guess into it
        self._regions = regions = ActiveRegions(domain, self._u, structure)
        forces, stiffness = bind_forms(domain.space, regions.stress, regions.tangent)
        self._nonlinear = petsc.NonlinearProblem(
            forces, self._u, J=stiffness, petsc_options_prefix="rc_", petsc_options=SNES_OPTIONS
        )
        self._system: System | None = None
        # Newton stalls at the first peak; L-BFGS started from the floored tangent gets through.
        self._method = QuasiNewton(
            domain.loops,
            self.u,
            MEMORY[domain.dim],
            tolerance=TOLERANCE,
            **domain.reductions(),
            **self._supports(structure),
            **self._loads(structure),
        )
        self._nonlinear.solver.setType("python")
        self._nonlinear.solver.setPythonContext(self._method)
        self._pushing: bool | None = None

    def solve(
        self,
        *,
        force_share: float = 1.0,
        pushing: bool = True,
        max_iterations: int,
        lowest_load: float = -math.inf,
    ) -> Attempt:
        """Find equilibrium from the guess in `u`, which also sets the imposed displacement.

        Without `pushing`, the pushed nodes are free. An attempt that is heading for less than
        `lowest_load` may end early.
        """
        state = self._method.state
        state.force_share, state.lowest_load = force_share, lowest_load
        state.max_iterations = max_iterations
        if pushing != self._pushing:
            self._hold(pushing)
        return self._equilibrate()

    def _hold(self, pushing: bool) -> None:
        self._system = self._system or system_for(self.domain, self._regions, self._nonlinear)
        held = np.union1d(self._fixed, self.pushed) if pushing else self._fixed
        self._system.hold(held)
        self._method.struct.set(held=held, held_count=len(held), **self._system.operations())
        self._method.forget()
        self._pushing = pushing

    def _equilibrate(self) -> Attempt:
        # `NonlinearProblem.solve` does the same, but its copying costs several iterations.
        method, snes = self._method, self._nonlinear.solver
        try:
            snes.solve(None, self._nonlinear.x)
        except PETSc.Error as error:
            raise _cause_of(error) from None
        method.raise_if_interrupted()
        converged = snes.getConvergedReason() > 0
        if not converged:
            method.forget()
        state = method.state
        return Attempt(converged, state.load, state.error, state.iterations)

    def commit(self) -> tuple[Array, dict[str, Array]]:
        """Accept the last solution. Returns displacements and cell data of the whole mesh."""
        state = self._method.state
        state.reference = max(state.reference, state.reactions)
        if self.domain.parallel:
            self._u.x.scatter_forward()
        return self.displacement(), self._regions.commit()

    def displacement(self) -> Array:
        """Of every point of the whole mesh."""
        return self.domain.gather_nodes(self.u)

    def close(self) -> None:
        """Free PETSc's memory now: its callbacks hold a cycle that Python cannot collect."""
        # That needs every rank, and after an error the others may never come.
        if not self.domain.parallel or sys.exception() is None:
            self._nonlinear.solver.destroy()
            del self._nonlinear, self._system, self._method

    def _supports(self, structure: Structure) -> dict[str, Any]:
        def supported(lifts: bool) -> Any:
            supports = [s for s in structure.supports if s.lifts == lifts]
            dofs = [self.domain.dofs(structure.nodes(s.nodes), s.axis) for s in supports]
            return np.unique(np.concatenate([np.zeros(0, np.int32), *dofs]))

        self._fixed, contacts, springs = supported(lifts=False), supported(lifts=True), np.zeros(0)
        if any(support.lifts for support in structure.supports):
            diagonal = assemble_stiffness(self._regions, self._nonlinear).getDiagonal()
            springs = CONTACT_STIFFNESS * diagonal.array[contacts]
            diagonal.destroy()
        return {"contacts": contacts, "contact_count": len(contacts), "springs": springs}

    def _loads(self, structure: Structure) -> dict[str, Any]:
        domain, push = self.domain, structure.push
        self.pushed, self.sign = domain.dofs(structure.nodes(push.nodes), push.axis), push.sign
        self.has_forces = any(force.total for force in structure.forces)
        # Forces are per unit thickness, as the forms are.
        thickness = structure.thickness if domain.dim == 2 else 1.0
        self._forces = np.zeros((len(domain.node_ids), domain.dim))
        for force in structure.forces:
            shares = nodal_shares(structure.mesh, structure.nodes(force.nodes))
            self._forces[:, force.axis] += shares[domain.node_ids] * force.total / thickness
        return {
            "pushed": self.pushed,
            "pushed_count": len(self.pushed),
            "load_scale": push.sign * thickness,
            "applied": self._forces,
            # A small step is lost in the tolerance on a large held force.
            "least_iterations": int(self.has_forces),
        }


def _cause_of(error: BaseException) -> BaseException:
    """PETSc wraps whatever a callback raises, Ctrl-C too, in an error code of its own."""
    while isinstance(error, PETSc.Error) and error.__cause__:
        error = error.__cause__
    return error
