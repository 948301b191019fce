"""A measured modulus, bars that harden, and a model's laws without a member."""

import pytest

import rc_fenicsx as rc
from rc_fenicsx import fiber, models
from rc_fenicsx.plugin import drive

BEAM = {"type": "beam", "b": 200, "h": 300, "d": 260, "a": 1200, "rho_l": 0.003, "fc": 40}
BEAM |= {"fy": 500, "rho_v": 0.005, "fyv": 500, "mesh_size": 60}
PRESETS = pytest.mark.parametrize("name", ["recommended", "recommended_v1", "yamaya", "kai"])


@PRESETS
def test_the_laws_are_those_that_a_member_gets(name):
    model, beam = models.get_model(name), rc.parse_member(BEAM | {"ft": 2.0, "dg": 20})
    given = model.laws(fc=40, dg=20, fy=500, ft=2.0, d=260, rho=beam.tension_steel.ratio)
    assert (given.concrete, given.steel) == (model.concrete(beam), model.steel(200_000, 500))


@pytest.mark.parametrize(
    "keys", [{"fc": -30}, {"d": 260}, {"d": 260, "rho": 1.5}, {"crack_model": "fix"}]
)
def test_unusable_keys_give_no_laws(keys):
    with pytest.raises(rc.InputError, match=list(keys)[-1]):
        models.get_model("recommended").laws(**{"fc": 30} | keys)


@pytest.mark.parametrize("name", ["recommended", "yamaya"])
@pytest.mark.parametrize("Ec", [12_000, 45_000])
def test_a_measured_modulus_holds_on_both_sides_of_zero(name, Ec):
    stress = drive(models.get_model(name).laws(fc=40, Ec=Ec).concrete, [-1e-6, 1e-6]).stress
    assert stress[:, 0, 0] == pytest.approx([-Ec / 1e6, Ec / 1e6], rel=1e-3)


def test_a_beam_hardens_until_its_bars_break():
    beam = rc.parse_member(BEAM | {"fu": 700, "eps_u": 0.02})
    result, force = rc.analyse(beam), 0.003 * 200 * 260 * 700
    moment = force * (260 - force / (2 * 0.85 * 40 * 200))
    assert (result.status, result.failure_mode) == ("ok", "flexure")
    assert result.V_fe == pytest.approx(moment / (1200 - beam.load_plate / 4) / 1e3, rel=0.1)
    assert 0.75 * result.V_fe > result.steps[-1].V
    assert not any("above the flexural" in warning for warning in result.warnings)
    assert "its own fu" in result.extra["accuracy_note"]


def test_a_fiber_section_takes_the_keys():
    bars = [fiber.Bar(y, z, 100) for y in (-65, 65) for z in (-40, 40)]
    materials = fiber.Materials(fc=30, fy=400, fu=596, Ec=20_000)
    section = fiber.Section(fiber.box_walls(b=100, h=150, t=20), bars, materials)
    assert pytest.approx(400 * 498, rel=1e-3) == section.at(strain=0.051).N
    assert (
        pytest.approx(-1e-6 * (8400 * 20_000 + 400 * 200_000), rel=0.05)
        == section.at(strain=-1e-6).N
    )


def test_the_formulas_do_not_change():
    plain, measured = (
        rc.check(rc.parse_member(BEAM | keys)).to_dict() for keys in ({}, {"Ec": 20_000, "fu": 700})
    )
    capacities = [key for key in plain if key.startswith("V_")]
    assert capacities
    assert [measured[key] for key in capacities] == [plain[key] for key in capacities]


@pytest.mark.parametrize(
    ("keys", "message"),
    [
        ({"Ec": 33}, "GPa, write 33000"),
        ({"fu": 400}, "at least fy"),
        ({"eps_u": 0.05}, "without fu"),
        ({"fu": 600, "eps_u": 7.5}, "write 0.075"),
        ({"fu": 900, "eps_u": 0.004}, "more than fu/Es"),
        ({"Ecm": 33_000}, "given as Ec"),
    ],
)
def test_slips_are_named(keys, message):
    with pytest.raises(rc.InputError, match=message):
        rc.parse_member(BEAM | keys)
