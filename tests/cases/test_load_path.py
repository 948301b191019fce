"""When a path counts as past its peak, and when its capacity is in doubt."""

from dataclasses import replace

import numpy as np
import pytest

from rc_fenicsx import parse_member
from rc_fenicsx.cases.record import Record
from rc_fenicsx.kinds.registry import kind_of
from rc_fenicsx.models import get_model
from rc_fenicsx.results.load_path import LoadPath
from rc_fenicsx.solver.backend import Solution
from rc_fenicsx.solver.stepping import State

BEAM = {"type": "beam", "b": 200, "h": 300, "d": 250, "a": 750, "rho_l": 0.02, "fc": 30, "fy": 500}


@pytest.mark.parametrize(
    ("tail", "turned"),
    [
        ([99, 98, 97], True),
        ([96, 92, 92.2, 91.9, 92.1], True),
        ([99, 99.2, 98.9, 99.1], False),
        ([80, 84, 88, 92], False),
    ],
)
def test_a_path_has_turned_if_it_falls_steadily_or_wavers_well_below_its_peak(tail, turned):
    loads = [0, 50, 100, *tail]
    assert LoadPath(list(range(len(loads))), loads, crushed=True).has_turned() == turned
    assert not LoadPath(list(range(len(loads))), loads).has_turned()


@pytest.mark.parametrize(
    ("loads", "warned"),
    [
        ([50, 90, 130, 93, 97, 210, 20], True),
        ([50, 90, 130, 100, 110, 210, 20], False),
        ([50, 90, 130, 93, 97, 120, 20], False),
        ([50, 30, 130, 140, 150, 210, 20], False),  # the drop at first cracking
    ],
)
def test_a_capacity_beyond_a_deep_fall_has_a_warning(loads, warned):
    member = parse_member(BEAM)
    case = kind_of(member).case(member, get_model(member.model))
    record = Record(replace(case, cracking_phase=1.5, load_factor=1, failure_mode=None))
    solution = Solution(np.zeros_like(case.structure.mesh.points), {}, {"work": 0, "energy": 0}, [])
    for step, load in enumerate([0, *loads]):
        record.add(State(0 if step else -1, step, 1e3 * load, 0.0, 1, solution))
    result = record.result(member, "")
    assert result.V_fe == max(loads)
    assert ["25 % from 130 kN" in each for each in result.warnings] == [True] * warned
