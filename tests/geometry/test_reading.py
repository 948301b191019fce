"""What meshers write, read back as the same body."""

import meshio
import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy.spatial import ConvexHull

from rc_fenicsx.geometry.limits import MeshError
from rc_fenicsx.geometry.reading.files import read_file
from rc_fenicsx.geometry.session import gmsh_model
from rc_fenicsx.geometry.soundness.joints import check_mesh
from rc_fenicsx.geometry.tagged import TaggedMesh

SQUARES = """SetFactory("OpenCASCADE");
Rectangle(1) = {0, 0, 0, 100, 100}; Rectangle(2) = {0, 100, 0, 100, 100}; Coherence;
Transfinite Curve{:} = 3; Transfinite Surface{:};
"""
GROUPS = 'Physical Surface("béton") = {1, 2}; Physical Curve("base") = {1};\n'
PARTS = """*Heading
** Two cubes of one part, the second shifted and then turned about z
*Part, name=Cube
*Node
1, 0., 0., 0.
2, 1., 0., 0.
3, 1., 1., 0.
4, 0., 1., 0.
*NODE, NSET=Top
15, 0., 0., 1.D0
16, 1., 0., 1.
17, 1., 1., 1.
18, 0., 1., 1.
*Element,
 type=C3D8R
7, 1, 2, 3, 4,
15, 16, 17, 18
*Elset, elset=Concrete, generate
7, 7, 1
*End Part
*Assembly, name=Assembly
*Instance, name=A, part=cube
*End Instance
*Instance, name=B, part=Cube
5., 0., 0.
0., 0., 0., 0., 0., 1., 90.
*End Instance
*Node, nset=RP
1, 9., 9., 9.
*Nset, nset=foot, instance=B, generate
1, 4
*Nset, nset=both
A.1, B.TOP
*End Assembly
*Step
*Node Output
U
"""


def meshed(folder, script, **options):
    (folder / "body.geo").write_text(script, "utf-8")
    with gmsh_model({f"Mesh.{key}": value for key, value in options.items()}) as gmsh:
        gmsh.merge(str(folder / "body.geo"))
        gmsh.model.mesh.generate(gmsh.model.getDimension())
        gmsh.write(str(folder / "body.msh"))
    return folder / "body.msh"


def size(mesh, group):
    return sum(ConvexHull(x).volume for x in mesh.points[mesh.cells[mesh.cell_groups[group]]])


def is_the_rectangle(mesh, cells="béton", base="base"):
    on_base = np.flatnonzero(np.abs(mesh.points[:, 1]) < 1e-6)
    return (
        size(mesh, cells) == pytest.approx(100 * 200)
        and mesh.node_groups[base].tolist() == on_base.tolist()
        and not check_mesh(mesh)[1]
    )


@pytest.mark.parametrize(("version", "binary"), [(2.2, 0), (2.2, 1), (4.1, 0), (4.1, 1)])
@pytest.mark.parametrize("order", [1, 2])
def test_mixed_cells_of_any_order_become_quadrilaterals(tmp_path, version, binary, order):
    script = SQUARES + GROUPS + 'Recombine Surface{2}; Physical Point("ends") = {1, 2};\n'
    path = meshed(tmp_path, script, MshFileVersion=version, Binary=binary, ElementOrder=order)
    mesh = read_file(path)
    assert is_the_rectangle(mesh)
    assert mesh.cells.shape == (8 * 3 + 4 * 4, 4)
    assert len(mesh.node_groups["ends"]) == 2
    assert len(mesh.warnings) == order


@pytest.mark.parametrize("order", [1, 2])
def test_prisms_among_hexahedra_become_hexahedra(tmp_path, order):
    solid = """Recombine Surface{2}; Extrude{0, 0, 50}{Surface{1, 2}; Layers{1}; Recombine;}
    Physical Volume("all") = Volume{:}; Physical Surface("back") = {1, 2};\n"""
    mesh = read_file(meshed(tmp_path, SQUARES + solid, ElementOrder=order))
    assert mesh.cells.shape == (8 * 6 + 4 * 8, 8)
    assert size(mesh, "all") == pytest.approx(100 * 200 * 50)
    assert mesh.node_groups["back"].tolist() == np.flatnonzero(mesh.points[:, 2] == 0).tolist()
    assert check_mesh(mesh)[1] == []


