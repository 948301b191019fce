"""Elastic blocks on stock DOLFINx, against the theory of bars and beams."""

from dataclasses import replace

import numpy as np
import pytest

from rc_fenicsx import InputError, laws
from rc_fenicsx.cases.checks import check_case
from rc_fenicsx.plugin import (
    Case,
    Displacement,
    Field,
    Force,
    Gauge,
    Pressure,
    Push,
    Region,
    Stage,
    Structure,
    Support,
    Weight,
    run_case,
)
from rc_fenicsx.verification.exact.blocks import block
from rc_fenicsx.verification.exact.structures import common

E, L, H, B = 30_000.0, 1000.0, 100.0, 80.0
ELASTIC = laws.Elastic(E, 0.0)
MESH = block((L, H), (10, 2), "quadrilateral")
LEFT = np.flatnonzero(MESH.points[MESH.cells, 0].mean(axis=1) < L / 2)
RIGHT = np.setdiff1d(np.arange(len(MESH.cells)), LEFT)
TIE = Structure(
    mesh=MESH,
    thickness=B,
    regions=(Region("all", ELASTIC),),
    supports=(Support("x0", 0), Support("x0", 1)),
    stages=[Stage(push=Push("x1", 0, 1), to=0.1)],
)


def run(**changes):
    gauges = [Gauge(name, Displacement("x1", axis)) for axis, name in enumerate("uv")]
    return run_case(Case(structure=replace(TIE, **changes), gauges=gauges), solver="dolfinx")


def test_regions_of_two_thicknesses_act_in_series():
    result = run(regions=(Region(LEFT, ELASTIC), Region(RIGHT, ELASTIC, thickness=B / 4)))
    force = 0.1 * E * H / (L / 2 / B + L / 2 / (B / 4))
    assert pytest.approx(force / 1e3) == result.steps[-1].V
    stress = result.fields.snapshots[-1].cell_data["stress"][:, 0]
    assert stress[LEFT] == pytest.approx(force / (B * H))
    assert stress[RIGHT] == pytest.approx(4 * force / (B * H))


@pytest.mark.parametrize("values", [lambda x: E * (1 + (x[:, 0] > L / 2)), "array"])
def test_a_field_gives_each_cell_its_own_modulus(values):
    if values == "array":
        values = np.where(np.isin(np.arange(len(MESH.cells)), LEFT), E, 2 * E)
    result = run(regions=(Region("all", laws.Elastic(Field(values), 0.0)),))
    assert result.extra["solver"] == "dolfinx"
    assert pytest.approx(0.1 * E * B * H / (0.75 * L) / 1e3) == result.steps[-1].V


def test_shrinkage_is_free_or_else_pulls_on_the_supports():
    regions = (Region("all", ELASTIC, imposed_strain=np.diag([-3e-4, 0])),)
    free = run(regions=regions, stages=[]).steps[-1].extra
    assert free["u"] == pytest.approx(-3e-4 * L)
    held = run(regions=regions, stages=[], supports=(*TIE.supports, Support("x1", 0)))
    assert held.steps[-1].extra["reaction_x1_x"] == pytest.approx(3e-4 * E * B * H / 1e3)


def test_quadratic_cells_bend_a_cantilever_under_its_weight_and_then_a_pressure():
    loads = [Weight("all", 1), Pressure("y1", 0.01)]
    result = run(degree=2, stages=[Stage(forces=[load], to=1) for load in loads])
    for step, q in ((result.steps[0], 25e-6 * B * H), (result.steps[-1], (25e-6 * H + 0.01) * B)):
        tip = q * L**4 / (8 * E * B * H**3 / 12) + q * L**2 / (2 * 5 / 12 * E * B * H)
        assert step.extra["v"] == pytest.approx(-tip, rel=0.002)
        assert step.extra["reaction_x0_y"] == pytest.approx(q * L / 1e3, rel=1e-3)


