"""The two laws by which the default model fails in shear, at one point."""

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from rc_fenicsx import laws
from rc_fenicsx.evaluate.point import MaterialPoint
from rc_fenicsx.laws.tensors import voigt_pairs
from rc_fenicsx.plugin import drive

EC, FT, SIZE = 30_000, 3, 40
TENSION = laws.CubicSoftening(FT, 0.1)
CONCRETE = laws.Concrete(EC, TENSION, laws.ConfinedCompression(30, 48))
LAW = laws.InterlockingCrack(CONCRETE, "volume", shear=laws.InterlockShear(30, 16))
DIMS = pytest.mark.parametrize("dim", [2, 3])


def cracked(w, gamma=0.0, dim=2):
    """Open by w along x, and sheared towards the last axis."""
    strain = np.zeros((dim, dim))
    strain[0, 0], strain[0, -1], strain[-1, 0] = FT / EC + w / SIZE, gamma / 2, gamma / 2
    return strain


def interlock(path):
    ours, rotating = (
        drive(law, path, cell_size=SIZE).stress[-1]
        for law in (LAW, laws.RotatingCrack(CONCRETE, "volume"))
    )
    return ours - rotating


@DIMS
@given(w=st.floats(0.01, 1), gamma=st.floats(-0.01, 0.01), seed=st.integers(0, 1000))
def test_only_a_shear_on_the_first_crack_is_added_in_any_direction(dim, w, gamma, seed):
    R = np.linalg.qr(np.random.default_rng(seed).normal(size=(dim, dim)))[0]
    v = 0.18 * 30**0.5 / (0.31 + 24 * w / 32)
    expected = np.zeros((dim, dim))
    tau = gamma / (2 / EC + w / (2 * SIZE) + abs(gamma) / v) / (1 + (w / 0.08) ** 2)
    expected[0, -1] = expected[-1, 0] = tau
    path = [R @ cracked(w, slip, dim) @ R.T for slip in (0, gamma)]
    assert R.T @ interlock(path) @ R == pytest.approx(expected, abs=1e-6)


def test_concrete_that_has_not_cracked_has_no_interlock():
    assert not interlock([cracked(-0.002), cracked(-0.002, 5e-5)]).round(12).any()


def test_interlock_that_a_wide_crack_has_lost_does_not_return():
    narrow = [cracked(0.02), cracked(0.02, 1e-3)]
    assert interlock([cracked(0.02), cracked(1), *narrow])[0, 1] < 0.01 * interlock(narrow)[0, 1]


@DIMS
@pytest.mark.parametrize("w", [0.03, 0.08])  # closing and opening
def test_the_exact_tangent_is_the_slope_of_the_stress(dim, w):
    point = MaterialPoint(LAW, SIZE * np.eye(dim))
    point(cracked(0.05, dim=dim))
    point.commit()
    strain = cracked(w, 1e-3, dim) - np.diag([0, 2e-4, 5e-4][:dim])
    pairs, tangent = voigt_pairs(dim), point(strain)["tangent"].copy()
    for column, (i, j) in enumerate(pairs):
        step = np.zeros((dim, dim))
        step[i, j] = step[j, i] = 1e-9 if i == j else 0.5e-9
        up, down = (point(strain + sign * step)["stress"].copy() for sign in (1, -1))
        slopes = [(up - down)[pair] / 2e-9 for pair in pairs]
        assert tangent[:, column] == pytest.approx(slopes, abs=0.05)


@given(size=st.floats(5, 200), across=st.floats(0, 0.1), along=st.floats(1e-4, 2e-3))
def test_a_crack_cuts_its_strut_by_its_width_and_its_strain(size, across, along):
    def strut(compression):
        concrete = laws.Concrete(EC, TENSION, compression)
        return drive(concrete, [np.diag([across, -along])], cell_size=size).stress[0, 1, 1]

    w = size * max(across - FT / EC, 0)
    expected = strut(laws.ConfinedCompression(30, 48)) / (1 + (w / 0.3 * across / 0.01) ** 2)
    assert strut(laws.CrackedCompression(30, 48)) == pytest.approx(expected)