@pytest.mark.parametrize(
    "save",
    [
        lambda text: text.encode("latin-1"),
        lambda text: text.encode("utf-8-sig"),
        lambda text: text.encode("utf-16"),
        lambda text: text.replace("\n", "\r\n").encode(),
        lambda text: ("\n$Comments\nby hand\n$EndComments\n" + text).encode(),
    ],
)
def test_text_is_read_however_it_was_saved(tmp_path, save):
    path = meshed(tmp_path, SQUARES + GROUPS)
    path.write_bytes(save(path.read_text("utf-8")))
    assert is_the_rectangle(read_file(path))


def test_format_2_keeps_groups_apart_within_one_entity(tmp_path):
    tags = {"gmsh:physical": [[1, 2]], "gmsh:geometrical": [[0, 0]]}
    points, cells = [[0, 0], [3, 0], [1, 1], [0, 1]], [("triangle", [[0, 1, 2], [0, 2, 3]])]
    for binary in (False, True):
        meshio.Mesh(points, cells, cell_data=tags).write(
            tmp_path / "a.msh", "gmsh22", binary=binary
        )
        mesh = read_file(tmp_path / "a.msh")
        assert (size(mesh, "1"), size(mesh, "2")) == pytest.approx((1.5, 0.5))


def test_a_script_is_meshed_and_scaled(tmp_path):
    (path := tmp_path / "wall.geo").write_text(SQUARES + GROUPS, "utf-8")
    assert np.ptp(read_file(path, unit="in").points, axis=0) == pytest.approx([2540, 5080])
    path.write_text("Line(1) = {1, 2;\n")
    with pytest.raises(MeshError, match=r"wall\.geo: Gmsh could not mesh"):
        read_file(path)
    with pytest.raises(MeshError, match="'yard': expected mm, cm"):
        read_file(path, unit="yard")


def test_a_script_keeps_its_last_statement_without_a_line_break(tmp_path):
    (tmp_path / "squares.geo").write_text(SQUARES)
    (tmp_path / "wall.geo").write_text('Include "squares.geo";\n' + GROUPS.strip(), "utf-8")
    assert is_the_rectangle(read_file(tmp_path / "wall.geo"))
    assert len(list(tmp_path.iterdir())) == 2


def test_one_number_in_two_dimensions_is_two_groups(tmp_path):
    groups = "Physical Surface(1) = {1, 2}; Physical Curve(1) = {1}; Physical Point(1) = {3};\n"
    mesh = read_file(meshed(tmp_path, SQUARES + groups))
    assert is_the_rectangle(mesh, "1", "1")
    assert mesh.points[mesh.node_groups["point 1"]].tolist() == [[100, 100]]
    assert "'1' means 'curve 1'" in mesh.warnings[0]


def test_what_gmsh_dropped_is_reported(tmp_path):
    groups = """Physical Surface("lower") = {1}; Physical Curve("edges") = Curve{:};
    Physical Surface("gone") = {};\n"""
    mesh = read_file(meshed(tmp_path, SQUARES + groups))
    said = " ".join(mesh.warnings)
    assert "surface 2 between (0, 100, 0) and (100, 200, 0)" in said
    assert "group 'gone' has no elements" in said
    assert "group 'edges' cannot be used" in said
    assert not len(mesh.node_groups["edges"])


@settings(max_examples=30, derandomize=True, deadline=None)
@given(bearing=st.floats(-1.5, 1.5), slope=st.floats(0.1, 3))
def test_a_flat_mesh_in_any_plane_keeps_level_and_up(bearing, slope):
    flat = np.array([[0, 0], [200, 0], [200, 400], [0, 400]])
    level = [np.cos(bearing), np.sin(bearing), 0]
    rising = [-level[1] * np.cos(slope), level[0] * np.cos(slope), np.sin(slope)]
    mesh = TaggedMesh("quadrilateral", flat @ [level, rising] + 70, [[0, 1, 2, 3]])
    assert mesh.points - mesh.points[0] == pytest.approx(flat, abs=0.02)


