"""What programs do with the default model works with each of its versions."""

from dataclasses import dataclass, replace

import numpy as np
import pytest

import rc_fenicsx as rc
from rc_fenicsx import fiber, laws, models
from rc_fenicsx.members import Beam
from rc_fenicsx.models import registry
from rc_fenicsx.plugin import drive

BEAM = {"b": 200, "h": 300, "d": 260, "a": 800, "rho_l": 0.02, "fc": 30, "fy": 500}
BEAM |= {"mesh_size": 150}


@pytest.fixture
def model(monkeypatch):
    monkeypatch.setattr(registry, "_registered", {})
    return models.get_model("recommended")


def test_its_parts_are_laws(model):
    c = model.effective(model.properties(30, 16))
    assert c == model.concrete_properties(Beam(**BEAM))
    assert isinstance(model.softening(c), laws.Softening)
    assert isinstance(model.compression(c), laws.Compression)
    assert isinstance(model.crack_shear(c), laws.CrackShear)
    assert isinstance(model.steel(200_000, 500), laws.Steel)
    assert isinstance(model.concrete(Beam(**BEAM)), laws.Law)
    recorded = {"fc", "ft", "Ec", "Gf", "Gc", "eps0", "dg", "crack_model", "band"}
    assert recorded <= model.settings(Beam(**BEAM)).keys()


def test_main_bars_start_elastic_and_reach_their_yield_stress(model):
    bars = model.main_bars(Beam(**BEAM), fy=500, rho=0.02, size=25)
    assert isinstance(bars, laws.Steel)
    stress = drive(bars, np.linspace(0, 0.1, 201)).stress
    assert (stress[1], stress[-1]) == pytest.approx((200_000 * 0.0005, 500), rel=0.01)


def test_the_widest_crack_is_a_width_or_none(model):
    for keys in ({}, {"stirrups": 1.0}):
        widest = model.widest_crack(a=800, d=260, **keys)
        assert widest is None or widest > 0


def test_the_laws_without_a_member_start_with_their_modulus(model):
    given = model.laws(fc=30, d=260, rho=0.02)
    stress = drive(given.concrete, [1e-6]).stress[0, 0, 0]
    assert stress == pytest.approx(given.properties.Ec / 1e6, rel=0.01)


def test_a_replaced_softening_law_is_used_on_a_mesh_and_in_fibers(model):
    @dataclass(frozen=True)
    class Own(laws.CubicSoftening):
        pass

    mine = replace(model, softening=lambda c: Own(c.ft / 2, c.Gf))
    models.register_model("mine", mine)
    usual, halved = (rc.analyse(Beam(**BEAM, model=name)) for name in ("recommended", "mine"))
    cracking = [next(e.V for e in x.events if e.name == "first_cracking") for x in (usual, halved)]
    assert cracking[1] < 0.75 * cracking[0]
    assert halved.model == "mine" and "accuracy" not in halved.extra
    assert "Own" in repr(fiber.Materials(fc=30, fy=500, model=mine).laws(steel_ratio=0.01, band=50))


def test_a_replaced_crack_limit_and_crack_spacing_are_used(model):
    limited = replace(model, crack_limit=lambda a_over_d, stirrups: 0.001)
    assert limited.widest_crack(a=800, d=260) == pytest.approx(0.26)
    models.register_model("limited", limited)
    assert rc.analyse(Beam(**BEAM, model="limited")).settings["crack_limit"] == pytest.approx(0.26)
    spaced = replace(model, crack_spacing=lambda rho: (0.2, 0.3))
    assert spaced.concrete(Beam(**BEAM)) != model.concrete(Beam(**BEAM))


@pytest.mark.parametrize(
    "keys",
    [
        {"crack_model": "rotating", "band": "chord"},
        {"band": "volume"},
        {"crack_model": "fixed"},
        {"crack_model": "fixed", "shear_retention": 0.1},
        {"crack_model": "discontinuous", "delta_theta": 20, "shear_retention": 0.1},
    ],
    ids=str,
)
def test_the_keys_of_the_crack_are_taken(model, keys):
    beam = Beam(**BEAM, **keys)
    rc.check(beam)
    assert (model.settings(beam) | {"shear_retention": 0.1}).items() >= keys.items()
    stress = drive(model.concrete(beam), np.linspace(0, 0.002, 41)).stress[:, 0, 0]
    assert 0 <= stress[-1] < stress.max() < 0.2 * beam.fc
    if "shear_retention" in keys:
        other = beam.model_copy(update={"shear_retention": 0.2})
        assert model.concrete(other) != model.concrete(beam)


def test_a_beam_with_fixed_cracks_is_analysed():
    result = rc.analyse(Beam(**BEAM, crack_model="fixed", shear_retention=0.1), step_scale=2)
    assert (result.V_fe or result.V_lower_bound) > 0 and result.settings["crack_model"] == "fixed"
