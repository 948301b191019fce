"""Test over predicted on made-up rows."""

import statistics

import pytest
from hypothesis import given
from hypothesis import strategies as st

from rc_fenicsx.batch.statistics.ratios import table_statistics


def row(V_test, **more):
    formula = {"V_niwa_slender": 100.0, "in_range_niwa_slender": True}
    return {"type": "beam", "status": "ok", "V_test": V_test} | formula | more


def records(rows, **options):
    return {each["predictor"]: each for each in table_statistics(rows, **options).records()}


@given(st.lists(st.floats(10, 1000), min_size=2, max_size=30))
def test_the_figures_are_those_of_the_standard_library(loads):
    ratios = [load / 100 for load in loads]
    found = records(map(row, loads))["niwa_slender"]
    assert found["count"] == len(loads)
    assert found["mean"] == pytest.approx(statistics.mean(ratios))
    assert found["cov"] == pytest.approx(statistics.stdev(ratios) / statistics.mean(ratios))
    assert found["p05"] == pytest.approx(statistics.quantiles(ratios, n=20, method="inclusive")[0])


def test_failed_runs_are_counted_and_enter_at_their_lower_bound():
    rows = [
        {"type": "beam", "status": "invalid", "V_test": 90.0},
        row(100.0, V_fe=100.0),
        row(120.0, status="not_converged", V_lower_bound=40.0),
        row(110.0, status="not_converged"),
        row(None, V_fe=100.0),
    ]
    whole = table_statistics(rows)
    assert (whole.rows, whole.tested, whole.invalid) == (5, 4, 1)
    fe, niwa = records(rows).values()
    assert (fe["failed"], fe["count"], fe["mean"]) == (3, 2, 2.0)
    assert (fe["valid_count"], fe["valid_mean"], fe["valid_cov"]) == (1, 1.0, None)
    assert (niwa["failed"], niwa["count"], niwa["mean"]) == (1, 3, pytest.approx(1.1))


def test_rows_out_of_range_count_but_are_not_valid_and_a_zero_capacity_is_a_failure():
    rows = [row(100.0), row(300.0, in_range_niwa_slender=False), row(50.0, V_niwa_slender=0.0)]
    found = records(rows)["niwa_slender"]
    assert (found["failed"], found["mean"], found["valid_mean"]) == (1, 2.0, 1.0)


def test_rows_read_back_from_csv_give_the_same():
    rows = [row(90.0, V_fe=80.0), row(130.0, V_fe=99.0, in_range_niwa_slender=False)]
    as_text = [{key: str(value).lower() for key, value in each.items()} for each in rows]
    assert records(as_text) == records(rows)


def test_kinds_are_kept_apart_and_other_columns_are_no_predictors():
    slab = {"type": "slab", "status": "ok", "V_test": 400.0, "V_kai": 500.0, "in_range_kai": True}
    found = table_statistics([row(100.0, V_crack=40.0), slab]).records()
    assert [(each["type"], each["predictor"], each["mean"]) for each in found] == [
        ("beam", "niwa_slender", 1.0),
        ("slab", "kai", 0.8),
    ]


def test_fe_is_listed_when_it_was_asked_for_even_if_no_row_ran():
    invalid = [{"type": "beam", "status": "invalid", "V_test": 90.0}]
    assert records(invalid, fe=True)["fe"]["failed"] == 1
    assert not table_statistics([row(None)])
