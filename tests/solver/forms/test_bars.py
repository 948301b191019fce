"""Bars as lines, against closed forms."""

from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from rc_fenicsx import InputError, laws
from rc_fenicsx.geometry.embedding import embed, pull_back
from rc_fenicsx.plugin import (
    Bar,
    Pressure,
    Push,
    Region,
    Stage,
    Structure,
    Support,
    analyse_structure,
)
from rc_fenicsx.results.comparison import Check
from rc_fenicsx.verification.exact import structures
from rc_fenicsx.verification.exact.blocks import block

EC, ES, L, SIDE = 30_000.0, 200_000.0, 600.0, 100.0
STEEL = laws.ElasticPlasticSteel(ES, 500)
AXIS = [(0, SIDE / 2), (L, SIDE / 2)]
PRISM = Structure(
    mesh=block((L, SIDE), (6, 2), "quadrilateral"),
    thickness=SIDE,
    regions=(Region("all", laws.Elastic(EC, 0.0)),),
    supports=(Support("x0", 0), Support("y0", 1)),
    stages=[Stage(push=Push("x1", 0, 1), to=0.3)],
)


@pytest.mark.parametrize("module", ["pull_out", "snap_back", "cycle"])
def test_the_quick_closed_forms_hold(module):
    checks = [each for each in structures.findings(module) if isinstance(each, Check)]
    assert len(checks) >= 3
    assert [check for check in checks if check.verdict != "pass"] == []


@settings(max_examples=40)
@given(
    st.sampled_from(["triangle", "quadrilateral", "tetrahedron", "hexahedron"]),
    st.lists(
        st.tuples(*[st.integers(0, 12)] * 3), min_size=2, max_size=3, unique_by=lambda p: p[:2]
    ),
    st.booleans(),
)
def test_a_line_is_cut_into_pieces_that_each_lie_in_their_cell(cell_type, corners, distorted):
    dim = 2 if cell_type in ("triangle", "quadrilateral") else 3
    mesh = block([120.0] * dim, [3] * dim, cell_type)
    inner = ((mesh.points > 0) & (mesh.points < 120)).all(axis=1)
    mesh.points[inner] += distorted * np.random.default_rng(0).uniform(-6, 6, (inner.sum(), dim))
    path = 10.0 * np.array(corners)[:, :dim]
    found = embed(mesh, path)
    lengths = [np.linalg.norm(np.diff(x, axis=0), axis=1) for x in (found.joints, path)]
    assert lengths[0].min() > 0
    assert lengths[0].sum() == pytest.approx(lengths[1].sum())
    unit = pull_back(mesh, found.cells, (found.joints[1:] + found.joints[:-1]) / 2)[0]
    assert (abs(unit - 0.5) <= 0.5 + 1e-3).all()


def test_a_bar_cannot_cross_a_slit():
    left = block((100, 100), (1, 1), "quadrilateral")
    points, cells = (
        [*left.points, *(left.points + np.array([100, 0]))],
        [*left.cells, *left.cells + 4],
    )
    with pytest.raises(ValueError, match=r"at \(100, 50\) it crosses between cells"):
        embed(replace(left, points=points, cells=cells), np.array([(10.0, 50), (190, 50)]))


def test_a_bar_on_the_cells_edges_counts_once():
    result = analyse_structure(replace(PRISM, bars=[Bar(AXIS, 200, STEEL)]))
    assert pytest.approx(0.3 / L * (EC * SIDE**2 + ES * 200) / 1e3) == result.steps[-1].V


def test_an_inclined_bar_takes_the_strain_along_itself():
    path, everywhere = [(10, 5), (130, 95)], np.arange(len(PRISM.mesh.points))
    structure = replace(
        PRISM, bars=[Bar(path, 0.1, STEEL)], supports=(Support("x0", 0), Support(everywhere, 1))
    )
    [bar] = analyse_structure(structure).fields.snapshots[-1].bars
    assert bar.stress == pytest.approx(ES * 0.3 / L * 0.8**2, rel=1e-3)


def test_a_tendon_loses_what_the_concrete_shortens():
    tendon = Bar(AXIS, 200, STEEL, prestress=400)
    mesh = block((L, SIDE), (6, 1), "quadrilateral")
    result = analyse_structure(replace(PRISM, mesh=mesh, bars=[tendon], stages=[]))
    state, left = result.fields.snapshots[-1], 400 / (1 + ES * 200 / (EC * SIDE**2))
    assert state.bars[0].stress == pytest.approx(left)
    assert state.cell_data["stress"][:, 0] == pytest.approx(-left * 200 / SIDE**2)


@pytest.mark.parametrize(
    ("bar", "words"),
    [
        (Bar([(0, 50), (700, 50)], 200, STEEL), r"outside the mesh at \(650, 50\)"),
        (Bar([(0, 50, 0), (600, 50, 0)], 200, STEEL), "2 coordinates each"),
        (Bar([(0, 50), (600,)], 200, STEEL), "2 coordinates each"),
        (Bar([(5, 5), (5, 5)], 200, STEEL), "two or more points"),
        (Bar("x0", 200, STEEL), "no group of lines 'x0'"),
        (Bar(AXIS, 2e-4, STEEL), "in mm²"),
        (Bar(AXIS, 200, STEEL, prestress=600), "below fy"),
        (Bar(AXIS, 200, laws.Elastic(ES)), "expected a Steel law"),
        (Bar(AXIS, 200, STEEL, bond=laws.ModelCodeBond(13, 2, 1, 10, 5)), "s1 ≤ s2 < s3"),
        (Bar(AXIS, 200, STEEL, bond=laws.ModelCodeBond(13e6, 1, 2, 10, 5e6)), "MPa"),
    ],
)
def test_a_bar_that_cannot_be_is_refused(bar, words):
    with pytest.raises(InputError, match=words):
        analyse_structure(replace(PRISM, bars=[bar]))


def test_a_beam_fails_when_its_bar_breaks():
    curves = laws.HordijkSoftening(2.9, 0.14), laws.PopovicsCompression(30, 48)
    half = Structure(
        mesh=block((2500, 500), (20, 8), "quadrilateral"),
        thickness=300,
        regions=(
            Region("all", laws.RotatingCrack(laws.Concrete(EC, *curves))),
            Region("all", laws.Rebar(STEEL, 0.004, (0, 1)), "stirrups"),
        ),
        bars=[Bar([(0, 50), (2500, 50)], 500, laws.HardeningSteel(ES, 500, 540, 0.02))],
        supports=(Support("x0", 1), Support("x1", 0)),
        stages=[Stage(forces=[Pressure("y1", 0.01)])],
    )
    result, force = analyse_structure(half), 500 * 540
    moment = force * (450 - force / (2 * 30 * 300))
    assert result.V_fe == pytest.approx(2 * moment / 2500 / 1e3, rel=0.05)
    assert 0.1 * result.V_fe > result.steps[-1].V
