"""The capacity of a history with reversals."""

import numpy as np
import pytest

from rc_fenicsx import laws
from rc_fenicsx.cases.record import Record
from rc_fenicsx.plugin import Case, Push, Region, Stage, Structure, Support
from rc_fenicsx.solver.backend import Solution
from rc_fenicsx.solver.stepping import State
from rc_fenicsx.verification.exact.blocks import block

CYCLE = [(0, 0), (1, 50), (2, 80), (3, 100), (0, -10), (-3, -100), (0, 10), (3, 80), (3.2, 84)]


def result_of(curve):
    mesh = block((100, 100), (1, 1), "quadrilateral")
    structure = Structure(
        mesh=mesh,
        regions=(Region("all", laws.Elastic(30_000)),),
        supports=(Support("x0", 0),),
        stages=[Stage(push=Push("x1", 0, 1), to=[3, -3, curve[-1][0]])],
    )
    record = Record(Case(structure=structure))
    solution = Solution(np.zeros_like(mesh.points), {}, {"work": 0.0, "energy": 0.0}, [])
    for index, (x, V) in enumerate(curve):
        record.add(State(0 if index else -1, x, V * 1e3, 0.0, 1, solution))
    return record.result(None, "")


@pytest.mark.parametrize("rest", [[], [(4, 97), (5, 110)]])
def test_a_load_that_lags_after_a_cycle_is_no_failure(rest):
    result = result_of(CYCLE + rest)
    assert (result.status, result.events) == ("no_peak", [])


def test_a_load_that_stays_down_is_one():
    assert result_of([*CYCLE, (4, 82), (5, 70)]).V_fe == 100
