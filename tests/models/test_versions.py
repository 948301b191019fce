"""A result says which model made it, and in which version."""

from dataclasses import replace

import pytest

from rc_fenicsx import InputError, analyse, models, read_result
from rc_fenicsx.batch.tasks import columns_of
from rc_fenicsx.members import Beam, HollowColumn
from rc_fenicsx.models import registry
from rc_fenicsx.models.rules import PRESET_RULES

BEAM = {"b": 200, "h": 300, "d": 260, "a": 800, "fc": 30, "fy": 500, "rho_l": 0.02}
BEAM |= {"mesh_size": 100}
BOX = {"b": 100, "h": 150, "t": 20, "length": 2000, "bar_area": 78.5, "cover": 10, "angle": 45}


@pytest.fixture(autouse=True)
def own_models(monkeypatch):
    monkeypatch.setattr(registry, "_registered", {})


def test_every_earlier_version_of_a_preset_is_a_preset_too():
    assert models.get_model("recommended").version >= 2
    for name, rules in PRESET_RULES.items():
        assert models.get_model(name).version == rules.version
        for version in range(1, rules.version):
            assert models.get_model(registry.earlier_preset(name, version)).version == version


@pytest.mark.parametrize("name", ["recommended", "recommended_v1"])
def test_the_model_and_its_version_are_in_all_that_a_result_gives(name, tmp_path):
    version, result = models.get_model(name).version, analyse(Beam(**BEAM, model=name))
    for shown in (str(result), result.save(tmp_path).read_text("utf-8")):
        assert f"{name}, version {version}," in " ".join(shown.split())
    row, stored = columns_of(result.to_dict()), read_result(tmp_path)
    assert (row["model"], row["model_version"]) == (name, version)
    assert (stored.model, stored.model_version) == (name, version)
    assert "model" not in stored.extra


def test_a_model_made_from_a_preset_has_that_version_unless_it_sets_its_own():
    assert replace(models.get_model("recommended"), beam_rows=6).version >= 2
    models.register_model("mine", replace(models.get_model("yamaya"), version="2026a"))
    stored = analyse(HollowColumn(**BOX, fc=35, fy=338, model="mine")).to_dict()
    assert (stored["solver"], stored["model"], stored["model_version"]) == (
        "fiber",
        "mine",
        "2026a",
    )


@pytest.mark.parametrize("version", [None, "", 1.5, (1, 2)])
def test_a_version_is_a_whole_number_or_text(version):
    with pytest.raises(InputError, match="expected a whole number or text"):
        models.register_model("mine", replace(models.get_model("yamaya"), version=version))
