"""The suite's checks with a known answer, and the four laboratory beams, as tests."""

import pytest

from rc_fenicsx import analyse
from rc_fenicsx.models import get_model
from rc_fenicsx.plugin import check_model
from rc_fenicsx.plugin.checks.continuum import continuum_checks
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


@pytest.mark.xfail(
    strict=True, raises=AssertionError, reason="the tangent omits the turning of the crack's band"
)
def test_the_default_models_exact_tangent_meets_finite_differences():
    law = get_model("recommended").laws(fc=30).concrete
    assert {c.verdict for c in continuum_checks(law, 2) if "finite diff" in c.label} == {"pass"}


@pytest.mark.parametrize("problem", ["bars", "patches", "bending", "panels"])
def test_theory_is_met(problem):
    assert failures(findings(problem, "yamaya")) == []


@pytest.mark.parametrize("model", ["recommended", "recommended_v1"])
@pytest.mark.parametrize("problem", ["flexure", "panels"])
def test_the_default_model_meets_plastic_theory_but_for_known_disagreements(problem, model):
    assert failures(findings(problem, model)) == []


@pytest.mark.xfail(
    strict=True, raises=AssertionError, reason="wide cracks cut off the struts of a yielding panel"
)
def test_the_default_models_panels_keep_their_plastic_load():
    checks = [each for each in findings("panels", "recommended") if isinstance(each, Check)]
    assert {check.verdict for check in checks} == {"pass"}


def test_the_laboratory_beams_meet_the_papers_analyses():
    found = [as_published(analyse(beam)) for beam in laboratory_beams(mesh_size=COARSE)]
    assert found == pytest.approx([coarse for _, coarse in PAPER_CAPACITIES], rel=TO_PAPER)
