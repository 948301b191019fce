"""The user's own mesh in the load stepper."""

from dataclasses import replace

import basix.ufl
import numpy as np
import pytest
import ufl
from mpi4py import MPI  # before DOLFINx

# isort: split
from dolfinx import io, mesh

from rc_fenicsx import InputError, laws, read_result
from rc_fenicsx.geometry.msh import write_msh
from rc_fenicsx.plugin import (
    Force,
    Push,
    Region,
    Structure,
    Support,
    TaggedMesh,
    analyse_structure,
    from_dolfinx,
    read_mesh,
)

STEEL = laws.ElasticPlasticSteel(200_000, 400)
BARS = laws.Rebar(STEEL, 0.02, (1, 0))
SOLID = laws.Elastic(30_000)


def marked(domain, dim, **where):
    found = [mesh.locate_entities(domain, dim, inside) for inside in where.values()]
    entities, tags = np.concatenate(found), np.repeat(np.arange(len(found)), list(map(len, found)))
    order = entities.argsort()
    names = {name: tag for tag, name in enumerate(where)}
    return mesh.meshtags(domain, dim, entities[order], tags[order].astype(np.int32)), names


@pytest.fixture
def tie(concrete):
    """200 × 100 × 50, with bars in the middle half of its depth."""
    corners, cell = [(0, 0), (200, 100)], mesh.CellType.quadrilateral
    domain = mesh.create_rectangle(MPI.COMM_SELF, corners, (2, 4), cell)
    cells, cell_names = marked(domain, 2, bars=lambda x: abs(x[1] - 50) < 26)
    facets, names = marked(domain, 1, left=lambda x: x[0] < 1, right=lambda x: x[0] > 199)
    tagged = from_dolfinx(domain, cells, facets, cell_names=cell_names, facet_names=names)
    tagged.cell_groups["concrete"] = np.arange(8)
    return Structure(
        mesh=tagged,
        regions=(Region("concrete", concrete), Region("bars", BARS)),
        supports=(Support("left", 0), Support("left", 1)),
        push=Push("right", 0, -1),
        thickness=50,
    )


def test_a_msh_file_with_bars_inside_the_concrete_gives_the_squash_load(tie, tmp_path):
    write_msh(tie.mesh, tmp_path / "tie.msh")
    structure = replace(tie, mesh=read_mesh(tmp_path / "tie.msh"))
    result = analyse_structure(structure, limit=5, name="<tie>", load_factor=2, step_scale=0.25)
    assert result.V_fe == pytest.approx(2 * (30 * 5000 + 400 * 0.02 * 2500) / 1e3, rel=0.01)
    assert "&lt;tie&gt;" in result.save(tmp_path / "out").read_text("utf-8")
    assert read_result(tmp_path / "out").name == "<tie>"


@pytest.mark.parametrize("cell", ["tetrahedron", "hexahedron"])
def test_a_solid_keeps_its_cells_and_groups(cell):
    domain = mesh.create_box(
        MPI.COMM_SELF, [(0, 0, 0), (60, 40, 20)], (3, 2, 1), mesh.to_type(cell)
    )
    cells, _ = marked(domain, 3, near=lambda x: x[0] < 21)
    facets, names = marked(domain, 2, end=lambda x: x[0] > 59)
    tagged = from_dolfinx(domain, cells, facets, facet_names=names)
    centres = tagged.points[tagged.cells, 0].mean(axis=1)
    assert tagged.cell_groups["0"].tolist() == np.flatnonzero(centres < 20).tolist()
    assert tagged.node_groups["end"].tolist() == np.flatnonzero(tagged.points[:, 0] > 59).tolist()
    with pytest.raises(InputError, match=r"tag 5, named 'end'; the tags are \[0\]"):
        from_dolfinx(domain, cells, facets, facet_names={"end": 5})


