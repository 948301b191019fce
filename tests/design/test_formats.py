"""The safety formats on capacities that the tests choose."""

import json
import math

import pytest

from rc_fenicsx import InputError, analyse, parse_member, read_result
from rc_fenicsx.analysis.accuracy import add_accuracy
from rc_fenicsx.analysis.design.formats import add_design_value
from rc_fenicsx.report.design import design_line, html_design
from rc_fenicsx.report.document import html_report
from rc_fenicsx.results.load_path import recovery_warning
from rc_fenicsx.results.result import Result, Step

GRADES = {"concrete": "C30/37", "steel": "B500B"}
USUAL = {38: 200.0, 30: 175.0, 25.5: 160.0}


@pytest.fixture
def designed(keys):
    """`by_fc` has a capacity, or one with its mode, or None for a run that does not converge."""

    def designed(by_fc=USUAL, method="ecov", given=GRADES, warned=(), **more):
        def run(member):
            analysed.append(member.fc)
            found = by_fc[member.fc]
            V, mode = found if isinstance(found, tuple) else (found, "diagonal_tension")
            steps = [Step(1.0, V or 50.0, 0.0, 1)]
            status = "ok" if V else "not_converged"
            result = Result(member, status, V_fe=V, deflection=1.0, failure_mode=mode, steps=steps)
            result.warnings += ["Another.", recovery_warning(120)] * (member.fc in warned)
            add_accuracy(result, member)
            return result

        analysed, member = [], parse_member(keys | given | more)
        add_design_value(result := run(member), member, method, run)
        assert len(set(analysed)) == len(analysed)
        return result

    return designed


def test_ecov_by_hand(designed):
    # t = 3.079 at 199 degrees of freedom, σθ = 0.1541, V = 0.1811, and the median is 0.9889.
    found = designed().to_dict()
    assert found["safety_format"] == "ecov" and found["V_fe"] == 175
    assert (found["gamma_R"], found["gamma_Rd"]) == pytest.approx((1.279, 1.371), rel=1e-3)
    assert found["V_Rd_fe"] == pytest.approx(200 / found["gamma_R"] / found["gamma_Rd"])


def test_the_global_factor_divides_the_run_at_reduced_strengths(designed):
    design = designed(method="global_factor").design
    assert design.runs[-1].strengths == {"fc": 25.5, "fy": 550}
    assert (design.gamma_R, design.gamma_Rd) == pytest.approx((1.2, 1.425), rel=1e-3)
    assert design.V_Rd_fe == pytest.approx(160 / 1.2 / design.gamma_Rd)


@pytest.mark.parametrize("method", ["ecov", "global_factor"])
def test_one_member_has_one_value_however_its_strengths_are_given(designed, method):
    ways = [
        GRADES,
        GRADES | {"strengths": "mean"},
        {"fc": 30, "fy": 500, "strengths": "characteristic"},
        {"fc": 38, "fy": 550, "strengths": "mean"},
        {"fc": 38, "fy": 550},
    ]
    results = [designed(method=method, given=given) for given in ways]
    assert len({result.design.V_Rd_fe for result in results} - {None}) == 1
    assert [any("as mean" in x for x in r.warnings) for r in results] == [False] * 4 + [True]


def test_runs_that_nearly_agree_or_cross_gain_nothing(designed):
    level, crossed = (designed({38: 200.0, 30: Rk}) for Rk in (199.9, 204.0))
    assert level.design.gamma_R == crossed.design.gamma_R == pytest.approx(math.exp(0.152))
    assert level.design.V_Rd_fe == crossed.design.V_Rd_fe
    assert "rises from 200.0 kN" in crossed.warnings[0] and not level.warnings
    risen = designed({38: 200.0, 30: 175.0, 25.5: 210.0}, "global_factor").design
    assert risen.V_Rd_fe == pytest.approx(200 / 1.2 / risen.gamma_Rd)


def test_a_change_of_mode_takes_the_slope_of_the_mode_below(designed):
    result = designed({38: (200.0, "flexure"), 30: 195.0, 22: 150.0})
    assert result.design.gamma_R == pytest.approx((195 / 150) ** (3.04 / 1.65))
    assert "changes from flexure" in result.warnings[0]


