"""A user's case: gauges, criteria, a checkpoint and a report."""

import csv
import math
from dataclasses import replace

import numpy as np
import pytest

from rc_fenicsx import InputError, laws, read_result
from rc_fenicsx.plugin import (
    Case,
    Criterion,
    Displacement,
    Gauge,
    Push,
    Region,
    Structure,
    Support,
    TaggedMesh,
    run_case,
)

POINTS = np.array([(x, y) for x in (0.0, 100.0, 200.0) for y in (0.0, 100.0)])
ENDS = {"left": np.array([0, 1]), "middle": np.array([2, 3]), "right": np.array([4, 5])}
CELLS = np.array([[0, 2, 3, 1], [2, 4, 5, 3]])
TIE = Structure(
    mesh=TaggedMesh("quadrilateral", POINTS, CELLS, {"all": np.arange(2)}, ENDS),
    regions=(Region("all", laws.Elastic(30_000)),),
    supports=(Support("left", 0), Support("left", 1)),
    push=Push("right", 0, 1),
    thickness=50,
)
STIFFNESS = 30_000 * 100 * 50 / 200 / 1e3  # EA/L in kN/mm
RIGHT_HALF = Displacement("right", 0, relative_to="middle")
CASE = Case(
    structure=TIE,
    limit=1,
    gauges=[Gauge("elongation", RIGHT_HALF), Gauge("strain", lambda u: u[4, 0] / 200)],
    criteria=[Criterion(RIGHT_HALF, 0.05, "rupture", "The right half is too long.")],
)


@pytest.fixture(scope="module")
def result():
    return run_case(CASE, name="Tie <1>")


def test_a_criterion_gives_the_capacity_and_its_mode(result):
    assert (result.status, result.failure_mode) == ("ok", "rupture")
    assert result.message == "The right half is too long."
    assert result.V_fe == pytest.approx(STIFFNESS * 0.1, rel=0.01)


def test_each_step_records_the_gauges_and_the_result_has_them_at_the_capacity(result):
    for step in result.steps:
        assert step.extra["elongation"] == pytest.approx(step.V / STIFFNESS / 2, rel=1e-3)
        assert step.extra["strain"] == pytest.approx(step.deflection / 200)
    assert result.extra["elongation"] == pytest.approx(result.deflection / 2, rel=1e-3)


def test_the_files_hold_the_gauges_and_open_again(result, tmp_path):
    page = result.save(tmp_path).read_text("utf-8")
    assert "Tie &lt;1&gt;" in page and "The right half is too long." in page
    rows = list(csv.DictReader((tmp_path / "curve.csv").read_text("utf-8").splitlines()))
    assert float(rows[-1]["elongation"]) == result.steps[-1].extra["elongation"]
    assert read_result(tmp_path).to_dict() == result.to_dict()


def test_the_first_criterion_to_be_met_decides():
    earlier = Criterion(lambda u: u[2, 0], 0.02, "slip")
    result = run_case(replace(CASE, criteria=[*CASE.criteria, earlier], load_factor=2))
    assert result.failure_mode == "slip"
    assert result.V_fe == pytest.approx(2 * STIFFNESS * 0.04, rel=0.01)


def test_a_criterion_that_is_never_met_gives_no_capacity():
    result = run_case(replace(CASE, limit=0.08))
    assert (result.status, result.V_fe, result.failure_mode) == ("no_peak", None, None)
    assert result.V_lower_bound == pytest.approx(STIFFNESS * 0.08, rel=1e-3)


def test_a_gauge_named_deflection_is_the_curves_abscissa():
    result = run_case(replace(CASE, gauges=[Gauge("deflection", Displacement("middle", 0))]))
    assert result.deflection == pytest.approx(0.05, rel=0.01)


def test_an_interrupted_case_resumes_and_ends_as_it_would_have(concrete, tmp_path):
    bars = laws.Rebar(laws.ElasticPlasticSteel(200_000, 400), 0.02, (1, 0))
    structure = replace(TIE, regions=(Region("all", concrete), Region("all", bars)))
    case = replace(CASE, structure=structure, criteria=[Criterion(RIGHT_HALF, 0.15, "rupture")])
    whole, file = run_case(case), tmp_path / "tie.checkpoint"

    def interrupt(step):
        if step == whole.steps[len(whole.steps) // 2]:
            raise KeyboardInterrupt

    with pytest.raises(KeyboardInterrupt):
        run_case(case, name="Tie", checkpoint=file, progress=interrupt)
    with pytest.raises(InputError, match="belongs to 'Tie'"):
        run_case(replace(case, structure=replace(structure, thickness=60)), checkpoint=file)
    saved = file.stat().st_size
    resumed = run_case(case, checkpoint=file)
    assert file.stat().st_size > saved
    assert (resumed.steps, resumed.V_fe) == (whole.steps, whole.V_fe)


@pytest.mark.parametrize(
    ("change", "cause"),
    [
        ({"gauges": [Gauge("V", RIGHT_HALF)]}, "'V' is taken"),
        ({"gauges": [Gauge("status", RIGHT_HALF)]}, "'status' is taken"),
        ({"gauges": [Gauge("V_test", RIGHT_HALF)]}, "'V_test' is taken"),
        ({"gauges": [Gauge("twice", RIGHT_HALF)] * 2}, "'twice' is taken"),
        ({"gauges": [Gauge("x", "right")]}, "cannot be read"),
        ({"gauges": [Gauge("x", Displacement("top", 0))]}, "top"),
        ({"gauges": [Gauge("x", Displacement("right", 0, relative_to="top"))]}, "top"),
        ({"gauges": [Gauge("x", Displacement("right", 2))]}, "axis"),
        ({"gauges": [Gauge(RIGHT_HALF, "x")]}, "name"),
        ({"gauges": [RIGHT_HALF]}, "Gauge"),
        ({"gauges": [Gauge("x", lambda u: u[:, 0])]}, "number"),
        ({"criteria": CASE.gauges}, "Criterion"),
        ({"criteria": [Criterion(lambda u: math.nan, 1, "x")]}, "number"),
        ({"criteria": [Criterion(lambda u: None, 1, "x")]}, "number"),
        ({"criteria": [Criterion(RIGHT_HALF, 0, "x")]}, "limit = 0"),
        ({"criteria": [Criterion(RIGHT_HALF, math.nan, "x")]}, "limit = nan"),
        ({"criteria": [Criterion(RIGHT_HALF, "1", "x")]}, "limit = "),
        ({"limit": -1}, "limit = -1"),
        ({"load_factor": math.inf}, "load_factor = inf"),
    ],
)
def test_a_mistake_is_named(change, cause):
    with pytest.raises(InputError, match=cause):
        run_case(replace(CASE, **change))
