import pytest

import rc_fenicsx as rc
from rc_fenicsx.kinds.column.axial import formula_factors
from rc_fenicsx.members import Column
from rc_fenicsx.report.figures import member_drawing, result_figures
from rc_fenicsx.report.summary import summarise
from rc_fenicsx.verification.specimens.columns import bridge_column

HOOPS = {"rho_v": 0.005, "fyv": 400}


def column(**keys):
    plain = {"b": 400, "h": 400, "d": 350, "length": 2000, "fc": 30, "fy": 400}
    return Column(**plain | {"model": "yamaya", "mesh_size": 80} | keys)


def flexure(member):
    return rc.check(member).entries["flexure"].nominal


@pytest.fixture(scope="module")
def pulled():
    return rc.analyse(column(rho_l=0.012, N=400, **HOOPS))


def test_a_hooped_column_yields_at_its_flexural_capacity_and_loses_what_flexure_loses(pulled):
    assert pulled.failure_mode == "flexure"
    yielding = next(event.V for event in pulled.events if event.name == "bars_yield")
    assert yielding == pytest.approx(flexure(pulled.member), rel=0.05)
    factor = flexure(pulled.member) / flexure(column(rho_l=0.012, **HOOPS))
    assert pulled.extra["axial_factor"] == pytest.approx(factor, abs=0.05)
    assert pulled.extra["V_fe_without_N"] * pulled.extra["axial_factor"] == pytest.approx(
        pulled.V_fe
    )


def test_what_coarse_cells_add_to_a_hinge_is_warned_of(pulled):
    assert any("above the flexural capacity" in warning for warning in pulled.warnings)


def test_the_report_sets_the_loss_beside_the_formulas(pulled):
    facts = dict(summarise(pulled).facts)
    assert facts["Axial factor, FE"].startswith(f"{pulled.extra['axial_factor']:.2f} of")
    assert all(name in facts["Axial factor, formulas"] for name in ("Tamura", "JSCE", "ACI"))
    assert {"axial_factor", "cracks_failed"} <= {f.key for f in result_figures(pulled)}


def test_a_column_close_to_cracking_starts_with_its_elastic_stiffness(pulled):
    bending = 30_000 * 400**4 / 12 + 200_000 * 2 * 0.012 * 400 * 350 * 150**2
    flexibility = 2000**3 / (3 * bending) + 2000 / (5 / 6 * 15_000 * 400**2)
    first = pulled.steps[1]
    assert 1e3 * first.V / first.deflection == pytest.approx(1 / flexibility, rel=0.05)


def test_a_crack_through_the_section_is_not_taken_for_the_failure():
    result = rc.analyse(bridge_column(0.015, tension=1.96, mesh_size=750))
    assert result.V_fe > 0.5 * result.check.entries["tamura"].nominal


def test_bars_cut_off_too_low_move_the_hinge_up():
    member = column(rho_l=0.012, cutoff_height=600, cutoff_fraction=0.6, **HOOPS)
    result = rc.analyse(member)
    above = flexure(column(rho_l=0.4 * 0.012, length=1400))
    assert result.V_fe == pytest.approx(above, rel=0.12)
    mesh, strains = result.fields.mesh, result.fields.peak.cell_data["yield_bars"]
    assert strains.argmax() in mesh.cell_groups["above_cutoff"]
    assert "cut-off = 600" in member_drawing(member).svg


def test_a_toe_that_crushes_before_the_bars_yield_is_named_so():
    member = column(length=2400, rho_l=0.03, N=-2400, rho_v=0.008, fyv=400)
    result = rc.analyse(member)
    assert result.fields.peak.cell_data["yield_bars"].max() < 1
    assert result.failure_mode == "flexural_crushing"
    assert result.V_fe == pytest.approx(flexure(member), rel=0.1)


def test_a_squat_column_fails_in_shear_compression():
    assert rc.analyse(column(length=500, rho_l=0.025)).failure_mode == "shear_compression"


def test_one_layer_across_the_width_gives_what_cubes_give(monkeypatch):
    member = column(length=600, rho_l=0.025)
    one_layer = rc.analyse(member)
    from rc_fenicsx.geometry import column as module

    mesh = module.mesh_column
    monkeypatch.setattr(module, "mesh_column", lambda **keys: mesh(**keys | {"size_across": None}))
    cubes = rc.analyse(member)
    assert cubes.settings["cells"] == 2 * one_layer.settings["cells"]
    assert cubes.V_fe == pytest.approx(one_layer.V_fe, rel=0.01)


def test_a_tension_that_the_bars_cannot_carry_is_named():
    result = rc.analyse(column(length=400, rho_l=0.005, N=800, mesh_size=200))
    assert result.V_fe is None
    assert "more than the 560 kN that yield the bars" in result.message


def test_the_formulas_axial_factors():
    member = column(rho_l=0.02, N=160)
    factors = formula_factors(member, [0, 160])
    assert all(at[0] == 1 for at in factors.values())
    # EN 1992-1-1, 6.2.a: 1 MPa of tension takes 0.15 MPa off.
    v = 0.18 * (1 + (200 / 350) ** 0.5) * (2 * 30) ** (1 / 3)
    assert factors["EC2:2004, beam"][1] == pytest.approx(1 - 0.15 / v)
    pushed = formula_factors(column(rho_l=0.02, N=-160), [-160])
    assert not any("Tamura" in title for title in pushed)
    assert all(at[0] > 1 for at in pushed.values())
