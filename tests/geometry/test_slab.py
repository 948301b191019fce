import math

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from rc_fenicsx.geometry.limits import MeshError, TooManyCells
from rc_fenicsx.geometry.slab import mesh_slab

SERIES_A = {
    "h": 100,
    "d": 65,
    "column": "rectangle",
    "c1": 100,
    "c2": 60,
    "support": "two_edges",
    "span": 800,
    "width": 1000,
}


@settings(max_examples=60, deadline=None, derandomize=True)
@given(
    d=st.integers(65, 90),
    c1=st.integers(40, 200),
    c2=st.none() | st.integers(40, 200),
    support=st.sampled_from(["two_edges", "four_edges", "circle"]),
    span=st.integers(400, 2000),
    width=st.integers(260, 2000),
    arc=st.sampled_from([None, 50]),
)
def test_any_slab_has_its_true_dimensions(shape, d, c1, c2, support, span, width, arc):
    slab = shape(
        mesh_slab(
            h=100,
            d=d,
            column="rectangle" if c2 else "circle",
            c1=c1,
            c2=c2,
            support=support,
            span=span,
            width=None if support == "circle" else width,
            size=20,
            arc=arc,
        )
    )
    area = {
        "circle": math.pi / 4 * (span + 100) ** 2,
        "two_edges": (span + 100) * width,
        "four_edges": (span + 100) * (width + 100),
    }[support]
    loaded = c1 * c2 if c2 else math.pi / 4 * c1**2
    # The coarsest circle has 16 sides, and so 2.6 % less area.
    assert slab.volume("concrete") == pytest.approx(100 * area / 4, rel=0.04)
    assert slab.volume("load_plate") == pytest.approx(25 * loaded / 4, rel=1e-6 if c2 else 0.03)
    assert slab.centroid("bars")[2] == pytest.approx(100 - d)
    assert slab.nodes("support")[:, 0].max() == pytest.approx(span / 2)
    assert slab.nodes("support")[:, 1].max() == pytest.approx(
        (span if support == "circle" else width) / 2
    )
    assert slab.scaled_jacobians.min() > 0.25
    assert slab.has_no_seams()


def test_halving_the_size_refines_every_direction(shape):
    coarse, fine = (shape(mesh_slab(**SERIES_A, size=size)) for size in (20, 10))
    assert 6 < len(fine.volumes) / len(coarse.volumes) < 10
    assert fine.edge_lengths.max() < 0.6 * coarse.edge_lengths.max()


def test_cells_are_fine_within_2d_of_the_column(shape):
    x = shape(mesh_slab(**SERIES_A, size=20)).nodes("symmetry_y")[:, 0]
    x = np.unique(x.round(3))
    assert np.diff(x[x < 50 + 130]).max() < 22
    assert np.diff(x).max() > 40


def test_the_mesh_of_kai_higai_and_saito(shape):
    slab = shape(mesh_slab(**SERIES_A, size=25, grid=50, bar_row=20))
    edge = slab.nodes("symmetry_y").round(3)
    assert np.unique(edge[:, 0]) == pytest.approx(np.arange(0, 451, 50))
    assert np.unique(edge[:, 2]) == pytest.approx([0, 25, 45, 72.5, 100, 125])


@pytest.mark.parametrize("size", [1e-9, 2, 10])
def test_too_many_cells_are_refused(size):
    with pytest.raises(TooManyCells):
        mesh_slab(**SERIES_A, size=size, max_cells=2000)


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"c1": 800}, "inside the supports"),
        ({"c1": 600, "c2": 600, "support": "circle", "width": None}, "inside the supports"),
        ({"column": "circle"}, "only a diameter"),
        ({"column": "circle", "c2": None, "grid": 50}, "uniform grid"),
        ({"d": 100}, "outside the section"),
    ],
)
def test_impossible_dimensions_are_named(change, message):
    with pytest.raises(MeshError, match=message):
        mesh_slab(**{**SERIES_A, **change}, size=20)


@pytest.mark.parametrize("h", [105, 120, 160])
def test_sectors_have_the_same_layers_above_the_bars_whatever_the_cover(h):
    mesh = mesh_slab(**SERIES_A | {"h": h, "d": 100}, size=25, arc=60)
    levels = np.unique(mesh.points[mesh.cells[mesh.cell_groups["concrete"]], 2].round(6))
    bars = mesh.points[mesh.cells[mesh.cell_groups["bars"]], 2]
    assert bars.mean() == pytest.approx(h - 100)
    assert (levels > bars.max() + 1e-3).sum() == 4
