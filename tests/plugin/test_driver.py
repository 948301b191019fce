"""The material-point driver."""

from dataclasses import replace

import numpy as np
import pytest

from rc_fenicsx import InputError, laws
from rc_fenicsx.plugin import drive

STEEL = laws.ElasticPlasticSteel(200_000, 400)


def test_steel_unloads_elastically_and_keeps_its_plastic_strain():
    path = drive(STEEL, [0.001, 0.005, 0.004, -0.005])
    assert path.stress == pytest.approx([200, 400, 200, -400])
    assert path.tangent == pytest.approx([200_000, 0, 200_000, 0])
    assert path.history["plastic_strain"] == pytest.approx([0, 0.003, 0.003, -0.003])


def test_a_scalar_law_sees_its_circumstances():
    at = laws.Site(band=50.0, lateral_strain=0.004)
    path = drive(laws.ParabolicCompression(30, 48), [0.002], at=at)
    assert path.stress == pytest.approx([30 / (0.8 + 0.34 * 2)])


def test_concrete_reports_its_crack_and_draws_itself(concrete, tmp_path):
    path = drive(concrete.concrete, [0, 1e-4, 1.1e-3, -2e-3], cell_size=100)
    assert path.stress[[0, 1, 3], 0, 0] == pytest.approx([0, 3, -30])
    assert path.outputs["crack_width"][2] == pytest.approx(0.1)
    path.save(tmp_path / "new" / "concrete.svg")
    assert "Stress (MPa)" in (tmp_path / "new" / "concrete.svg").read_text("utf-8")
    with pytest.raises(InputError, match=r"end in \.svg"):
        path.save(tmp_path / "concrete.png")


class Forgetful(laws.Steel):
    history = ("slip",)

    def stress(self, strain, at):
        return self.Es * strain


class Undeclared(laws.Steel):
    def stress(self, strain, at):
        return self.Es * (strain - at.old["slip"])


@pytest.mark.parametrize(
    ("law", "strains", "words"),
    [
        (STEEL, [], "finite strains"),
        (STEEL, [np.nan], "finite strains"),
        (STEEL, np.zeros((1, 2, 2)), "one number"),
        (laws.Elastic(1), np.zeros((5, 3)), "shape"),
        (laws.Elastic(1), [[[0, 1], [0, 0]]], "symmetric"),
        (laws.Rebar(STEEL, 0.01, (1, 0, 0)), [0], "2 components"),
        ("steel", [0], "no law"),
        (Forgetful(1, 1), [0], "Forgetful must update .* slip"),
        (laws.Rebar(Forgetful(1, 1), 0.01, (1, 0)), [0], "must update .* slip"),
        (Undeclared(1, 1), [0], "'slip', which is not declared"),
    ],
)
def test_a_mistake_is_named(law, strains, words):
    with pytest.raises(InputError, match=words):
        drive(law, strains)


def test_the_released_names_of_concretes_history_still_answer(concrete):
    class Reporting(laws.RotatingCrack):
        def respond(self, point):
            response = super().respond(point)
            return replace(response, outputs={"before": point.old["0.stretch"]})

    strains = [np.diag([2e-4 * step, -1e-4 * step]) for step in (1, 2, 3)]
    history = drive(concrete, strains).history
    assert history["0.stretch"] == pytest.approx([2e-4, 4e-4, 6e-4])
    assert history["1.squeeze"] == pytest.approx([1e-4, 2e-4, 3e-4])
    assert history["0.squeeze"] == pytest.approx(history["0.compressive_strain"])
    before = drive(Reporting(concrete.concrete), strains).outputs["before"]
    assert before == pytest.approx([0, 2e-4, 4e-4])
    with pytest.raises(KeyError):
        history["7.stretch"]
