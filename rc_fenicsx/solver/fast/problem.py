"""The accelerator: our own iteration, for linear cells under held loads and then one stage."""

import sys
from typing import Any

import numpy as np

from ...base.arrays import Array, distinct
from ...evaluate.parameters import Field, split
from ...laws import Rebar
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
    Journal,
    Solution,
)
from ..balance import Balance, supported
from ..control import Control, PathControl, PushControl, force_control
from ..loading import Stage
from ..ranks import Ranks
from ..structure import Structure, loading
from .domain import Domain
from .loads import NodalLoads
from .loops import aligned_zeros
from .quasi_newton import QuasiNewton
from .regions import ActiveRegions
from .systems import System, system_for
from .team import Team


def is_plain(structure: Structure) -> bool:
    """Whether this back end can solve it."""
    *held, _ = loading(structure)
    numbers = [x for each in structure.regions for x in split(each.law)[1]]
    return (
        (structure.degree, len(structure.bars)) == (1, 0)
        and not any(isinstance(number, Field) for number in numbers)
        and all(x.imposed_strain is None or isinstance(x.law, Rebar) for x in structure.regions)
        and all(stage.steps_the_load and stage.targets == [1] for stage in held)
    )


class FastBackend(Backend):
    """Its forces are per unit thickness."""

    name = "fast"

    def __init__(self, structure: Structure, comm: Ranks, *, tensors: bool = True) -> None:
        self.comm, self._structure = comm, structure
        groups = [structure.cells(region.cells) for region in structure.regions]
        self.domain = domain = Domain(structure.mesh, comm, groups)
        self.dim, self._u = domain.dim, aligned_zeros(domain.size_with_ghosts)
        self.u = self._u[: domain.size]
        self._team = Team(domain)
        regions = ActiveRegions(domain, self._u, structure, self._team, tensors=tensors)
        self._regions = regions
        self._system: System | None = None
        self._loads = NodalLoads(structure, domain, regions.thickness)
        self._applied, self._test = aligned_zeros(domain.size), np.zeros(domain.size)
        self._control = Control(comm, self.u, np.zeros(domain.size), 0.0)
        # Newton stalls at the first peak; L-BFGS started from the floored tangent gets through.
        self._method = QuasiNewton(
            domain.loops,
            self.u,
            MEMORY[domain.dim],
            tolerance=TOLERANCE,
            collapse=COLLAPSE,
            **domain.reductions(),
            **self._supports(structure),
            applied=self._applied,
            pattern=self._control.pattern,
            settling=SETTLING * regions.second_order,
            counts_loads=not self._loads.only_held_forces,
            # A small step is lost in the tolerance on a large held force.
            least_iterations=len(loading(structure)) > 1,
        )
        self._balance = balance = Balance(structure, domain.dofs, comm)
        self._sums = np.zeros(len(balance.names))
        self._compiled_balance = domain.loops.struct(
            "Balance",
            thickness=regions.thickness,
            dof_count=len(balance.dofs),
            reaction_count=len(balance.names) - 2,
            dofs=balance.dofs.astype(np.int32),
            owners=balance.owners.astype(np.int32),
            last=np.zeros((3, domain.size)),
            sums=self._sums,
        )

    def begin(self, stage: Stage) -> None:
        self._system = self._system or system_for(self.domain, self._regions)
        self._team.start()
        method, loops = self._method, self.domain.loops
        self._applied += method.state.factor * self._control.pattern
        self._control = control = self._control_of(stage)
        self._imposing = not (stage.push or stage.forces)
        self.pushed = control.pushed.astype(np.int32)
        self._held = held = distinct(self._fixed, self.pushed)
        self._system.hold(held)
        method.struct.set(
            held=held,
            held_count=len(held),
            pushed=self.pushed,
            pushed_count=len(self.pushed),
            pattern=control.pattern,
            pattern_size=control.size,
            factor=0.0,
            load_scale=self._regions.thickness * (stage.push.sign if stage.push else 1),
            **self._system.operations(),
        )
        if isinstance(control, PathControl):
            method.struct.set(steer=loops.in_python(self._steer))
        method.forget()
        if self._imposing:
            self._regions.points.c.imposed_share = 1.0
            method.state.reference = SELF_STRESS * method.out_of_balance()

    def impose(self, target: float) -> None:
        self._control.impose(target, self.u)
        if self._imposing:
            self._regions.points.c.imposed_share = target
        self.domain.loops.lib.start_attempt(self._method.state, self._control.factor)

    def mark(self, target: float) -> float:
        if isinstance(self._control, PushControl):
            return float(np.abs(self.u[self.pushed]).max(initial=0.0))
        return abs(target) * float(np.abs(self._control.pattern).max(initial=0.0))

    def equilibrate(self, max_iterations: int, lowest_load: float) -> Attempt:
        method, state = self._method, self._method.state
        if isinstance(self._control, PathControl):
            if method.is_stale():
                method.refactorise()
            method.struct.set(test=self._test)
            self._control.constrain(self.u)
        converged = method.solve(max_iterations, lowest_load, self.stride)
        return Attempt(converged, state.load, state.error, state.iterations)

    def relax(self, max_iterations: int, lowest_load: float) -> Attempt:
        self._method.state.damping = DAMPING
        try:
            return self.equilibrate(max_iterations, lowest_load)
        finally:
            self._method.state.damping = 0.0

    def commit(self) -> Solution:
        state, cell_data = self._method.state, self._regions.commit()
        self.domain.loops.lib.add_balance(self._compiled_balance.c, state)
        self._control.factor = state.factor
        readings = self._control.readings(self.u) | self._balance.readings(self._sums)
        return Solution(self.displacement(), cell_data, readings, [])

    def displacement(self) -> Array:
        return self.domain.gather_nodes(self.u)

    def close(self) -> None:
        self._team.close()
        # That needs every rank, and after an error the others may never come.
        if not self.domain.parallel or sys.exception() is None:
            if self._system:
                self._system.close()
            del self._system, self._method

    def reactions(self) -> float:
        return float(self._method.state.reactions)

    def adopt(self, load: float, reactions: float) -> float:
        state = self._method.state
        if isinstance(self._control, PathControl):
            state.factor = load / (state.load_scale * state.pattern_size)
            state.test = self.domain.loops.ffi.NULL
        imbalance = self._method.out_of_balance()
        state.reactions = reactions
        return imbalance / max(reactions, float(state.reference), 1e-30)

    def portable(self, own: Array) -> Array:
        return self.domain.gather_nodes(own)

    def own(self, portable: Array) -> Array:
        return portable[self.domain.node_ids].ravel()

    def memory(self) -> Journal:
        """With the matrix and its secant pairs, a resumed run takes the very same iterations."""
        method, (steps, changes) = self._method, self._method.pairs()
        vectors: dict[str, Any] = {
            "matrix_displacement": [method.factorised_at],
            "steps": steps,
            "changes": changes,
        }
        return {"matrix": np.array([method.state.factorised_in, method.state.age], float)} | {
            name: np.array([self.portable(each) for each in rows]) for name, rows in vectors.items()
        }

    def recall(self, journal: Journal, attempt: int) -> None:
        method = self._method
        if attempt == journal["matrix"][0]:
            self.u[:] = self.own(journal["matrix_displacement"][0])
            method.refactorise()
        if attempt == len(journal["attempts"]) - 1:
            for step, change in zip(journal["steps"], journal["changes"], strict=True):
                method.remember(self.own(step), self.own(change))
            method.state.age = int(journal["matrix"][1])

    def _supports(self, structure: Structure) -> dict[str, Any]:
        self._fixed, contacts = supported(structure, self.domain.dofs)
        springs = np.zeros(0)
        if any(support.lifts for support in structure.supports):
            springs = CONTACT_STIFFNESS * self._regions.diagonal()[contacts]
        return {"contacts": contacts, "contact_count": len(contacts), "springs": springs}

    def _control_of(self, stage: Stage) -> Control:
        if push := stage.push:
            pushed = self.domain.dofs(self._structure.nodes(push.nodes), push.axis)
            return PushControl(self.comm, self.u, pushed.astype(np.int64), push.sign)
        weights = self._loads.weights(stage.control) if stage.control else None
        return force_control(stage, self.comm, self.u, *self._loads.pattern(stage), weights)

    def _steer(self, _nothing: Array) -> None:
        free = np.ones_like(self.u)
        free[self._held] = 0
        self._control.prepare(self.u, free, self._method.inverse_times)
        self._test[:] = self._control.test
