"""What the laws must do for any parameters, strains and cells."""

from itertools import permutations

import numpy as np
import pytest
from hypothesis import assume, given
from hypothesis import strategies as st
from hypothesis.extra.numpy import arrays

from rc_fenicsx import laws
from rc_fenicsx.evaluate.point import MaterialPoint
from rc_fenicsx.plugin import drive

CRACKS = {
    "rotating": laws.RotatingCrack,
    "interlocking": lambda c, band: laws.InterlockingCrack(
        c, band, shear=laws.InterlockShear(30, 16)
    ),
    "fixed": lambda c, band: laws.FixedCrack(c, band, shear=laws.AoyagiYamadaShear()),
    "discontinuous": lambda c, band: laws.DiscontinuousRotatingCrack(
        c, band, shear=laws.AoyagiYamadaShear(), delta_theta=15
    ),
}
# In whole microstrains, so that zeros and ties are common.
STRAIN = st.integers(-20_000, 20_000).map(lambda micro: micro * 1e-6)
DIMS = pytest.mark.parametrize("dim", [2, 3])


def concrete(fc=30.0, Gf=0.1):
    tension = laws.CubicSoftening(0.27 * fc ** (2 / 3), Gf)
    return laws.Concrete(1000 * fc, tension, laws.ParabolicCompression(fc, 8.77 * fc**0.5))


def strain_paths(dim, steps):
    drawn = arrays(float, (steps, dim, dim), elements=STRAIN)
    return drawn.map(lambda a: (a + a.swapaxes(1, 2)) / 2)


def rotations(dim):
    seeds = st.integers(0, 2**32)
    return seeds.map(
        lambda seed: np.linalg.qr(np.random.default_rng(seed).normal(size=(dim, dim)))[0]
    )


@given(fc=st.floats(15, 100), Gf=st.floats(0.08, 0.3), size=st.floats(2, 100))
def test_a_cell_takes_the_fracture_energy_to_break(fc, Gf, size):
    law = concrete(fc, Gf)
    opening = np.append(0, np.geomspace(1e-4, 1e3, 300)) * Gf / law.tension.ft
    path = drive(law, np.append(0, law.cracking_strain + opening / size), cell_size=size)
    assert path.work * size == pytest.approx(Gf, rel=0.005)


@given(size=st.floats(10, 5000))
def test_a_cell_too_long_for_its_fracture_energy_says_so(size):
    law = concrete()
    elastic_energy = size * law.tension.ft**2 / (2 * law.Ec)
    assume(not 0.8 < elastic_energy / 0.1 < 1)
    path = drive(law, [2 * law.cracking_strain], cell_size=size)
    assert (path.outputs["brittleness"][0] > 1) == (elastic_energy >= 0.1)
    assert 0 <= path.stress[0, 0, 0] < law.tension.ft


@DIMS
@given(data=st.data())
def test_a_rotating_crack_is_coaxial_and_within_its_strengths(dim, data):
    law = concrete()
    path = drive(law, data.draw(strain_paths(dim, 3)))
    assert path.stress @ path.strain == pytest.approx(path.strain @ path.stress, abs=1e-10)
    principal = np.linalg.eigvalsh(path.stress)
    assert principal.min() >= -30 - 1e-9
    assert principal.max() <= law.tension.ft + 1e-9


@DIMS
@pytest.mark.parametrize("kind", CRACKS)
@given(data=st.data())
def test_any_path_keeps_the_state_finite_and_the_floored_tangent_positive(kind, dim, data):
    point = MaterialPoint(CRACKS[kind](concrete(), "chord"), 50 * np.eye(dim))
    for strain in data.draw(strain_paths(dim, 4)):
        state = point(strain)
        point.commit()
        assert all(np.isfinite(values).all() for values in state.values())
        assert np.linalg.eigvalsh(state["floored_tangent"])[0] > 0
        assert (state["stress"] * strain).sum() >= -1e-12
    assert not point(np.zeros((dim, dim)))["stress"].any()


@DIMS
@given(data=st.data())
def test_the_principal_values_are_those_of_numpy(dim, data):
    """Seen through the largest and the smallest, which give the cracking and crushing ratios."""
    law, R = concrete(), data.draw(rotations(dim))
    values = data.draw(arrays(float, dim, elements=STRAIN))
    outputs = drive(law, [R @ np.diag(values) @ R.T]).outputs
    assert outputs["cracking"] * law.cracking_strain == pytest.approx(max(*values, 0), abs=2e-12)
    assert outputs["crushing"] * 0.002 == pytest.approx(max(*-values, 0), abs=2e-12)


@given(strain=STRAIN, share=st.floats(0, 1))
def test_concrete_unloads_towards_the_origin(strain, share):
    stress = drive(concrete(), [strain, share * strain]).stress[:, 0, 0]
    assert stress[1] == pytest.approx(share * stress[0], abs=1e-9)


@given(strains=st.lists(STRAIN, min_size=1, max_size=8), hardening=st.floats(0, 0.1))
def test_steel_stays_between_its_yield_lines_and_is_odd(strains, hardening):
    steel, strains = laws.ElasticPlasticSteel(200_000, 400, hardening), np.array(strains)
    stress = drive(steel, strains).stress
    assert np.abs(stress - hardening * 200_000 * strains).max() <= (1 - hardening) * 400 + 1e-9
    assert drive(steel, -strains).stress == pytest.approx(-stress, abs=1e-9)


@DIMS
@given(data=st.data(), length=st.floats(0.1, 10))
def test_bars_strain_and_resist_only_in_their_own_direction(dim, data, length):
    n, (strain,) = data.draw(rotations(dim))[0], data.draw(strain_paths(dim, 1))
    bars = laws.Rebar(laws.ElasticPlasticSteel(200_000, 400), 0.02, tuple(length * n))
    expected = 0.02 * np.clip(200_000 * n @ strain @ n, -400, 400) * np.outer(n, n)
    assert drive(bars, [strain]).stress[0] == pytest.approx(expected, abs=1e-9)


def band(kind, corners, n):
    import ufl

    from rc_fenicsx.laws.band import band_length

    return float(band_length(kind, ufl.as_matrix(corners.tolist()), n.tolist())(()))


@DIMS
@given(data=st.data())
def test_the_band_of_a_simplex_lies_within_its_shadow_in_any_node_order(dim, data):
    corners = data.draw(arrays(float, (dim, dim + 1), elements=st.integers(-50, 50), unique=True))
    assume(abs(np.linalg.det(corners[:, :-1] - corners[:, -1:])) > 10)
    n = data.draw(rotations(dim))[0]
    orders = list(permutations(range(dim + 1)))[:: 1 if dim == 2 else 7]
    cells = [corners[:, order] - corners[:, order[-1:]] for order in orders]
    chords = [band("chord", cell, n) for cell in cells]
    assert chords == pytest.approx([chords[0]] * len(cells))
    assert band("projection", cells[1], n) == pytest.approx(np.ptp(n @ corners))
    assert chords[0] <= np.ptp(n @ corners) + 1e-9


def test_a_row_of_equilateral_triangles_is_as_wide_as_their_height():
    apex_last = np.array([[-10, 10, 0], [-17.32, -17.32, 0]])
    assert band("chord", apex_last, np.array([0.0, 1.0])) == pytest.approx(17.32)