@pytest.mark.parametrize(
    ("change", "words"),
    [
        ({"regions": (Region("concret", SOLID),)}, "'concret'; it has: bars, concrete"),
        ({"push": Push("rigth", 0)}, "'rigth'; it has: left, right"),
        (
            {"regions": (Region("concrete", SOLID), Region("bars", SOLID))},
            "'concrete' and .*'bars'",
        ),
        ({"regions": (Region("bars", SOLID), Region("concrete", BARS))}, "4 cells .*: concrete"),
        ({"regions": (Region("concrete", STEEL),)}, "into Rebar"),
        (
            {
                "regions": (
                    Region("concrete", SOLID),
                    Region("bars", replace(BARS, direction=(1, 0, 0))),
                )
            },
            "2 components",
        ),
        ({"regions": (Region(np.ones(8, bool), SOLID),)}, "mask"),
        ({"regions": (Region(np.arange(9), SOLID),)}, "0 to 7"),
        ({"regions": (Region(1, SOLID),)}, "one number"),
        ({"supports": (Support("left", 0),)}, "rigid body"),
        ({"supports": (Support("left", 1),)}, "rigid body"),
        ({"supports": ()}, "rigid body"),
        ({"supports": (Support("left", 2),)}, "axis = 2"),
        ({"push": Push("left", 0)}, "pushed and"),
        ({"push": Push("right", 0, 2)}, "sign = 2"),
        ({"thickness": 0}, "thickness"),
        ({"regions": (Region("left", BARS),)}, "'left' is a group of points, lines.*smeared"),
        ({"push": Push("bars", 0)}, "'bars' is a group of cells"),
        ({"push": Push(["right", 3], 0)}, "a list of names or whole indices"),
        ({"push": Push(["right", "top"], 0)}, "no node group 'top'"),
    ],
)
def test_a_mistake_is_named(tie, change, words):
    with pytest.raises(InputError, match=words):
        analyse_structure(replace(tie, **change), limit=1)


def test_a_mesh_in_metres_is_refused(tie):
    small = replace(tie.mesh, points=tie.mesh.points / 1e3)
    with pytest.raises(InputError, match="metres"):
        analyse_structure(replace(tie, mesh=small), limit=1)


def test_a_file_that_is_no_mesh_is_bad_input(tmp_path):
    with pytest.raises(InputError, match="no such file"):
        read_mesh(tmp_path / "missing.msh")


def test_a_mask_or_nothing_under_a_name_is_refused(tie):
    tie.mesh.node_groups |= {"mask": tie.mesh.points[:, 0] > 199, "none": np.array([], int)}
    for name, words in {"mask": "mask. Check the group 'mask'", "none": "no nodes in"}.items():
        with pytest.raises(InputError, match=words):
            analyse_structure(replace(tie, push=Push(name, 0)), limit=1)


def test_several_names_are_their_union(tie):
    ends = np.flatnonzero(tie.mesh.points[:, 0] % 200 == 0)
    assert tie.nodes(["left", "right"]).tolist() == ends.tolist()


def test_a_thickness_is_asked_for_and_one_in_metres_is_doubted(tie):
    flat = Structure(mesh=tie.mesh, regions=tie.regions, supports=tie.supports, push=tie.push)
    assert "per mm of thickness" in analyse_structure(flat, limit=1).warnings[0]
    assert "thickness=50." in analyse_structure(replace(tie, thickness=0.05), limit=1).warnings[0]


def test_a_large_wall_in_metres_is_doubted(tie):
    tie.mesh.points *= 0.12
    assert 'unit="m"' in analyse_structure(tie, limit=0.2).warnings[0]


def columns(concrete, shift):
    """Two squares of 100 × 100 × 50 with nodes of their own, pressed from above."""
    square = np.array([[0, 0], [100, 0], [100, 100], [0, 100]])
    points = np.concatenate([square, square + shift])
    base, top = (np.flatnonzero(points[:, 1] == y) for y in (0, points[:, 1].max()))
    return Structure(
        mesh=TaggedMesh("quadrilateral", points, [[0, 1, 2, 3], [4, 5, 6, 7]]),
        regions=(Region([0, 1], concrete),),
        supports=(Support(base, 1), Support(base[::2], 0)),
        push=Push(top, 1),
        thickness=50,
    )


