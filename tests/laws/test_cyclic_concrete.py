"""Concrete that keeps a residual strain, and whose cracks close."""

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from hypothesis.extra.numpy import arrays

from rc_fenicsx import laws
from rc_fenicsx.plugin import drive

PARTS = 30_000, laws.HordijkSoftening(3, 0.1), laws.PopovicsCompression(30, 48)
CYCLIC = laws.CyclicConcrete(*PARTS)
FIXED = laws.FixedCrack(CYCLIC, shear=laws.ShearRetention(0.1))


def along_x(law, strains):
    return drive(law, strains).stress[:, 0, 0]


@pytest.mark.parametrize("sign", [1, -1])
def test_first_loading_follows_the_curves(sign):
    strains = sign * np.geomspace(1e-6, 0.02, 50)
    assert along_x(CYCLIC, strains) == pytest.approx(
        along_x(laws.Concrete(*PARTS), strains), abs=1e-6
    )


def test_it_unloads_as_concrete01_of_opensees_does():
    # This Gc takes the fall to zero at a strain of 0.011, in a cell of 50 mm.
    law = laws.CyclicConcrete(*PARTS[:2], laws.ParabolicCompression(30, 15))
    stress = along_x(law, [-0.002, -0.001, -0.003, -0.002, -0.0025])
    assert stress == pytest.approx([-30, -9.31, -26.667, -13.044, -19.855], abs=1e-3)


def test_a_crack_closes_at_the_residual_strain_and_the_stiffness_returns():
    residual = 0.002 * (0.145 + 0.13)
    strains = [-0.002, -residual / 2, 0.02, -residual / 2, -residual, -0.001 - residual / 2, -0.002]
    assert along_x(FIXED, strains)[2:] == pytest.approx([0, 0, 0, -15, -30], abs=1e-6)
    assert along_x(CYCLIC, strains)[4:] == pytest.approx([0, -15, -30], abs=1e-6)


@pytest.mark.parametrize(
    "law",
    [laws.RotatingCrack(CYCLIC), FIXED],
    ids=["rotating", "fixed"],
)
@given(turns=arrays(float, (3, 3), elements=st.integers(-60, 60)))
def test_no_path_gives_back_more_work_than_it_took(law, turns):
    corners = 1e-4 * np.vstack([np.zeros(3), turns, turns, np.zeros(3)])
    along = np.linspace(0, len(corners) - 1, 280)
    strains = [np.interp(along, range(len(corners)), column) for column in corners.T]
    path = drive(law, dict(zip(("xx", "yy", "xy"), strains, strict=True)))
    steps = ((path.stress[1:] + path.stress[:-1]) * np.diff(path.strain, axis=0)).sum(axis=(1, 2))
    assert np.cumsum(steps / 2).min() >= -1e-9


def test_closing_a_crack_alongside_does_not_pump_energy_into_a_strut():
    """The strut is loaded while the crack weakens it, and unloaded once that has closed."""
    corners = np.array([[0, 0], [0.01, 0], [0.01, -0.0015], [0.0005, -0.0015], [0.0005, 0]])
    loop = np.concatenate(
        [
            np.linspace(a, b, 40)
            for a, b in zip(corners[1:], [*corners[2:], corners[1]], strict=True)
        ]
    )
    once, twice = (
        drive(CYCLIC, dict(zip(("xx", "yy"), np.tile(loop, (n, 1)).T, strict=True))).work
        for n in (1, 2)
    )
    assert twice == pytest.approx(once, abs=1e-6)
