"""Version 1 of the default model: its laws, its crack limit and what it says of its accuracy."""

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from rc_fenicsx import analyse, laws
from rc_fenicsx.analysis.accuracy import add_accuracy
from rc_fenicsx.batch.tasks import columns_of
from rc_fenicsx.laws import Site
from rc_fenicsx.members import Beam, Column, Slab
from rc_fenicsx.models import get_model
from rc_fenicsx.plugin import drive
from rc_fenicsx.results.result import Result

V1 = {"model": "recommended_v1"}
BEAM = V1 | {"b": 200, "h": 400, "d": 360, "a": 1080, "fc": 35, "fy": 600, "rho_l": 0.018}
SLAB = V1 | {"h": 150, "d": 120, "fc": 30, "fy": 500, "rho_l": 0.01, "column": "circle", "c1": 200}


@pytest.fixture(scope="module")
def model():
    return get_model("recommended_v1")


@pytest.mark.parametrize(("across", "peak"), [((0.0,), 30), ((15.0,), 38.1), ((3.0, 3.0), 42)])
def test_confinement_adds_what_kupfer_and_richart_found(across, peak):
    at = Site(modulus=30_000, band=50, confinement=across)
    path = drive(laws.ConfinedCompression(30, 50, 0.002), np.linspace(0, 0.01, 501), at=at)
    assert path.stress.max() == pytest.approx(peak, rel=2e-3)


@pytest.mark.parametrize("band", [20, 100])
def test_crushing_spends_its_fracture_energy_in_any_band(band):
    end = 0.002 + 2 * 50 / (30 * band)
    at = Site(modulus=30_000, band=band, confinement=(0.0,))
    path = drive(laws.ConfinedCompression(30, 50, 0.002), np.linspace(0.002, end, 501), at=at)
    assert band * path.stress.mean() * (end - 0.002) == pytest.approx(50, rel=0.01)


def test_compression_across_lowers_the_cracking_stress():
    at = Site(modulus=30_000, band=50, confinement=(15.0,))
    path = drive(laws.SplittingSoftening(3, 0.1, 30, 0.8), np.array([0.0, 0.01]), at=at)
    assert path.stress[0] == pytest.approx(3 * (1 - 0.8 / 2))


@pytest.mark.parametrize(("band", "smeared_over"), [(5, 20), (50, 50), (300, 100)])
def test_a_crack_is_smeared_over_its_band_within_the_spacings(band, smeared_over):
    tension, compression = laws.CubicSoftening(3, 0.1), laws.ParabolicCompression(30, 50)
    concrete = laws.Concrete(30_000, tension, compression, crack_spacing=(20, 100))
    strain = np.concatenate([[0], np.geomspace(1e-4, 1, 2000)])
    path = drive(concrete, strain, cell_size=band)
    assert smeared_over * path.work == pytest.approx(0.1, rel=0.01)


@given(a_over_d=st.floats(0.1, 20), stirrups=st.floats(0, 15))
def test_the_crack_limit_is_least_where_the_arch_ends_and_grows_with_stirrups(
    model, a_over_d, stirrups
):
    limit = model.crack_limit(a_over_d, stirrups)
    assert limit >= model.crack_limit(2.5, stirrups) > 0
    assert model.crack_limit(a_over_d, stirrups + 0.1) > limit


def test_a_slender_beam_fails_by_its_diagonal_crack_where_the_papers_model_finds_an_arch():
    beam = Beam(**BEAM, loading="four_point")
    result, paper = analyse(beam), analyse(beam.model_copy(update={"model": "yamaya"}))
    niwa = result.to_dict()["V_niwa_slender"]
    assert (result.status, result.failure_mode) == ("ok", "diagonal_tension")
    assert result.V_fe == pytest.approx(niwa, rel=0.2)
    assert result.steps[-1].V < result.V_fe == max(step.V for step in result.steps)
    assert "arch" in result.message
    assert paper.V_fe > 1.25 * niwa
    assert result.extra["accuracy"]["V_characteristic"] < result.V_fe


def test_a_beam_that_ends_at_its_crack_limit_after_a_small_fall_failed_in_diagonal_tension():
    keys = {"b": 152, "h": 305, "d": 268, "a": 804, "fc": 30, "fy": 500, "rho_l": 0.017}
    beam = Beam(**V1, **keys, loading="four_point")
    result = analyse(beam)
    assert 0.9 * result.V_fe < result.steps[-1].V
    assert result.failure_mode == "diagonal_tension"


