"""`drive` with imposed stresses, and with several laws together."""

import numpy as np
import pytest

from rc_fenicsx import InputError, laws, models
from rc_fenicsx.plugin import drive

ELASTIC = laws.Elastic(30_000, 0.2)


def panel(rho_x, rho_y, normal=0.0, model="yamaya"):
    given = models.get_model(model).laws(fc=30, fy=400)
    bars = [laws.Rebar(given.steel, rho_x, (1, 0)), laws.Rebar(given.steel, rho_y, (0, 1))]
    strains = {"xy": np.geomspace(1e-6, 0.03, 100)}
    return drive([given.concrete, *bars], strains, stresses={"xx": normal, "yy": 0})


@pytest.mark.parametrize(
    ("rho_x", "rho_y", "normal"), [(0.01, 0.01, 0), (0.015, 0.004, 0), (0.01, 0.01, -2)]
)
def test_a_panel_whose_bars_yield_carries_the_shear_of_plastic_theory(rho_x, rho_y, normal):
    path = panel(rho_x, rho_y, normal)
    assert path.stress[:, 0, 1].max() == pytest.approx(
        np.sqrt((400 * rho_x - normal) * 400 * rho_y), rel=0.03
    )
    assert path.stress[:, [0, 1], [0, 1]] - [normal, 0] == pytest.approx(0, abs=1e-6)
    assert path.outputs["2.yield"].max() > 1


def test_a_panel_with_much_steel_crushes_and_goes_on_past_its_peak():
    shear = panel(0.08, 0.08).stress[:, 0, 1]
    assert 0.6 * 30 / 2 < shear.max() < 30 / 2
    assert shear[-1] < shear.max() / 2


def test_a_bar_under_stress_alone_contracts_by_poissons_ratio():
    path = drive(ELASTIC, {}, stresses={"xx": [3, 6], "yy": 0, "zz": 0})
    assert path.strain[-1] == pytest.approx(2e-4 * np.diag([1, -0.2, -0.2]))


@pytest.mark.parametrize(
    ("law", "strains", "stresses", "message"),
    [
        (ELASTIC, [0.001], {"xx": 0}, "both a strain and a stress"),
        (ELASTIC, {"yx": [0.001]}, None, "no component"),
        (ELASTIC, {"xx": [0, 0.001]}, {"yy": [0, 0, 0]}, "one for each step"),
        ([ELASTIC, laws.ElasticPlasticSteel(200_000, 400)], [0.001], None, "no continuum law"),
        (
            laws.Rebar(laws.ElasticPlasticSteel(200_000, 400), 0.01, (1, 0)),
            {},
            {"xx": [3, 5]},
            "step 1",
        ),
    ],
)
def test_what_cannot_be_imposed_is_refused(law, strains, stresses, message):
    with pytest.raises(InputError, match=message):
        drive(law, strains, stresses=stresses)
