from types import SimpleNamespace

import numpy as np
from hypothesis import given
from hypothesis import strategies as st

from rc_fenicsx.solver.secant_pairs import SecantPairs

SIZE = 8
DOMAIN = SimpleNamespace(node_ids=range(SIZE // 2), dim=2, totals=lambda values: values)


def positive_definite(random):
    root = random.normal(size=(SIZE, SIZE))
    return root @ root.T + np.eye(SIZE)


@given(seed=st.integers(0, 1000), count=st.integers(0, 5))
def test_the_pairs_give_the_bfgs_update_of_the_inverse(seed, count):
    random = np.random.default_rng(seed)
    first = H = positive_definite(random)
    pairs = SecantPairs(DOMAIN, memory=5)
    pairs.add(np.ones(SIZE), np.ones(SIZE))
    pairs.clear()
    for _ in range(count):
        s = random.normal(size=SIZE)
        y = positive_definite(random) @ s
        pairs.add(s, y)
        V = np.eye(SIZE) - np.outer(y, s) / (s @ y)
        H = V.T @ H @ V + np.outer(s, s) / (s @ y)
    forces = random.normal(size=SIZE)
    np.testing.assert_allclose(pairs.solve(forces, first.dot), H @ forces, atol=1e-9)
