"""The suite's checks with a known answer, and the four laboratory beams, as tests."""

import pytest

from rc_fenicsx import analyse
from rc_fenicsx.plugin import check_model
from rc_fenicsx.results.comparison import Check
from rc_fenicsx.verification.exact import findings
from rc_fenicsx.verification.readings import TO_PAPER, as_published
from rc_fenicsx.verification.specimens.beams import COARSE, PAPER_CAPACITIES, laboratory_beams


def failures(found):
    checks = [finding for finding in found if isinstance(finding, Check)]
    assert checks
    return [check.to_dict() for check in checks if check.verdict == "fail"]


@pytest.mark.parametrize("model", ["recommended", "recommended_v1", "yamaya", "kai"])
def test_a_preset_passes_the_law_checks(model):
    assert failures(check_model(model)) == []


@pytest.mark.parametrize("problem", ["bars", "patches", "bending", "panels"])
def test_theory_is_met(problem):
    assert failures(findings(problem, "yamaya")) == []


@pytest.mark.parametrize("problem", ["flexure", "panels"])
def test_the_default_model_meets_plastic_theory(problem):
    assert failures(findings(problem, "recommended")) == []


def test_the_laboratory_beams_meet_the_papers_analyses():
    found = [as_published(analyse(beam)) for beam in laboratory_beams(mesh_size=COARSE)]
    assert found == pytest.approx([coarse for _, coarse in PAPER_CAPACITIES], rel=TO_PAPER)
