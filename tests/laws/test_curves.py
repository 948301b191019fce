"""The scalar laws against their sources, OpenSees 3.8 and their fracture energies."""

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from rc_fenicsx import InputError, laws
from rc_fenicsx.plugin import check_law, drive

SOFTENING = [laws.LinearSoftening, laws.ExponentialSoftening, laws.HordijkSoftening]
HARDENING = laws.HardeningSteel(200_000, 500, fu=600, eps_u=0.05)
MENEGOTTO_PINTO = laws.MenegottoPintoSteel(200_000, 500)
TURNS = st.lists(st.integers(-45, 45).map(lambda x: x / 1e3), min_size=1, max_size=6)


def through(turns, steps=20):
    return np.concatenate(
        [np.linspace(a, b, steps + 1)[1:] for a, b in zip([0, *turns], turns, strict=False)]
    )


@pytest.mark.parametrize(
    "law",
    [
        *(kind(3, 0.1) for kind in SOFTENING),
        laws.PopovicsCompression(30, 48),
        HARDENING,
        MENEGOTTO_PINTO,
    ],
    ids=lambda law: type(law).__name__,
)
def test_the_law_passes_its_checks(law):
    assert [check.label for check in check_law(law) if check.verdict != "pass"] == []


@pytest.mark.parametrize("kind", SOFTENING)
@given(ft=st.floats(0.5, 8), Gf=st.floats(0.02, 1))
def test_softening_falls_steadily_and_encloses_its_fracture_energy(kind, ft, Gf):
    path = drive(kind(ft, Gf), Gf / ft * np.append(0, np.geomspace(0.01, 20, 100)))
    assert path.work == pytest.approx(Gf, rel=0.003)
    assert np.diff(path.stress).max() <= 0


def test_hordijks_crack_is_free_of_stress_from_5_14_gf_over_ft():
    stress = drive(laws.HordijkSoftening(1, 1), [5.136 / 3, 5.13, 5.14, 100]).stress
    assert stress[0] == pytest.approx(2 * np.exp(-2.31) - 28 / 3 * np.exp(-6.93))
    assert stress[1] > 0 == stress[2] == stress[3]


def test_popovics_rises_as_concrete04_does():
    path = drive(
        laws.PopovicsCompression(30, 48),
        [0, 5e-4, 1e-3, 1.5e-3, 2e-3],
        at=laws.Site(modulus=27_000),
    )
    assert path.stress == pytest.approx([0, 13.039, 23.113, 28.546, 30], abs=1e-3)
    assert path.tangent[0] == pytest.approx(27_000)


@given(fc=st.floats(15, 100), Gc=st.floats(20, 100), size=st.floats(5, 200))
def test_popovics_spends_gc_on_any_cell(fc, Gc, size):
    fall = Gc / (fc * size) * np.append(0, np.geomspace(0.02, 100, 120))
    path = drive(laws.PopovicsCompression(fc, Gc), 0.002 + fall, cell_size=size)
    assert path.work * size == pytest.approx(Gc, rel=0.005)


def test_a_bar_hardens_to_fu_and_then_breaks_for_good():
    stress = drive(HARDENING, [0.0025, 0.02625, 0.05, 0.051, 0.04, -0.01, 0.02]).stress
    assert stress == pytest.approx([500, 550, 600, 0, 0, 0, 0])
    assert drive(HARDENING, [-0.05, -0.2]).stress == pytest.approx([-600, -600])


def test_menegotto_pinto_cycles_as_steel02_does():
    turns = [0.0025, 0.01, 0.005, -0.01, 0.0, 0.03, 0.028, 0.035, -0.02]
    expected = [483.138, 515.0, -234.95, -500.064, 389.007, 546.669, 189.538, 565.0, -524.403]
    assert drive(MENEGOTTO_PINTO, through(turns)).stress[19::20] == pytest.approx(
        expected, abs=1e-3
    )


@pytest.mark.parametrize("steel", [HARDENING, MENEGOTTO_PINTO], ids=["hardening", "Menegotto"])
@given(turns=TURNS)
def test_cycled_steel_is_odd_and_needs_no_small_steps(steel, turns):
    fine = drive(steel, through(turns, 5))
    assert drive(steel, -np.array(turns)).stress == pytest.approx(-fine.stress[4::5], abs=1e-6)
    assert 0 <= fine.tangent.min() <= fine.tangent.max() <= 200_001
    assert np.abs(fine.stress).max() <= 600


@pytest.mark.parametrize(
    ("law", "message"),
    [
        (laws.HardeningSteel(200_000, 500, 400, 0.05), "at least fy"),
        (laws.HardeningSteel(200_000, 500, 600, 5), "write 0.05"),
        (laws.HardeningSteel(200_000, 500, 600, 0.002), "more than fu/Es"),
        (laws.MenegottoPintoSteel(200_000, 500, cR1=18.5), "cR1"),
        (laws.PopovicsCompression(-30, 48), "magnitude"),
    ],
)
def test_impossible_numbers_are_refused(law, message):
    with pytest.raises(InputError, match=message):
        drive(law, [0.001])
