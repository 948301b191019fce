"""Meshes that are sound, and meshes that only look so."""

from dataclasses import replace
from itertools import product

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy.sparse import coo_array
from scipy.sparse.csgraph import connected_components

from rc_fenicsx.geometry.beam import mesh_beam
from rc_fenicsx.geometry.limits import MeshError
from rc_fenicsx.geometry.soundness.joints import check_mesh
from rc_fenicsx.geometry.soundness.search import boxes_around, components
from rc_fenicsx.geometry.tagged import TaggedMesh

SEEDED = settings(max_examples=25, derandomize=True, deadline=None)
RING = [(0, 0), (1, 0), (1, 1), (0, 1)]
SPLITS = {
    "quadrilateral": [range(4)],
    "triangle": [(0, 1, 2), (0, 2, 3)],
    "hexahedron": [range(8)],
    "tetrahedron": [(0, a, b, 6) for a, b in [(1, 2), (2, 3), (3, 7), (7, 4), (4, 5), (5, 1)]],
}
every_cell = pytest.mark.parametrize("cell", SPLITS)


def block(cell, n=2, at=(0, 0, 0), side=100):
    dim = 2 if cell in ("triangle", "quadrilateral") else 3
    steps = RING if dim == 2 else [(*xy, z) for z in (0, 1) for xy in RING]
    lows = np.array(list(product(range(n), repeat=dim)))
    boxes = np.ravel_multi_index(tuple((lows[:, None] + steps).T), (n + 1,) * dim).T
    points = np.array(list(product(range(n + 1), repeat=dim))) * side / n + at[:dim]
    split = np.array(SPLITS[cell])
    return TaggedMesh(cell, points, boxes[:, split].reshape(-1, split.shape[1]))


def beside(first, second, merge=lambda x: False):
    """Both in one mesh, with those coincident nodes merged of which `merge` holds."""
    points = np.concatenate([first.points, second.points])
    index = np.arange(len(points))
    for k, x in enumerate(second.points, start=len(first.points)):
        if merge(x) and len(same := np.flatnonzero((first.points == x).all(axis=1))):
            index[k] = same[0]
    cells = np.concatenate([first.cells, index[second.cells + len(first.points)]])
    used, renumbered = np.unique(cells, return_inverse=True)
    groups = {"second": np.arange(len(first.cells), len(cells))}
    return TaggedMesh(first.cell_type, points[used], renumbered.reshape(cells.shape), groups)


def said(mesh):
    return " ".join(check_mesh(mesh)[1])


@every_cell
@SEEDED
@given(seed=st.integers(0, 10**6))
def test_a_sound_mesh_passes_however_it_is_distorted_placed_and_wound(cell, seed):
    random, mesh = np.random.default_rng(seed), block(cell, 4)
    dim = mesh.points.shape[1]
    turn = np.linalg.qr(random.normal(size=(dim, dim)))[0]
    points = mesh.points + random.uniform(-4, 4, mesh.points.shape)
    points = (points * 10 ** random.uniform(-1, 1, dim)) @ turn + 1e6
    mirror = [3, 2, 1, 0, 7, 6, 5, 4] if cell == "hexahedron" else [1, 0, 2, 3]
    mirror = mirror if dim == 3 else slice(None, None, -1)
    cells = np.where(random.random((len(mesh.cells), 1)) < 0.5, mesh.cells, mesh.cells[:, mirror])
    assert said(TaggedMesh(cell, points, cells)) == ""


@pytest.mark.parametrize("width", [None, 200])
def test_a_built_in_mesh_passes(width):
    keys = {"h": 300, "a": 500, "bar_depths": [260], "load_plate": 80, "support_plate": 80}
    assert said(mesh_beam(**keys, size=75, width=width)) == ""


@every_cell
def test_pieces_and_seams_are_told_apart(cell):
    left, right = block(cell), block(cell, at=(100, 0, 0))
    assert said(beside(left, right, merge=lambda x: True)) == ""
    apart = beside(left, block(cell, at=(101, 0, 0)))
    assert check_mesh(apart)[0].tolist() == (apart.points[:, 0] > 100).tolist()
    assert "2 pieces" in said(apart)
    assert "touch" not in said(apart)
    for words in ("2 pieces", "between (100, ", "'second'", "Coherence"):
        assert words in said(beside(left, right))
    slit = said(beside(left, right, merge=lambda x: x[1] < 60))
    assert "between (100, " in slit
    assert "pieces" not in slit