@pytest.mark.parametrize(
    ("by_fc", "more", "cause"),
    [
        ({30: None}, {}, "given strengths found no capacity"),
        ({38: None, 30: 175.0}, {}, "mean strengths found no capacity"),
        ({38: 200.0, 30: None}, {"strengths": "mean"}, "characteristic strengths found no"),
        ({38: (200.0, "flexure"), 30: 195.0, 22: None}, {}, "below again found no capacity"),
        ({38: 200.0, 30: 230.0}, {}, "cannot be trusted"),
        ({30: 175.0}, {"a": 400}, "No tests of deep beams"),
        ({30: 175.0}, {"model": "yamaya"}, "yamaya has no cross-validated"),
        ({30: 175.0}, {"model": "recommended_v1"}, "no cross-validated"),
        (USUAL, {"ft": 2.0}, "its own ft"),
        ({55: 200.0, 63: 210.0}, {"concrete": "C55/67"}, "fc = 63 (tested: 20 to 60)"),
    ],
)
def test_no_value_comes_with_its_reason_and_never_passes(designed, by_fc, more, cause):
    result = designed(by_fc, V_Ed=10, **more)
    found = result.to_dict()
    assert [found[key] for key in ("V_Rd_fe", "gamma_R", "gamma_Rd")] == [None] * 3
    assert cause in found["V_Rd_fe_reason"] and found["verdict_fe"] == "not_checked"
    assert "NO DESIGN VALUE" in str(result) and "NO DESIGN VALUE" in html_report(result)


def test_a_mode_that_tests_do_not_confirm_and_a_twin_that_cannot_be(designed, calibrate_with):
    calibrate_with(confirmed={"shear": 150}, ranges={})
    assert "finds flexure" in designed({38: (200.0, "flexure"), 30: 175.0}).design.V_Rd_fe_reason
    weak = designed({12: 100.0}, given={"fc": 12, "fy": 400}).design
    assert "cannot be analysed at characteristic strengths: fc = 4" in weak.V_Rd_fe_reason
    assert "ksi" not in weak.V_Rd_fe_reason


def test_the_verdict(designed):
    V_Rd = designed().design.V_Rd_fe
    assert designed().design.verdict_fe is None
    holds, fails = (designed(V_Ed=share * V_Rd) for share in (0.999, 1.001))
    assert (holds.design.verdict_fe, fails.design.verdict_fe) == ("pass", "fail")
    assert "FAIL" in design_line(fails) and "utilisation 1.01" in design_line(fails)
    assert designed(M_Ed=0.8 * 1.1 * V_Rd).design.utilisation_fe == pytest.approx(1.1)
    both = designed(V_Ed=10, M_Ed=500).design
    assert both.verdict_fe == "not_checked" and "M_Ed" in both.verdict_fe_reason


def test_the_working_is_shown_stored_and_read_again(designed, tmp_path):
    result = designed(V_Ed=90)
    page = result.save(tmp_path).read_text()
    assert html_design(result) in page and "V_Ed 90.0" in page and "V_Rd by FE 114.1" in page
    for shown in (str(result), html_design(result)):
        assert all(x in shown for x in ("fc = 38", "200.0 kN", "175.0 kN", "1.279", "114.1 kN"))
    assert read_result(tmp_path).design == result.design

    stored = json.loads((tmp_path / "result.json").read_text())
    del stored["gamma_R"]
    (tmp_path / "result.json").write_text(json.dumps(stored))
    with pytest.raises(InputError, match="damaged"):
        read_result(tmp_path)


def test_a_real_beam_has_the_capacities_of_its_twins(keys):
    member, steps = parse_member(keys | GRADES), []
    result = analyse(member, design=True, progress=steps.append, keep_fields=False)
    mean = analyse(parse_member(keys | {"fc": 38, "fy": 550}), keep_fields=False)
    assert [run.V for run in result.design.runs[:2]] == pytest.approx([mean.V_fe, result.V_fe])
    assert result.design.V_Rd_fe < result.V_fe / 1.27 and len(steps) == len(result.steps)
    assert mean.design is None and "V_Rd_fe" not in mean.to_dict()
    with pytest.raises(InputError, match="expected ecov or global_factor"):
        analyse(member, design="partial")


def test_a_twin_that_recovered_from_a_deep_fall_is_named(designed):
    warnings = designed(warned=[38]).warnings
    (found,) = (warning for warning in warnings if "from 120 kN" in warning)
    assert "at mean strengths" in found
    assert "Another." not in warnings
