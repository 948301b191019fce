import math

import pytest
from hypothesis import given
from hypothesis import strategies as st

from rc_fenicsx.verification.papers.kai import fit
from rc_fenicsx.verification.specimens.slabs import series_a

SLABS = [specimen.slab for specimen in series_a()]


@given(st.floats(0.2, 1), st.floats(0.1, 0.5), st.sampled_from(fit.DISTANCES))
def test_the_regression_recovers_the_law_that_made_the_loads(beta, gamma, k):
    loads = [
        s.fc**beta * s.rho_l**gamma * (2 * (s.c1 + s.c2) + 2 * math.pi * k * 65) for s in SLABS
    ]
    assert fit.material_exponents(SLABS, loads)[:2] == pytest.approx((beta, gamma))
    assert fit.best_distance(fit.scatter_by_perimeter(SLABS, loads)) == k


def test_a_failed_run_spoils_the_fit_instead_of_dropping_out():
    loads = [math.nan, *(specimen.V_paper for specimen in series_a()[1:])]
    assert math.isnan(fit.material_exponents(SLABS, loads)[0])
    assert math.isnan(fit.best_distance(fit.scatter_by_perimeter(SLABS, loads)))


def test_the_papers_fit_in_kilonewtons():
    expected = [107, 139, 167, 161, 175, 136, 176, 211, 208, 229, 165, 214, 257, 248, 270]
    assert [specimen.V_paper for specimen in series_a()] == pytest.approx(expected, abs=0.6)
