"""Groups of line elements, read as polylines that follow the mesh."""

import pickle
from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from rc_fenicsx.geometry.limits import MeshError
from rc_fenicsx.geometry.reading.files import read_file
from rc_fenicsx.geometry.reading.polylines import polylines
from rc_fenicsx.geometry.tagged import TaggedMesh

# In metres, in the plane y = 0, of second order and of mixed cells. The bar is not embedded.
WALL = """SetFactory("OpenCASCADE");
Rectangle(1) = {0, 0, 0, 1, 1}; Rectangle(2) = {0, 1, 0, 1, 1}; Coherence;
Rotate {{1, 0, 0}, {0, 0, 0}, Pi / 2} { Surface{1, 2}; }
Point(21) = {0.8, 0, 1.7}; Point(22) = {0.3, 0, 1.7}; Point(23) = {0.3, 0, 0.1};
Point(24) = {0.3, 0.5, 0.1};
Line(21) = {21, 22}; Line(22) = {23, 22}; Line(23) = {23, 24};
Transfinite Curve{:} = 3; Transfinite Surface{:}; Recombine Surface{2}; Mesh.ElementOrder = 2;
Physical Surface("concrete") = {1, 2}; Physical Curve("bar") = {21, 22};
Physical Curve("astray") = {23};
"""
TRUSS = """*Node
1, 0, 0
2, 100, 0
3, 100, 100
4, 0, 100
5, 90, 20
6, 50, 20
7, 10, 20
*Element, type=CPS4
1, 1, 2, 3, 4
*Element, type=T2D2, elset=Tie
2, 5, 6
3, 7, 6
"""


def square():
    corners = [[0, 0], [1, 0], [1, 1], [0, 1]]
    lines = {"bar": [[[0.1, 0.2], [0.9, 0.2]]], "edge": [corners[:2]]}
    return TaggedMesh("quadrilateral", corners, [[0, 1, 2, 3]], lines=lines)


def test_lines_get_the_unit_plane_and_subdivision_of_the_cells(tmp_path):
    (tmp_path / "wall.geo").write_text(WALL)
    mesh = read_file(tmp_path / "wall.geo", unit="m")
    up, across = [(300, z) for z in range(100, 1700, 400)], range(300, 801, 125)
    (bar,) = mesh.lines["bar"]
    assert bar == pytest.approx(np.array([*up, *((x, 1700) for x in across)]))
    said = " ".join(mesh.warnings)
    assert "'bar'" not in said
    assert "'astray' cannot be used" in said
    assert "astray" not in mesh.lines


def test_a_set_of_trusses_is_a_line(tmp_path):
    (tmp_path / "tie.inp").write_text(TRUSS)
    (tie,) = read_file(tmp_path / "tie.inp").lines["Tie"]
    assert tie == pytest.approx(np.array([[10, 20], [50, 20], [90, 20]]))


def test_tagged_edges_of_dolfinx_are_lines(tmp_path):
    from rc_fenicsx.plugin import from_dolfinx

    import dolfinx  # isort: skip
    from mpi4py import MPI  # isort: skip

    mesh = dolfinx.mesh.create_unit_square(MPI.COMM_SELF, 2, 2)
    edges = dolfinx.mesh.locate_entities(mesh, 1, lambda x: np.isclose(x[1], 0.5))
    tags = dolfinx.mesh.meshtags(mesh, 1, edges, 7)
    with dolfinx.io.XDMFFile(MPI.COMM_SELF, tmp_path / "mesh.xdmf", "w") as file:
        mesh.topology.create_connectivity(1, 2)
        file.write_mesh(mesh)
        file.write_meshtags(tags, mesh.geometry)
    for read in (
        from_dolfinx(mesh, None, tags, unit="m"),
        read_file(tmp_path / "mesh.xdmf", unit="m"),
    ):
        assert read.lines["7"][0] == pytest.approx(np.array([[0, 500], [500, 500], [1000, 500]]))


@settings(max_examples=30, derandomize=True, deadline=None)
@given(st.randoms(use_true_random=False))
def test_crossings_run_through_and_branches_end_in_any_numbering(random):
    expected = [
        [[0, 0], [1, 0], [2, 0], [3, 0]],
        [[1, -1], [1, 0], [1, 1]],  # crosses the first
        [[2, 0], [2, 1], [3, 1]],  # branches off it
        [[5, 0], [5, 1], [6, 0], [5, 0]],  # a closed loop
    ]
    points = sorted({tuple(point) for line in expected for point in line})
    random.shuffle(points)
    segments = [
        random.sample([points.index(tuple(point)) for point in line[i : i + 2]], 2)
        for line in expected * 2  # some formats list an element twice
        for i in range(len(line) - 1)
    ]
    random.shuffle(segments)
    found = polylines(np.array(points, float), np.array(segments))
    assert [line.tolist() for line in found] == expected


def test_lines_follow_the_points():
    mesh = square()
    mesh.points *= 1000
    mesh.points[:, 0] += 50
    turned = pickle.loads(pickle.dumps(replace(mesh, points=mesh.points[:, ::-1])))
    assert mesh.lines["bar"][0] == pytest.approx(np.array([[150, 200], [950, 200]]))
    assert turned.lines["bar"][0] == pytest.approx(np.array([[200, 150], [200, 950]]))


def test_lines_that_cannot_follow_are_refused():
    mesh = square()
    mesh.points[1] = 2, 0
    assert mesh.lines["edge"][0].tolist() == [[0, 0], [2, 0]]
    with pytest.raises(MeshError, match="'bar' cannot follow"):
        mesh.lines["bar"]
    mesh.lines["bar"] = [[[0, 0], [1, 1]]]
    assert mesh.lines["bar"][0].tolist() == [[0, 0], [1, 1]]