def test_scaling_in_place_happens_once_and_without_error():
    mesh = TaggedMesh("triangle", [[5, 0, 0], [5, 1, 0], [5, 0, 2]], [[0, 1, 2]])
    mesh.points *= 1000
    assert mesh.points.tolist() == [[0, 0], [1000, 0], [0, 2000]]


def test_abaqus_instances_are_placed_with_their_sets(tmp_path):
    (tmp_path / "parts.inc").write_text(PARTS)
    (tmp_path / "job.INP").write_text("*Include, input=parts.inc\n")
    mesh = read_file(tmp_path / "job.INP", unit="m")
    centres = mesh.points[mesh.cells].mean(axis=1)
    assert centres == pytest.approx(np.array([[500, 500, 500], [-500, 5500, 500]]))
    cells = {name: group.tolist() for name, group in mesh.cell_groups.items()}
    assert cells == {"Concrete": [0, 1], "A": [0], "B": [1], "A.Concrete": [0], "B.Concrete": [1]}
    assert mesh.node_groups["foot"].tolist() == [8, 9, 10, 11]
    assert mesh.node_groups["both"].tolist() == [0, 12, 13, 14, 15]
    assert "'RP' cannot be used" in mesh.warnings[0]


@pytest.mark.parametrize("order", [1, 2])
def test_an_abaqus_file_from_gmsh_is_the_same_body(tmp_path, order):
    script = SQUARES + GROUPS + "Recombine Surface{2};\n"
    path = meshed(tmp_path, script, ElementOrder=order)
    with gmsh_model({"Mesh.SaveGroupsOfNodes": 1}) as gmsh:
        gmsh.merge(str(path))
        gmsh.write(str(tmp_path / "body.inp"))
    assert is_the_rectangle(read_file(tmp_path / "body.inp"))


@pytest.mark.parametrize(
    ("old", "new", "words"),
    [
        ("C3D8R", "CAX4", "line 14 of job.inp: CAX4 elements are not read"),
        ("15, 16, 17, 18", "15, 16, 17", "its 8 nodes"),
        ("15, 16, 17, 18", "15, 16, 17, 19", "node 19 is used but not defined"),
        ("2, 1., 0., 0.", "1, 1., 0., 0.", "node 1 is defined twice"),
        ("2, 1., 0., 0.", "2, one, 0., 0.", "line 4 of job.inp"),
        ("part=cube", "part=ball", "'BALL' is missing"),
        ("B.TOP", "B.SIDE", "'SIDE' is neither"),
        ("*Step", "*Ngen\n1, 9", "write the nodes and elements out"),
        ("*Step", "*Include, input=job.inp", "includes itself"),
    ],
)
def test_a_faulty_abaqus_file_names_the_cause(tmp_path, old, new, words):
    (tmp_path / "job.inp").write_text(PARTS.replace(old, new))
    with pytest.raises(MeshError, match=words):
        read_file(tmp_path / "job.inp")


@pytest.mark.parametrize("data_format", ["XML", "HDF"])
def test_xdmf_from_meshio_takes_its_facets_from_a_second_file(tmp_path, data_format):
    whole = meshio.read(meshed(tmp_path, SQUARES + GROUPS), "gmsh")
    for kind in ("triangle", "line"):
        tags = {"tags": [whole.get_cell_data("gmsh:physical", kind)]}
        part = meshio.Mesh(whole.points, [(kind, whole.get_cells_type(kind))], cell_data=tags)
        part.write(tmp_path / f"{kind}.xdmf", data_format=data_format)
    mesh = read_file(tmp_path / "triangle.xdmf", facets=tmp_path / "line.xdmf")
    assert is_the_rectangle(mesh, "1", "2")


@pytest.mark.parametrize(
    ("name", "words"),
    [("a.step", r"\.geo, Abaqus \.inp and \.xdmf"), ("a.xdmf", "cannot be read"), ("a.inp", "no")],
)
def test_a_file_of_another_kind_is_refused(tmp_path, name, words):
    (tmp_path / name).write_text("ISO-10303-21;\n")
    with pytest.raises(MeshError, match=f"{name}: .*{words}"):
        read_file(tmp_path / name)
