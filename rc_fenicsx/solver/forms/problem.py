"""The definition of a result: UFL forms in a NonlinearProblem, solved by PETSc's own SNES."""

import math
import sys
from collections.abc import Mapping
from itertools import count
from typing import Any

import numpy as np
from dolfinx import fem
from dolfinx.fem import petsc
from mpi4py import MPI
from petsc4py import PETSc

from ...base.arrays import Array
from ...evaluate.forms import shared_form
from ...laws.base import TANGENT_FLOOR
from .. import ranks
from ..backend import (
    COLLAPSE,
    CONTACT_STIFFNESS,
    DAMPING,
    MEMORY,
    SELF_STRESS,
    SETTLING,
    TOLERANCE,
    Attempt,
    Backend,
    Solution,
)
from ..balance import Balance, supported
from ..control import Control, PushControl, force_control
from ..loading import Stage
from ..structure import Structure, embedded_bars
from .bars import Bars, slip_count
from .loads import Loads
from .numbering import Numbering
from .options import PREFIX, PetscOptions, defaults
from .regions import Regions
from .residual import Residual

_REASON = PETSc.SNES.ConvergedReason


class FormsBackend(Backend):
    """The SNES's unknown is the change from the stepper's guess, plus where it last ended.

    So no step changes a held unknown, which PETSc's `qn` would remember and repeat.
    """

    name = "dolfinx"
    comm: MPI.Comm
    _held: np.ndarray
    _x: PETSc.Vec
    _error: float
    _load: float
    _moving: bool

    def __init__(
        self,
        structure: Structure,
        comm: MPI.Comm,
        *,
        petsc_options: Mapping[str, Any],
        exact_tangent: bool = False,
        tensors: bool = True,
    ) -> None:
        self.comm, self._structure, self._tensors = comm, structure, tensors
        lines, floor = embedded_bars(structure), None if exact_tangent else TANGENT_FLOOR
        self._numbering = n = Numbering(structure.mesh, structure.degree, slip_count(lines), comm)
        u = fem.Function(n.space)
        self._regions = Regions(structure, n, u, floor)
        self._bars = Bars(lines, n, structure, floor) if lines else None
        self._loads = Loads(structure, n, self._regions.thickness, self._bars)
        F, J = (shared_form(form, comm) for form in self._regions.forms())
        self._problem = petsc.NonlinearProblem(F, u, J=J, petsc_options_prefix=PREFIX)
        self._forces = Residual(F, u)

        self.u, self._applied, self._internal = np.zeros((3, n.own.stop - n.own.start))
        self._control = Control(comm, self.u, self._applied.copy(), 0.0)
        self._balance = Balance(structure, n.own_dofs, comm)
        self._reference = self._reactions = 0.0
        self.dim, self._imposing, self._memory = n.dim, False, MEMORY[n.dim]
        self._support()
        ours = defaults(
            size=n.size, ranks=comm.size, memory=self._memory, exact_tangent=exact_tangent
        )
        self._options = PetscOptions(ours, petsc_options)
        self._connect()
        self._options.apply(self._problem.solver)

    def begin(self, stage: Stage) -> None:
        numbering, structure, ended = self._numbering, self._structure, self._control
        self._applied += ended.factor * ended.pattern
        self._imposing = not (stage.push or stage.forces)
        if push := stage.push:
            pushed = numbering.own_dofs(structure.nodes(push.nodes), push.axis)
            self._control = PushControl(self.comm, self.u, pushed, push.sign)
        else:
            pattern, size = self._loads.pattern(stage.forces)
            given = self.comm, self.u, pattern[numbering.own], size
            weights = self._loads.weights(stage.control)[numbering.own] if stage.control else None
            self._control = force_control(stage, *given, weights)
        self._held = np.union1d(self._held, self._control.pushed).astype(np.int32)
        self._age = self._memory
        if self._imposing:
            self._regions.imposed_share.value = 1.0
            self._evaluate()
            self._reference = SELF_STRESS * self._norm(self._internal)

    def impose(self, target: float) -> None:
        self._control.impose(target, self.u)
        if self._imposing:
            self._regions.imposed_share.value = target

    def equilibrate(self, max_iterations: int, lowest_load: float) -> Attempt:
        snes, self._limits = self._problem.solver, (max_iterations, lowest_load)
        try:
            self._control.prepare(self.u, self._free(), self._substitute)
            self._guess, self._origin = self.u.copy(), self._x.array_r.copy()
            self._evaluated_at: bytes | None = None
            self._moving = True
            snes.solve(None, self._x)
        except PETSc.Error as error:
            raise self._options.explain(error) from None
        converged, iterations = snes.getConvergedReason() > 0, snes.getIterationNumber()
        if converged:
            self._move_to(self._x)
        # A type of SNES that has no test, such as ksponly, calls anything converged.
        converged = converged and self._error <= TOLERANCE
        # `qn` pairs its last step with the next change of load, and then seems to have settled.
        if not converged or self._structure.second_order:
            snes.reset()
            self._connect()
        return Attempt(converged, self._load, self._error, iterations)

    def relax(self, max_iterations: int, lowest_load: float) -> Attempt:
        self._limits, self._moving, free = (max_iterations, lowest_load), True, self._free()
        for iterations in count():
            if self._age >= self._memory:
                self._control.prepare(self.u, free, self._substitute)
            self._evaluate()
            if (reason := self._verdict(iterations)) != _REASON.ITERATING:
                break
            direction = self._substitute(self._residual)
            self.u -= min(DAMPING, self._furthest(direction)) * direction
            self._age += 1
        if reason < 0:
            self._age = self._memory
        return Attempt(reason > 0, self._load, self._error, iterations)

    def commit(self) -> Solution:
        self._reference, control = max(self._reference, self._reactions), self._control
        applied = self._applied + control.factor * control.pattern
        cell_data = self._regions.commit(tensors=self._tensors)
        self._forces.repack()
        readings = control.readings(self.u)
        readings |= self._balance.add(self.u, self._internal, applied, self._held)
        bars = self._bars.commit(cell_data) if self._bars else []
        return Solution(self.displacement(), cell_data, readings, bars)

    def displacement(self) -> Array:
        return self._numbering.at_points(self._numbering.whole(self.u))

    def warnings(self) -> list[str]:
        return self._options.warnings()

    def close(self) -> None:
        self._options.close()
        # This needs every rank, and after an error the others may never come.
        if self.comm.size == 1 or sys.exception() is None:
            for each in (self._problem.solver, self._x, self._b, self._A):
                each.destroy()
            if self._bars:
                self._bars.close()
            del self._problem

    def reactions(self) -> float:
        return self._reactions

    def adopt(self, load: float, reactions: float) -> float:
        self._control.adopt(load)
        self._evaluate()
        self._reactions = reactions
        return self._norm(self._residual) / max(reactions, self._reference, 1e-30)

    def portable(self, own: Array) -> Array:
        return self._numbering.whole(own)[self._numbering.portable_order()]

    def own(self, portable: Array) -> Array:
        return portable[self._numbering.portable_order().argsort()][self._numbering.own]

    def _free(self) -> Array:
        free = np.ones_like(self.u)
        free[self._held] = 0
        return free

    def _support(self) -> None:
        numbering = self._numbering
        self._held, self._contacts = supported(self._structure, numbering.own_dofs)
        if self._bars and numbering.is_last:
            self._held = np.union1d(self._held, self._bars.anchors() - numbering.own.start)
        self._springs = np.zeros(len(self._contacts))
        self._evaluate()
        self._A = self._stiffness()
        self._A.setOption(PETSc.Mat.Option.KEEP_NONZERO_PATTERN, True)
        self._x, self._b = self._A.createVecs()
        self._springs = CONTACT_STIFFNESS * self._A.getDiagonal(self._b).array_r[self._contacts]

    def _connect(self) -> None:
        """DOLFINx's own callbacks know nothing of nodal loads, lifting supports and bars."""
        snes, self._age = self._problem.solver, self._memory
        self._x.zeroEntries()
        snes.setFunction(self._on_residual, self._b)
        snes.setJacobian(self._on_jacobian, self._A)
        snes.setConvergenceTest(self._on_test)
        snes.setLineSearchPreCheck(self._on_direction)

    def _evaluate(self) -> None:
        """The forces at `u`."""
        own, control, contacts = self._numbering.own_displacements, self._control, self._contacts
        self._internal[:own], self._internal[own:] = self._forces.assemble(self.u[:own]), 0
        if self._bars:
            self._internal += self._bars.forces(self.u, float(self._regions.imposed_share.value))

        self._residual = residual = self._internal - self._applied
        pressed = self._springs * np.minimum(self.u[contacts], 0)
        residual[contacts] += pressed
        control.balance(residual)
        applied = self._applied
        if control.factor:
            residual -= (raised := control.factor * control.pattern)
            applied = applied + raised
        self._load = control.load(residual)
        loads = self._norm(applied)  # loads that balance each other have no reactions
        self._reactions = max(self._norm(np.concatenate([residual[self._held], pressed])), loads)
        residual[self._held] = 0
        self._error = self._norm(residual) / max(self._reactions, self._reference, 1e-30)

    def _stiffness(self) -> PETSc.Mat:
        """At the last `_evaluate`: the problem's own matrix or, with bars, a new one."""
        A = self._problem.A
        A.zeroEntries()
        petsc.assemble_matrix(A, self._problem.J)
        A.assemble()
        if not self._bars:
            return A
        starts, columns, values = A.getValuesCSR()
        rows = np.pad(starts, (0, len(self.u) + 1 - len(starts)), "edge"), columns, values
        size = len(self.u), self._numbering.size
        total = PETSc.Mat().createAIJ((size, size), csr=rows, comm=self.comm)
        total.axpy(1.0, of_bars := self._bars.stiffness())
        of_bars.destroy()
        return total

    def _assemble(self) -> None:
        A, self._age = self._A, 0
        if (fresh := self._stiffness()) is not A:
            fresh.copy(A, PETSc.Mat.Structure.SAME_NONZERO_PATTERN)
            fresh.destroy()
        if any(support.lifts for support in self._structure.supports):
            springs = self._x.duplicate()
            touching = np.where(self.u[self._contacts] <= 0, 1, 1e-6)
            springs.array_w[:] = np.bincount(self._contacts, self._springs * touching, len(self.u))
            A.setDiagonal(springs, PETSc.InsertMode.ADD_VALUES)
            springs.destroy()
        A.zeroRowsColumns((self._held + self._numbering.own.start).astype(PETSc.IntType), 1.0)

    def _substitute(self, forces: Array) -> Array:
        if self._age >= self._memory:
            self._evaluate()
            self._assemble()
        ksp, answer = self._problem.solver.getKSP(), self._x.duplicate()
        ksp.setOperators(self._A)
        self._b.array_w[:] = forces
        ksp.solve(self._b, answer)
        displacement = answer.array_r.copy()
        answer.destroy()
        return displacement

    def _move_to(self, x: PETSc.Vec) -> None:
        """A line search asks for its last point twice."""
        point = x.array_r
        same = (key := point.tobytes()) == self._evaluated_at
        if not (self.comm.allreduce(same, MPI.LAND) if self.comm.size > 1 else same):
            self._evaluated_at = key
            np.add(self._guess, point - self._origin, out=self.u)
            self.u[self._held] = self._guess[self._held]
            self._control.constrain(self.u)
            self._evaluate()

    def _on_residual(self, _snes: PETSc.SNES, x: PETSc.Vec, b: PETSc.Vec) -> None:
        self._move_to(x)
        b.array_w[:] = self._residual

    def _on_jacobian(self, snes: PETSc.SNES, x: PETSc.Vec, *_matrices: PETSc.Mat) -> None:
        """`qn` asks at the start of each solve, when the last factor still serves."""
        if snes.getType() != "qn" or snes.getIterationNumber() or self._age >= self._memory:
            self._move_to(x)
            self._assemble()

    def _on_test(self, snes: PETSc.SNES, iterations: int, _norms: Any) -> int:
        self._move_to(snes.getSolution())
        self._age += iterations > 0
        return self._verdict(iterations)

    def _verdict(self, iterations: int) -> int:
        (most, lowest), error = self._limits, self._error
        # A small step is lost in the tolerance on a large held force.
        begun = iterations or self._norm(self._applied) + self._imposed == 0
        settling = self._structure.second_order and self._moving and iterations < SETTLING
        if error <= TOLERANCE and begun and not settling:
            return int(_REASON.CONVERGED_FNORM_RELATIVE)
        collapses = iterations > 2 and self._load < COLLAPSE * lowest
        settled = error < 20 * TOLERANCE or iterations > 20
        falls_short = (settled or collapses) and self._load < lowest
        hopeless = iterations >= most or not math.isfinite(error) or falls_short
        return int(_REASON.DIVERGED_MAX_IT if hopeless else _REASON.ITERATING)

    def _on_direction(self, _x: PETSc.Vec, direction: PETSc.Vec) -> bool:
        if too_far := (furthest := self._furthest(direction.array_r)) < 1:
            direction.scale(furthest)
        return too_far

    def _furthest(self, direction: Array) -> float:
        """The share of a step that may be taken: a softening branch could lead to infinity."""
        largest = np.abs([self.u, direction]).max(axis=1, initial=0)
        if self.comm.size > 1:
            self.comm.Allreduce(MPI.IN_PLACE, largest, MPI.MAX)
        self._moving = largest[1] > TOLERANCE * largest[0]
        return float(self.stride.reach * largest[0] / largest[1]) if largest.all() else math.inf

    @property
    def _imposed(self) -> float:
        return float(self._regions.imposed_share.value)

    def _norm(self, values: Array) -> float:
        return math.sqrt(ranks.total(self.comm, values @ values))
