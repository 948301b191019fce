"""The bond law against table 6.1-1 of the fib Model Code 2010."""

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from rc_fenicsx import laws
from rc_fenicsx.plugin import check_law, drive

GOOD, OTHER = (laws.ModelCodeBond.from_strength(36, good=good) for good in (True, False))


@pytest.mark.parametrize(("law", "tau_max", "s1"), [(GOOD, 15, 1.0), (OTHER, 7.5, 1.8)])
def test_the_curve_goes_through_the_model_codes_points(law, tau_max, s1):
    path = drive(law, [s1 / 2, s1, 2 * s1, s1 + 5, 10, 30])
    assert path.stress == pytest.approx(tau_max * np.array([0.5**0.4, 1, 1, 0.7, 0.4, 0.4]))
    assert "Slip (mm)" in path.plot()


def test_it_passes_its_checks():
    assert {check.verdict for check in check_law(GOOD)} == {"pass"}


@given(st.floats(0.01, 20), st.floats(-1, 1))
def test_unloading_aims_at_the_origin_from_either_side(slip, share):
    first, second = drive(GOOD, [slip, share * slip]).stress
    assert second == pytest.approx(share * first, abs=1e-9)