@every_cell
@pytest.mark.parametrize("n", [3, 4])
def test_hanging_nodes_are_found(cell, n):
    assert "hanging" in said(beside(block(cell), block(cell, n, (100, 0, 0)), lambda x: True))


@every_cell
@pytest.mark.parametrize("z", [0, 100])
def test_a_joint_of_one_node_or_edge_is_a_hinge(cell, z):
    mesh = beside(block(cell), block(cell, at=(100, 100, z)), merge=lambda x: True)
    assert "single nodes or edges, as at (100, 100" in said(mesh)


@every_cell
@pytest.mark.parametrize(
    ("at", "side"), [((0, 0, 0), 100), ((60, 10, 5), 7), ((80, 80, 80), 100), ((98, 0, 0), 100)]
)
def test_an_overlap_is_refused(cell, at, side):
    with pytest.raises(MeshError, match=r"overlap.*'second'"):
        check_mesh(beside(block(cell), block(cell, at=at, side=side)))


@every_cell
def test_a_repeated_cell_and_a_stray_node_are_refused(cell):
    mesh = block(cell, 4)
    with pytest.raises(MeshError, match=r"twice.*of cell 5"):
        check_mesh(replace(mesh, cells=np.concatenate([mesh.cells, mesh.cells[5:6]])))
    mesh.points[(mesh.points == 50).all(axis=1)] += 37
    with pytest.raises(MeshError, match="crossed its neighbours"):
        check_mesh(mesh)


@pytest.mark.parametrize("cell", ["quadrilateral", "hexahedron"])
def test_a_bow_tie_is_named(cell):
    mesh = block(cell)
    mesh.cells[3] = mesh.cells[3, [0, 1, 3, 2, 4, 5, 7, 6][: mesh.cells.shape[1]]]
    with pytest.raises(MeshError, match=r"changes sign in 1 of .* cell 3 at \("):
        check_mesh(mesh)


def test_collapsed_and_slightly_concave_cells_still_run():
    triangles, cubes = block("triangle"), block("hexahedron")
    assert (
        said(TaggedMesh("quadrilateral", triangles.points, triangles.cells[:, [0, 1, 2, 2]])) == ""
    )
    wedges = cubes.cells[:, [[0, 1, 2, 2, 4, 5, 6, 6], [0, 2, 3, 3, 4, 6, 7, 7]]].reshape(-1, 8)
    assert said(replace(cubes, cells=wedges)) == ""
    mesh = block("quadrilateral")
    mesh.points[4] = 23
    assert "concave" in said(mesh)


@pytest.mark.parametrize(
    ("change", "words"),
    [
        ({"cell_type": "quad"}, "expected triangle, quadrilateral"),
        ({"cells": [[1, 2, 3, 4]]}, "start at 0"),
        ({"cells": [[0, 1, 2]]}, "4 whole indices"),
        ({"cells": [[0, 0, 1, 1], [0, 2, 3, 1]]}, r"cell 0 at \(0, 50\) is flat"),
        ({"cells": [[0, 1, 2, 2]]}, r"no cell, the first at \(100, 100\)"),
        ({"points": [[0, 0], [0, 1], [1, 0], [1, np.nan]]}, "finite"),
        ({"points": [[0, 0, 0], [0, 1, 0], [1, 0, 0], [1, 1, 1]]}, "in a plane"),
    ],
)
def test_arrays_that_are_no_mesh_are_refused(change, words):
    with pytest.raises(MeshError, match=words):
        check_mesh(replace(block("quadrilateral", 1), **change))


@SEEDED
@given(seed=st.integers(0, 10**6), dim=st.sampled_from([2, 3]))
def test_the_searches_agree_with_scipy_and_with_brute_force(seed, dim):
    random = np.random.default_rng(seed)
    first, second = random.integers(0, 60, (2, 45))
    ours = components(60, first, second)
    theirs = connected_components(coo_array((np.ones(45), (first, second)), (60, 60)))[1]
    assert np.array_equal(ours == ours[:, None], theirs == theirs[:, None])

    points, low = random.integers(0, 12, (2, dim, 50)).astype(float)
    high = low + random.integers(0, 6, low.shape)
    inside = (low[:, None] <= points[..., None]) & (points[..., None] <= high[:, None])
    found = sorted(np.transpose(boxes_around(points, low, high)).tolist())
    assert found == np.argwhere(inside.all(axis=0)).tolist()
