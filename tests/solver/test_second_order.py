"""Equilibrium in the deflected shape, against the beam-column of Timoshenko and Gere."""

import math
from dataclasses import replace

import pytest

import rc_fenicsx as rc
from rc_fenicsx import laws
from rc_fenicsx.kinds.column.case import build_case
from rc_fenicsx.models import get_model
from rc_fenicsx.plugin import (
    Bar,
    Case,
    Displacement,
    Force,
    Gauge,
    Push,
    Region,
    Stage,
    Structure,
    Support,
    run_case,
)
from rc_fenicsx.verification.exact.blocks import block

E, L, H = 30_000.0, 3000.0, 100.0
EULER = math.pi**2 * E * H**4 / 12 / (2 * L) ** 2
SWAY = Stage(push=Push("x1", 1, 1), to=10)


def cantilever(dim=2, **changes):
    """Of square section. Its cells are short, because long linear ones are too stiff."""
    mesh = block((L, H, H)[:dim], (300, 1, 1)[:dim], "quadrilateral" if dim == 2 else "hexahedron")
    return Structure(
        mesh=mesh,
        thickness=H if dim == 2 else 1,
        regions=(Region("all", laws.Elastic(E, 0.0)),),
        supports=tuple(Support("x0", axis) for axis in range(dim)),
        **{"second_order": True} | changes,
    )


def run(structure, solver="auto", **options):
    gauges = [Gauge(name, Displacement("x1", axis)) for axis, name in enumerate("uv")]
    return run_case(Case(structure=structure, gauges=gauges), solver=solver, **options)


def amplification(step):
    return step.extra["v"] / (1e3 * step.V * L**3 / (E * H**4 / 4))


@pytest.mark.parametrize(
    ("dim", "solver", "stage"),
    [
        (2, "auto", SWAY),
        (2, "dolfinx", SWAY),
        (3, "auto", SWAY),
        # A force that is far smaller than the tolerance on the axial one.
        (2, "auto", Stage(forces=[Force("x1", 1, 10.0)], to=1)),
        (2, "dolfinx", Stage(forces=[Force("x1", 1, 10.0)], to=1)),
    ],
)
def test_an_axial_force_amplifies_the_sway(dim, solver, stage):
    u = math.pi / 2 * math.sqrt(0.5)
    column = cantilever(dim, forces=(Force("x1", 0, -0.5 * EULER),), stages=[stage])
    found = amplification(run(column, solver, step_scale=4).steps[-1])
    assert found == pytest.approx(3 * (math.tan(u) - u) / u**3, rel=0.015)


def test_a_raised_force_approaches_that_of_euler():
    loads = [Force("x1", 0, -EULER), Force("x1", 1, EULER / 5000)]
    result = run(cantilever(stages=[Stage(forces=loads, control=Displacement("x1", 1), to=200)]))
    assert result.steps[-1].extra["load_factor"] == pytest.approx(1, rel=0.01)


@pytest.mark.parametrize("solver", ["auto", "dolfinx"])
@pytest.mark.parametrize("share", [1.05, 1.052, 1.5, 5])
def test_a_held_force_above_that_of_euler_leaves_no_capacity(share, solver):
    column = cantilever(forces=(Force("x1", 0, -share * EULER),), push=SWAY.push)
    result = run(column, solver, step_scale=4)
    assert (result.status, result.V_fe) == ("not_converged", None)
    assert "buckles" in result.message


def test_the_tolerance_gives_no_capacity_just_above_eulers_load():
    """Rounding decides whether, and how far, each of these swings aside."""
    for per_mille in range(1013, 1063, 5):
        column = cantilever(forces=(Force("x1", 0, -per_mille / 1e3 * EULER),), push=SWAY.push)
        assert run(column, step_scale=4).V_fe is None


def test_a_straight_member_draws_a_warning():
    result = run(cantilever(stages=[Stage(push=Push("x1", 0), to=0.1)]))
    assert any("centric load" in warning for warning in result.warnings)


def test_a_bonded_tendon_does_not_buckle_its_member():
    steel = laws.ElasticPlasticSteel(200_000.0, 1600.0)
    tendon = Bar([(0, H / 2), (L, H / 2)], 50, steel, prestress=0.8 * EULER / 50)
    step = run(cantilever(bars=[tendon], stages=[SWAY]), step_scale=4).steps[-1]
    assert amplification(step) == pytest.approx(1, rel=0.01)


def test_a_cracked_column_keeps_its_moment_at_the_base():
    keys = {"type": "column", "b": 300, "h": 300, "d": 260, "length": 2400, "N": -700, "fc": 30}
    keys |= {"rho_l": 0.012, "fy": 500, "rho_v": 0.006, "fyv": 400, "mesh_size": 75}
    case = build_case(rc.parse_member(keys), get_model("recommended"))
    first = run_case(case)
    second = run_case(replace(case, structure=replace(case.structure, second_order=True)))
    moment = max(step.V * 2400 + 700 * step.deflection for step in second.steps)
    assert moment == pytest.approx(first.V_fe * 2400, rel=0.02)
    assert second.V_fe < 0.92 * first.V_fe


def test_a_checkpoint_of_first_order_is_refused(tmp_path):
    run(cantilever(stages=[SWAY], second_order=False), checkpoint=tmp_path / "a.npz")
    with pytest.raises(rc.InputError, match="belongs to"):
        run(cantilever(stages=[SWAY]), checkpoint=tmp_path / "a.npz")
