"""What every version of the default model must do."""

from statistics import mean

import pytest
from hypothesis import given
from hypothesis import strategies as st

from rc_fenicsx import analyse
from rc_fenicsx.formulas import Bars, beam_flexure
from rc_fenicsx.members import Beam, Slab
from rc_fenicsx.models import get_model
from rc_fenicsx.verification.specimens.beams import ELASTIC_FY, laboratory_beams, variant

BEAM = {"b": 200, "h": 400, "d": 360, "a": 1080, "fc": 35, "fy": 600, "rho_l": 0.018}
SLAB = {"h": 150, "d": 120, "fc": 30, "fy": 500, "rho_l": 0.01, "column": "circle", "c1": 200}


@pytest.fixture(scope="module")
def model():
    return get_model("recommended")


@given(fc=st.floats(5, 249), dg=st.floats(0, 200))
def test_stronger_concrete_is_stronger_stiffer_and_tougher(model, fc, dg):
    weak, strong = (model.effective(model.properties(value, dg)) for value in (fc, fc + 1))
    for key in ("fc", "ft", "Ec", "Gf", "Gc"):
        assert 0 < getattr(weak, key) < getattr(strong, key)


def test_a_measured_tensile_strength_is_treated_like_the_estimated_one(model):
    beams = Beam(**BEAM), Beam(**BEAM, ft=2.0)
    estimated, measured = (model.concrete_properties(beam).ft for beam in beams)
    assert model.settings(beams[1])["ft"] == 2.0
    assert measured == pytest.approx(2.0 * estimated / model.settings(beams[0])["ft"])


def test_halving_the_cells_of_a_slender_beam_moves_its_capacity_by_under_5_per_cent():
    """On the finer mesh rounding picks between cracks, so five twins are analysed."""
    usual = analyse(Beam(**BEAM))
    finer = BEAM | {"mesh_size": usual.settings["mesh_size"] / 2}
    twins = [Beam(**finer | {"fc": BEAM["fc"] * (1 + k * 1e-12)}) for k in range(5)]
    assert mean(analyse(twin).V_fe for twin in twins) == pytest.approx(usual.V_fe, rel=0.05)


def test_a_slender_beam_fails_in_diagonal_tension_near_niwas_load():
    result = analyse(Beam(**BEAM, loading="four_point"))
    assert (result.status, result.failure_mode) == ("ok", "diagonal_tension")
    assert result.V_fe == pytest.approx(result.to_dict()["V_niwa_slender"], rel=0.2)
    assert result.steps[-1].V < result.V_fe == max(step.V for step in result.steps)


def short(number):
    reason = "at a/d = 1.9 the model's arch is too weak, by about a quarter"
    miss = pytest.mark.xfail(strict=True, raises=AssertionError, reason=reason)
    return pytest.param(number, marks=miss)


@pytest.mark.parametrize("number", [1, short(2), 3, short(4)])
def test_a_laboratory_beam_is_within_12_per_cent(number):
    beam = laboratory_beams(model="recommended")[number - 1]
    assert analyse(beam).V_fe == pytest.approx(beam.V_test, rel=0.12)


def test_strength_keeps_rising_with_stirrups_beyond_one_megapascal():
    keys = {"model": "recommended", "mesh_size": 37.5, "fy": ELASTIC_FY, "fyv": 400}
    one, two, three = (analyse(variant(3, rho_v=s / 400, **keys)).V_fe for s in (1, 2, 3))
    assert three > 1.03 * two > 1.03**2 * one


def test_a_thin_lightly_reinforced_beam_carries_no_more_than_its_section():
    keys = {"b": 200, "h": 200, "a": 700, "fc": 30}
    beam = Beam(**keys, d=176, fy=500, rho_l=0.005, rho_v=0.005, fyv=500, loading="four_point")
    section = beam_flexure(**keys, bars=[Bars(176, beam.main_area, 500)])
    result = analyse(beam)
    assert result.failure_mode == "flexure"
    assert result.V_fe == pytest.approx(section.nominal / 1e3, rel=0.05)


def test_a_slab_with_little_steel_fails_in_bending_near_its_yield_line_load():
    result = analyse(Slab(**SLAB | {"rho_l": 0.003}, support="circle", span=1600))
    assert result.failure_mode == "flexure"
    assert result.V_fe == pytest.approx(result.to_dict()["V_flexure"], rel=0.1)