def test_separate_pieces_run_with_a_warning_if_they_can_carry_the_push(concrete):
    result = analyse_structure(columns(concrete, (300, 0)), limit=2)
    assert result.V_fe == pytest.approx(2 * 30 * 5000 / 1e3, rel=0.01)
    assert "2 pieces that share no node" in result.warnings[0]
    with pytest.raises(InputError, match=r"cell 1 at \(50, 150\) is free.*Coherence"):
        analyse_structure(columns(concrete, (0, 100)), limit=2)
    with pytest.raises(InputError, match="overlap"):
        analyse_structure(columns(concrete, (50, 0)), limit=2)


@pytest.mark.parametrize("limit", [1, 300, 1e6])
@pytest.mark.parametrize(("shift", "held"), [(300, 0), (300, 1e3), (1e5, 0)])
def test_a_limit_far_too_long_still_finds_the_peak(concrete, limit, shift, held):
    structure = columns(concrete, (shift, 0))
    opposed = (Force([0, 3], 0, held), Force([1, 2], 0, -held))
    structure = replace(structure, push=replace(structure.push, sign=1), forces=opposed)
    ft = concrete.concrete.tension.ft
    result = analyse_structure(structure, limit=limit, step_scale=0.25)  # the peak is a kink
    assert result.V_fe == pytest.approx(ft * 10, rel=0.01)


@pytest.mark.parametrize("cell", ["quadrilateral", "tetrahedron", "hexahedron"])
def test_xdmf_from_dolfinx_reads_as_the_mesh_itself(tmp_path, cell):
    kind = mesh.to_type(cell)
    if cell == "quadrilateral":
        domain = mesh.create_unit_square(MPI.COMM_SELF, 2, 3, kind)
    else:
        domain = mesh.create_unit_cube(MPI.COMM_SELF, 2, 1, 3, kind)
    dim = domain.topology.dim
    cells, _ = marked(domain, dim, near=lambda x: x[0] < 0.6)
    facets, _ = marked(domain, dim - 1, left=lambda x: x[0] < 0.1, right=lambda x: x[0] > 0.9)
    facets.name = "facets"
    domain.topology.create_connectivity(dim - 1, dim)
    with io.XDMFFile(MPI.COMM_SELF, tmp_path / "body.xdmf", "w") as file:
        file.write_mesh(domain)
        file.write_meshtags(cells, domain.geometry)
        file.write_meshtags(facets, domain.geometry)
    read = read_mesh(tmp_path / "body.xdmf", unit="m")
    direct = from_dolfinx(domain, cells, facets, unit="m")
    assert np.ptp(read.points) == 1000
    np.testing.assert_equal(vars(read), vars(direct))


def test_a_second_order_dolfinx_mesh_keeps_its_corners():
    corners = [[0, 0], [2, 0], [0, 2], [2, 2]]
    points = np.array([*corners, [1, 0], [0, 1], [2, 1], [1, 2], [1, 1]], dtype=float)
    element = ufl.Mesh(basix.ufl.element("Lagrange", "quadrilateral", 2, shape=(2,)))
    domain = mesh.create_mesh(MPI.COMM_SELF, np.arange(9)[None], element, points)
    facets, names = marked(domain, 1, base=lambda x: x[1] < 0.1)
    tagged = from_dolfinx(domain, None, facets, facet_names=names)
    assert tagged.points[tagged.cells[0]].tolist() == [[0, 0], [2, 0], [2, 2], [0, 2]]
    assert tagged.points[tagged.node_groups["base"]].tolist() == [[0, 0], [2, 0]]
