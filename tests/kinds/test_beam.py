"""Beams with the papers' model, from the member to the result."""

import numpy as np
import pytest

from rc_fenicsx import analyse
from rc_fenicsx.cases.options import Options
from rc_fenicsx.cases.run import load_to_failure
from rc_fenicsx.kinds.beam import case as beam_analysis
from rc_fenicsx.models import get_model
from rc_fenicsx.solver import stepping
from rc_fenicsx.solver.backend import TOLERANCE
from rc_fenicsx.verification.specimens.beams import COARSE, FINE, laboratory_beams, variant

MODES = ("diagonal_tension", "shear_compression", "shear_compression", "shear_compression")


@pytest.mark.parametrize("size", [FINE, COARSE])
@pytest.mark.parametrize("index", range(4))
def test_a_laboratory_beam_fails_like_its_test(index, size):
    beam = laboratory_beams(mesh_size=size)[index]
    result = analyse(beam)
    assert (result.status, result.failure_mode) == ("ok", MODES[index])
    assert result.V_fe == pytest.approx(beam.V_test, rel=0.12)
    assert max(step.residual for step in result.steps) <= TOLERANCE
    assert 0.9 * result.V_fe > result.steps[-1].V
    if index == 0:
        (first,) = (event.V for event in result.events if event.name == "first_peak")
        assert first == pytest.approx(72, rel=0.12)


def test_a_beam_that_yields_fails_in_flexure():
    result = analyse(variant(3, rho_l=0.008))
    assert result.failure_mode == "flexure"
    assert "bars_yield" in {event.name for event in result.events}


def test_a_narrow_support_on_a_short_span_fails_in_bearing():
    assert analyse(variant(4, a=200, support_plate=20, mesh_size=FINE)).failure_mode == "bearing"


def test_an_axial_force_shifts_first_cracking_by_its_own_stress():
    def cracking(N):
        result = analyse(variant(3, fy=1000, rho_l=0.02, As_top=1040, N=N, mesh_size=FINE))
        assert result.status == "ok"
        return next(event.V for event in result.events if event.name == "first_cracking")

    area = 200 * 300 + 2 * 1040 * 182_000 / 23_700  # with the bars as concrete
    plain = cracking(0)
    for N in (-100, 80):
        assert cracking(N) / plain == pytest.approx(1 - N * 1e3 / area / 2.14, rel=0.05)


def test_a_load_that_is_still_rising_is_no_capacity():
    beam = variant(2)
    case = beam_analysis.build_case(beam, get_model("yamaya"))
    result = load_to_failure(type(case)(**vars(case) | {"limit": 0.8}), beam, Options())
    assert (result.status, result.V_fe) == ("no_peak", None)
    assert result.V_lower_bound == result.steps[-1].V > 0


def test_a_run_that_does_not_converge_is_no_capacity(monkeypatch):
    monkeypatch.setattr(stepping, "ITERATIONS", 0)
    monkeypatch.setattr(stepping, "SNAP_ITERATIONS", 0)
    result = analyse(variant(2))
    assert (result.status, result.V_fe) == ("not_converged", None)


@pytest.mark.parametrize("size", [20, 37.5, 75, 150])
def test_bars_keep_their_area_and_centroid_on_any_mesh(size):
    layers = [{"depth": 245, "area": 500, "fy": 400}, {"depth": 170, "area": 200, "fy": 400}]
    beam = variant(2, mesh_size=size, As_top=0, layers=layers)
    structure = beam_analysis.build_case(beam, get_model("yamaya")).structure
    areas, depths = [], []
    for region in structure.regions[2:]:
        y = structure.mesh.points[structure.mesh.cells[region.cells[0]], 1]
        areas.append(region.law.ratio * np.ptp(y) * beam.b)
        depths.append(beam.h - y.mean())
    given = np.array([(bar.area, bar.depth) for bar in beam.bars]).T
    assert sum(areas) == pytest.approx(given[0].sum())
    assert np.dot(areas, depths) == pytest.approx(given[0] @ given[1])
