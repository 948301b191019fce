"""The cost of each phase on one mesh, as a script for `measure.in_process`."""

import math
from collections.abc import Callable
from contextlib import closing
from tempfile import TemporaryDirectory
from typing import Any

from measure import Figures, Stopwatch, answer, memory_mb, task
from members import build_case
from mpi4py import MPI
from petsc4py import PETSc

import rc_fenicsx
from rc_fenicsx.cases.case import Case
from rc_fenicsx.cases.record import Record
from rc_fenicsx.solver.backend import MEMORY
from rc_fenicsx.solver.fast import factor, systems
from rc_fenicsx.solver.fast.assembled import AssembledSystem
from rc_fenicsx.solver.fast.problem import FastBackend
from rc_fenicsx.solver.loading import Stage
from rc_fenicsx.solver.stepping import PROBE, State

# One leap to this share of the limit cracks the member about as widely as its peak does.
CRACKED = 0.1
# Conjugate gradients need only be rough, as they stand in for an outdated matrix.
GAMG_TOLERANCE, GAMG_ITERATIONS = 1e-2, 200


class Timed:
    """A function, and the CPU time of each call."""

    def __init__(self, function: Callable[..., Any]) -> None:
        self._function, self.calls = function, []

    def __call__(self, *arguments: Any, **keys: Any) -> Any:
        watch = Stopwatch()
        value = self._function(*arguments, **keys)
        self.calls.append(watch.cpu)
        return value


def measure(keys: Figures, gamg: bool = False) -> Figures:
    member, mesh, build = rc_fenicsx.parse_member(keys), Timed(build_case), Timed(FastBackend)
    case = mesh(member)
    with closing(build(case.structure, MPI.COMM_SELF)) as problem:
        begin = Timed(problem.begin)
        begin(Stage(push=case.structure.push))
        if gamg:
            _use_gamg(problem)
        figures, states = _iterate(problem, case)
    report, last = Timed(_report), states[-1].solution
    report(case, member, states)
    return figures | {
        "cells": len(case.structure.mesh.cells),
        "unknowns": case.structure.mesh.points.size,
        "mesh": mesh.calls[0],
        "set_up": build.calls[0] + begin.calls[0],
        "report": report.calls[0],
        "step_mb": sum(a.nbytes for a in (last.displacement, *last.cell_data.values())) / 2**20,
    }


def _iterate(problem: FastBackend, case: Case) -> tuple[Figures, list[State]]:
    """An elastic step, then all the iterations that one matrix of the cracked member serves."""
    commit, solve = Timed(problem.commit), Timed(problem.solve)
    states = [State(-1, 0.0, 0.0, 0.0, 0, commit())]
    problem.solve(1e-3 * PROBE * case.limit, max_iterations=10)
    problem.u[:] *= CRACKED / (1e-3 * PROBE)
    problem._method.forget()
    timed = _timed_operations(problem)
    outcome = solve(CRACKED * case.limit, max_iterations=MEMORY[problem.domain.dim])
    states.append(State(0, CRACKED * case.limit, outcome.load, 0.0, outcome.iterations, commit()))
    figures = {"iteration": solve.calls[0] / outcome.iterations}
    if timed:
        spent = {name: sum(operation.calls) for name, operation in timed.items()}
        figures |= {
            "linear": (spent["substitute"] + spent["renew"]) / outcome.iterations,
            "forces": spent["forces"] / len(timed["forces"].calls),
            "stiffness": spent["factorise"] - spent["renew"],
            "rest": (solve.calls[0] - sum(spent.values()) + spent["renew"]) / outcome.iterations,
            "factor_mb": _factor_mb(problem._system.factor.ksp.getPC()),
        }
    return figures | {
        "commit": commit.calls[-1],
        "residual": outcome.residual,
        "solver_mb": memory_mb("VmHWM"),
    }, states


def _timed_operations(problem: FastBackend) -> dict[str, Timed]:
    """Those of the band solver stay within C, and are not timed apart."""
    system, loops = problem._system, problem.domain.loops
    if not isinstance(system, AssembledSystem):
        return {}
    timed = {name: Timed(getattr(system, name)) for name in system.operations()}
    problem._method.struct.set(**{name: loops.in_python(each) for name, each in timed.items()})
    system.factor.renew = timed["renew"] = Timed(system.factor.renew)
    return timed


def _factor_mb(pc: PETSc.PC) -> float:
    if pc.getType() != "cholesky":
        return 0.0
    return pc.getFactorMatrix().getMumpsInfog(22) * 1e6 / 2**20


def _report(case: Case, member: Any, states: list[State]) -> None:
    record = Record(case)
    for state in states:
        record.add(state)
    result = record.result(member, "stopped")
    case.failure_mode(result.fields)
    with TemporaryDirectory() as folder:
        result.save(folder)


def _use_gamg(problem: FastBackend) -> None:
    A, domain, part = problem._system.matrix, problem.domain, problem.domain.distributed
    problem._system.factor.ksp = ksp = PETSc.KSP().create(A.comm)
    ksp.setOperators(A)
    points = PETSc.Vec().createWithArray(
        domain.tagged.points[part.node_ids[: part.owned]], bsize=domain.dim, comm=A.comm
    )
    A.setNearNullSpace(PETSc.NullSpace().createRigidBody(points))
    ksp.setType("cg")
    ksp.setTolerances(rtol=GAMG_TOLERANCE, max_it=GAMG_ITERATIONS)
    ksp.getPC().setType("gamg")


if __name__ == "__main__":
    job = task()
    if not job["band"]:
        systems.SMALL_SYSTEM = 0
    if job["solver"] != "as chosen":
        factor.SINGLE_PRECISION = 0 if "single" in job["solver"] else math.inf
        factor.LOW_RANK = 0 if "low rank" in job["solver"] else math.inf
    measure(job["warm_up"])  # loads the kernels and the plotting library
    before = memory_mb()
    answer(measure(job["member"], gamg=job["solver"] == "GAMG") | {"before_mb": before})