def with_accuracy(member, mode=None):
    mode = mode or ("punching" if member.type == "slab" else "diagonal_tension")
    result = Result(member, "ok", V_fe=100.0, failure_mode=mode)
    add_accuracy(result, member)
    return result


@pytest.mark.parametrize(
    ("member", "tests"),
    [
        (Beam(**BEAM), "slender"),
        (Beam(**BEAM | {"a": 500}, rho_v=0.003, fyv=400), "deep"),
        (Slab(**SLAB, support="circle", span=1600), "slabs"),
    ],
)
def test_a_member_like_the_specimens_gets_their_scatter_and_no_warning(member, tests):
    result = with_accuracy(member)
    assert tests in result.extra["accuracy"]["tests"]
    assert result.warnings == []


@pytest.mark.parametrize(
    ("member", "cause"),
    [
        (Beam(**BEAM | {"h": 3300, "d": 3000, "a": 9000}), "d = 3000"),
        (Beam(**BEAM, rho_v=0.003, fyv=400), "ρv fyv = 1.2"),
        (Beam(**BEAM, N=50), "axial force"),
        (Beam(**BEAM, crack_model="fixed"), "crack_model"),
        (Beam(**BEAM, Gf=0.1), "its own Gf"),
        (Beam(**BEAM, mesh_size=20), "its own mesh_size"),
        (Beam(**BEAM, Es=45_000), "Es = 45000"),
        (Beam(**BEAM, method="solid"), "plane stress"),
        (Slab(**SLAB, support="two_edges", span=1600), "two edges"),
        (Column(**V1, b=400, h=400, d=360, length=1200, fc=30, fy=400, rho_l=0.01), "column"),
    ],
)
def test_a_member_unlike_the_specimens_gets_the_cause_in_place_of_a_scatter(member, cause):
    result = with_accuracy(member)
    (warning,) = result.warnings
    assert "outside the tested range" in warning and cause in warning
    assert "accuracy" not in result.to_dict() and cause in result.to_dict()["accuracy_note"]
    assert "Characteristic" not in str(result)


@pytest.mark.parametrize(
    ("keys", "kind"),
    [
        ({"a": 2.5 * BEAM["d"]}, "a/d of 2.2 to 2.6"),
        ({"a": 2.3 * BEAM["d"]}, "a/d of 2.2 to 2.6"),
        ({"h": 1200, "d": 1100, "a": 3300}, "large or wide"),
        ({"rho_v": 0.001, "fyv": 500}, "slender beams with stirrups"),
    ],
)
@pytest.mark.parametrize("mode", ["flexure", "diagonal_tension"])
def test_a_beam_that_the_model_overrates_gets_a_warning_and_no_lower_bound(keys, kind, mode):
    result = with_accuracy(Beam(**BEAM | keys), mode)
    (warning,) = result.warnings
    assert "overrates" in warning and kind in warning
    assert "accuracy" not in result.extra


@pytest.mark.parametrize(
    "member", [Beam(**BEAM), Beam(**BEAM | {"a": 500}), Slab(**SLAB, support="circle", span=1600)]
)
def test_tests_in_shear_do_not_stand_behind_a_failure_in_bending(member):
    result = with_accuracy(member, "flexure")
    assert "accuracy" not in result.extra and result.warnings == []
    assert "the model finds flexure" in columns_of(result.to_dict())["accuracy_note"]
    assert "No scatter or lower bound" in " ".join(str(result).split())


def test_a_slab_counts_no_load_beyond_its_crack_limit_but_is_traced_to_its_fall():
    result = analyse(Slab(**SLAB | {"rho_l": 0.015}, support="circle", span=600))
    top = max(step.V for step in result.steps)
    assert (result.status, result.failure_mode) == ("ok", "punching")
    assert max(result.V_fe, result.steps[-1].V) < top
    assert "not part of the capacity" in result.message


def test_another_model_claims_no_accuracy():
    assert with_accuracy(Beam(**BEAM | {"model": "yamaya"})).extra == {}


@pytest.mark.parametrize(("width", "mode"), [(1000, "punching"), (260, "one_way_shear")])
def test_a_slab_on_two_edges_is_named_after_the_crack_that_passed_the_limit(width, mode):
    keys = {"h": 100, "d": 65, "fc": 30, "fy": 1000, "rho_l": 0.02, "c1": 200, "c2": 160}
    slab = Slab(**V1, **keys, column="rectangle", support="two_edges", span=800, width=width)
    assert analyse(slab).failure_mode == mode