def test_a_pressure_acts_on_the_faces_of_a_solid():
    solid = block((L, H, B), (3, 1, 1), "tetrahedron")
    supports = tuple(Support("x0", axis) for axis in range(3))
    stages = [Stage(forces=[Pressure("x1", 3)], to=1)]
    step = run(mesh=solid, thickness=1, supports=supports, stages=stages).steps[-1]
    assert (step.V, step.extra["u"]) == pytest.approx((3 * B * H / 1e3, -3 * L / E))


def test_forces_go_through_their_factors_in_turn_and_leave_no_work():
    result = run(stages=[Stage(forces=[Force("x1", 0, 8e3)], to=[2, -1, 0])])
    loads = [step.V for step in result.steps]
    assert (max(loads), min(loads), loads[-1]) == pytest.approx((16, -8, 0), abs=1e-9)
    works = [step.extra["work"] for step in result.steps]
    assert (max(works), works[-1]) == pytest.approx((16e3**2 * L / (2e3 * E * B * H), 0), abs=5e-4)
    assert result.V_fe is None


def test_a_control_sets_the_factor_of_a_pattern():
    middle = np.flatnonzero(MESH.points[:, 0] == L / 2)
    pattern = [Force("x1", 0, 1e3), Force(middle, 0, 3e3)]
    stage = Stage(forces=pattern, control=Displacement("x1", 0, relative_to=middle), to=0.01)
    step = run(stages=[stage]).steps[-1]
    factor = 0.01 * E * B * H / (L / 2) / 1e3
    assert (step.extra["load_factor"], step.V) == pytest.approx((factor, 4 * factor))


def test_a_pushed_node_stays_where_it_is_in_the_next_stage():
    stages = [*TIE.stages, Stage(forces=[Force("y1", 1, -10.0)], to=1)]
    assert run(stages=stages).steps[-1].extra["u"] == pytest.approx(0.1)


@pytest.mark.parametrize(
    ("changes", "words"),
    [
        ({"stages": []}, "has no load"),
        ({"stages": [Stage(to=1)]}, "neither forces nor a push"),
        ({"stages": [Stage(push=Push("x1", 0)), Stage(push=Push("x1", 1))]}, "Only the last"),
        ({"stages": [Stage(push=Push("x1", 0), to=[1, np.nan])]}, "expected a number"),
        ({"stages": [Stage(forces=[Force("x1", 0, 0.0)])]}, "no force"),
        ({"stages": [Stage(forces=[Force("x0", 0, 5.0)])]}, "do not change its control"),
        ({"forces": (Weight("all", 1, 25),)}, "kN/m³"),
        ({"forces": (Pressure([0], 1.0),)}, "spans no face"),
        ({"degree": 3}, "expected 1 or 2"),
        ({"thickness": Field([1.0, 2.0])}, "one value for each"),
        ({"regions": (Region("all", ELASTIC, imposed_strain=-0.3),)}, "such as -3e-4"),
    ],
)
def test_what_cannot_be_meant_is_refused(changes, words):
    with pytest.raises(InputError, match=words):
        run(**changes)


def test_cells_and_laws_that_lock_draw_a_warning():
    concrete = common.concrete(Gf=0.1)

    def locks(law, cell_type, degree, whole_curve=False):
        mesh = block((L, H), (4, 1), cell_type)
        structure = replace(TIE, mesh=mesh, regions=(Region("all", law),), degree=degree)
        warnings = check_case(Case(structure=structure, whole_curve=whole_curve))
        return any(" lock" in warning for warning in warnings)

    assert locks(laws.RotatingCrack(concrete), "triangle", 1)
    assert not locks(laws.RotatingCrack(concrete), "triangle", 2)
    assert locks(laws.RotatingCrack(concrete), "quadrilateral", 2, whole_curve=True)
    assert not locks(laws.IsotropicDamage(concrete), "quadrilateral", 2, whole_curve=True)
