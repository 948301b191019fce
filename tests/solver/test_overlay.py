import numpy as np
from hypothesis import given
from hypothesis import strategies as st

from rc_fenicsx.solver.regions import Overlay


@given(st.lists(st.sets(st.integers(0, 5)), min_size=1, max_size=4))
def test_each_cell_gets_the_sum_of_the_regions_that_cover_it(groups):
    total, expected, parts = np.ones((6, 4, 2)), np.zeros((6, 4, 2)), []
    for index, group in enumerate(groups):
        cells = np.array(sorted(group), dtype=np.int32)
        values = np.random.default_rng(index).normal(size=(len(cells), 4, 2))
        expected[cells] += values
        parts.append((cells, lambda out, values=values: np.copyto(out, values)))
    overlay = Overlay(total, parts)
    for _ in range(2):
        overlay.update()
        np.testing.assert_allclose(total, expected)
