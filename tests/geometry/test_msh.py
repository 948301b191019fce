import numpy as np
import pytest

from rc_fenicsx.geometry.beam import mesh_beam
from rc_fenicsx.geometry.limits import MeshError
from rc_fenicsx.geometry.msh import write_msh
from rc_fenicsx.geometry.reading.conversion import tagged_mesh
from rc_fenicsx.geometry.reading.files import read_file
from rc_fenicsx.geometry.reading.gmsh_files import raw_msh
from rc_fenicsx.geometry.session import gmsh_model

BEAM = {"h": 300, "a": 500, "bar_depths": [260], "load_plate": 80, "support_plate": 80}


def users_file(path, *, dim, order=1, version=4.1, binary=0):
    """An unstructured unit square or cube in two overlapping groups."""
    options = {"Mesh.MshFileVersion": version, "Mesh.Binary": binary, "Mesh.ElementOrder": order}
    with gmsh_model({**options, "Mesh.MeshSizeMax": 0.5}) as gmsh:
        occ = gmsh.model.occ
        body = occ.addBox(0, 0, 0, 1, 1, 1) if dim == 3 else occ.addRectangle(0, 0, 0, 1, 1)
        occ.synchronize()
        left = gmsh.model.getEntitiesInBoundingBox(-0.1, -1, -1, 0.1, 2, 2, dim - 1)
        gmsh.model.addPhysicalGroup(dim, [body], name="concrete")
        gmsh.model.addPhysicalGroup(dim, [body], tag=77)
        gmsh.model.addPhysicalGroup(dim - 1, [tag for _, tag in left], name="left")
        gmsh.model.mesh.generate(dim)
        gmsh.write(str(path))
    return path


def places(points):
    return sorted(map(tuple, points.round(4).tolist()))


@pytest.mark.parametrize("width", [None, 200])
def test_a_written_mesh_reads_back_with_its_groups(tmp_path, width):
    mesh = mesh_beam(**BEAM, size=75, width=width)
    write_msh(mesh, tmp_path / "beam.msh")
    read = read_file(tmp_path / "beam.msh")
    assert (read.cell_type, read.cells.shape) == (mesh.cell_type, mesh.cells.shape)
    for name, cells in mesh.cell_groups.items():
        found = read.points[read.cells[read.cell_groups[name]]]
        assert places(found[:, 2]) == places(mesh.points[mesh.cells[cells]][:, 2])
    for name, nodes in mesh.node_groups.items():
        assert places(read.points[read.node_groups[name]]) == places(mesh.points[nodes])


@pytest.mark.parametrize(("version", "binary"), [(4.1, 0), (4.1, 1), (2.2, 0)])
@pytest.mark.parametrize(("dim", "cell_type"), [(2, "triangle"), (3, "tetrahedron")])
def test_a_users_file_keeps_overlaps_and_has_each_cell_once(
    tmp_path, dim, cell_type, version, binary
):
    mesh = read_file(users_file(tmp_path / "own.msh", dim=dim, version=version, binary=binary))
    corners = mesh.points[mesh.cells]
    volume = np.abs(np.linalg.det(corners[:, 1:] - corners[:, :1])).sum() / (2 if dim == 2 else 6)
    assert (mesh.cell_type, volume) == (cell_type, pytest.approx(1))
    assert len(mesh.cell_groups["concrete"]) == len(mesh.cell_groups["77"]) == len(mesh.cells)
    assert np.array_equal(mesh.node_groups["left"], np.flatnonzero(mesh.points[:, 0] < 1e-9))


def test_a_mesh_file_is_never_run_as_a_script(tmp_path):
    trace = tmp_path / "ran.txt"
    script = f'Printf("ran") > "{trace}";\n'
    (tmp_path / "script.msh").write_text(script)
    with pytest.raises(MeshError, match="not a Gmsh mesh"):
        read_file(tmp_path / "script.msh")
    (tmp_path / "own.msh.opt").write_text(script)
    read_file(users_file(tmp_path / "own.msh", dim=2))
    assert not trace.exists()


def test_unusable_files_name_the_cause(tmp_path):
    with pytest.raises(MeshError, match=r"absent\.msh: no such file"):
        read_file(tmp_path / "absent.msh")
    path = users_file(tmp_path / "own.msh", dim=2)
    with pytest.raises(MeshError, match="the limit is 3"):
        tagged_mesh(raw_msh(path), max_cells=3)
    whole = path.read_text()
    for share in np.linspace(0.02, 0.95, 25):
        path.write_text(whole[: int(share * len(whole))])
        with pytest.raises(MeshError, match=r"own\.msh: "):
            read_file(path)
