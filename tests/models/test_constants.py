"""A model's named constants, and the hash that ties a calibration to it."""

from dataclasses import replace

import pytest

from rc_fenicsx import InputError, laws
from rc_fenicsx.models import Constant, Model, get_model, load_plugin, registry
from rc_fenicsx.models.digest import model_hash
from rc_fenicsx.models.model import calibration_of

PLUGIN = '''
from dataclasses import replace
import ufl
from rc_fenicsx import laws
from rc_fenicsx.models import get_model, register_model

POWER, UNUSED, w = 2, 5, 7

def falling(x):
    return ufl.max_value(1 - x, 0) ** POWER

class Mine(laws.Softening):
    """A parabola."""

    def stress(self, w, at):
        return self.ft * falling(self.ft * w / (3 * self.Gf))

def build(share):
    return dict(softening=lambda c: Mine(share * c.ft, c.Gf), steel=lambda E, f: STEEL(E, f))

STEEL = laws.ElasticPlasticSteel
register_model("mine", replace(get_model("yamaya"), **build(0.8), beam_rows=8))
'''


def linear(c):
    return laws.LinearSoftening(c.ft, c.Gf)


def named():
    def build(*, rows, zone):
        return replace(get_model("yamaya"), slab_overhang=rows, tension_zone=zone)

    return Model.from_constants(build, rows=Constant(1, 0.5, 2), zone=Constant(0.5, 0.1, 1))


def test_a_model_is_built_anew_from_some_values_and_keeps_the_others():
    model = named().with_constants(rows=2).with_constants(zone=0.25)
    assert (model.slab_overhang, model.tension_zone) == (2, 0.25)
    assert model.constants == {"rows": Constant(2, 0.5, 2), "zone": Constant(0.25, 0.1, 1)}


@pytest.mark.parametrize("name", ["recommended", "yamaya"])
def test_what_was_replaced_survives_the_plain_factors(name):
    mine = replace(get_model(name), softening=linear)
    assert list(mine.constants) == ["ft_factor", "Gf_factor", "fc_factor", "Gc_factor"]
    assert calibration_of(mine) == (None, None)
    scaled = mine.with_constants(ft_factor=1.4, Gc_factor=3).with_constants(ft_factor=0.5)
    usual = mine.laws(fc=30).properties
    assert scaled.softening is linear
    assert scaled.laws(fc=30).properties == replace(usual, ft=usual.ft / 2, Gc=3 * usual.Gc)


@pytest.mark.parametrize(
    ("call", "cause"),
    [
        (lambda: Constant(0, 0, 1), "0 < low"),
        (lambda: Constant(3, 1, 2), "value ≤ high"),
        (lambda: Model.from_constants(dict, x=1.0), "expected Constant"),
        (lambda: Model.from_constants(dict, x=Constant(1, 1, 2)), "not a Model"),
        (lambda: named().with_constants(row=1), "it has rows, zone"),
        (lambda: named().with_constants(rows=3), "expected 0.5 to 2"),
    ],
)
def test_bad_constants_are_refused(call, cause):
    with pytest.raises(InputError, match=cause):
        call()


@pytest.mark.parametrize(
    ("old", "new", "changes"),
    [
        ("(3 * self.Gf)", "(4 * self.Gf)", True),
        ("= 2, 5", "= 3, 5", True),
        ("1 - x", "1 - x * x", True),
        ("build(0.8)", "build(0.81)", True),
        ("share * c.ft", "share + c.ft", True),
        ("laws.ElasticPlasticSteel", "laws.MenegottoPintoSteel", True),
        ("beam_rows=8", "beam_rows=9", True),
        ("beam_rows=8", "beam_rows=8, version=7", True),
        ("A parabola.", "Other words.", False),
        ("2, 5, 7", "2, 6, 8", False),
        ("def falling(x):", "# why\n\n\ndef falling(\n    x: float,\n) -> float:", False),
        (", steel=lambda", ",\n        steel=lambda", False),
        ("\nclass Mine", "\nclass Other(laws.Softening): ...\nclass Mine", False),
    ],
)
def test_the_hash_follows_what_decides_a_capacity(tmp_path, monkeypatch, old, new, changes):
    monkeypatch.setattr(registry, "_registered", {})
    assert old in PLUGIN
    hashes = set()
    for name, source in ("before", PLUGIN), ("after", PLUGIN.replace(old, new)):
        (file := tmp_path / f"{name}.py").write_text(source)
        load_plugin(file)
        hashes.add(model_hash(get_model("mine")))
    assert len(hashes) == 1 + changes


def test_the_hash_reaches_the_built_in_laws_that_a_model_uses_and_no_others(monkeypatch):
    usual = model_hash(replace(get_model("yamaya")))
    monkeypatch.setattr(laws, "HordijkSoftening", laws.LinearSoftening)
    assert model_hash(replace(get_model("yamaya"))) == usual
    monkeypatch.setattr(laws.cracks, "band_length", linear)
    assert model_hash(replace(get_model("yamaya"))) != usual
