"""The laws inside the user's own form."""

from dataclasses import replace

import numpy as np
import pytest
import ufl
from mpi4py import MPI  # before DOLFINx

# isort: split
from dolfinx import fem, mesh
from dolfinx.fem.petsc import NonlinearProblem

from rc_fenicsx import InputError, laws, plugin

STEEL = laws.ElasticPlasticSteel(200_000, 400)
CELLS = {"triangle": 2, "quadrilateral": 2, "tetrahedron": 3, "hexahedron": 3}


def displacement(cell="quadrilateral", degree=1, size=(60, 20, 20), counts=(3, 1, 1)):
    dim = CELLS[cell]
    create = mesh.create_rectangle if dim == 2 else mesh.create_box
    domain = create(MPI.COMM_SELF, [[0] * dim, size[:dim]], counts[:dim], mesh.to_type(cell))
    return fem.Function(fem.functionspace(domain, ("Lagrange", degree, (dim,))))


def dofs(u, where, axis):
    domain = u.function_space.mesh
    facets = mesh.locate_entities_boundary(domain, domain.topology.dim - 1, where)
    return fem.locate_dofs_topological(u.function_space.sub(axis), domain.topology.dim - 1, facets)


def held(u, where, axis, value=0.0):
    return fem.dirichletbc(value, dofs(u, where, axis), u.function_space.sub(axis))


def problem_of(materials, u, bcs, tolerance, load=None):
    du, v = ufl.TrialFunction(u.function_space), ufl.TestFunction(u.function_space)
    return NonlinearProblem(
        materials.residual(v) if load is None else -load(v) + materials.residual(v),
        u,
        J=materials.jacobian(du, v),
        bcs=bcs,
        petsc_options_prefix="test_",
        petsc_options=plugin.snes_options(tolerance),
    )


def reactions(problem, materials, moved, imposed, steps):
    forces = []
    for step in steps:
        imposed.value = step
        problem.solve()
        forces.append(fem.assemble_vector(problem.F).array[moved].sum())
        materials.commit()
    return np.array(forces)


def tags_along(u, values):
    domain = u.function_space.mesh
    cells = np.arange(3, dtype=np.int32)
    slot = (mesh.compute_midpoints(domain, 2, cells)[:, 0] // 20).astype(int)
    return mesh.meshtags(domain, 2, cells, np.array(values, dtype=np.int32)[slot]), slot


def strain_evenly(u, strain):
    u.interpolate(lambda x: np.array(strain) @ x[:2])


@pytest.mark.parametrize("degree", [1, 2])
@pytest.mark.parametrize("cell", CELLS)
def test_breaking_a_bar_takes_the_fracture_energy(concrete, cell, degree):
    u = displacement(cell, degree)
    domain, area = u.function_space.mesh, 20 ** (CELLS[cell] - 1)
    ft = 3 + 0.003 * abs(ufl.SpatialCoordinate(domain)[0] - 39)
    uniaxial = replace(concrete.concrete, tension=laws.CubicSoftening(ft, 0.1))
    materials = plugin.Materials(u)
    materials.add(laws.RotatingCrack(uniaxial))
    imposed = fem.Constant(domain, 0.0)
    bcs = [held(u, lambda x: x[0] < 1, 0), held(u, lambda x: x[0] > 59, 0, imposed)]
    bcs += [held(u, lambda x: x[0] > -1, axis) for axis in range(1, CELLS[cell])]
    steps = np.append(0, np.geomspace(0.006, 1.5, 60))

    problem = problem_of(materials, u, bcs, 1e-5 * area)
    forces = reactions(problem, materials, dofs(u, lambda x: x[0] > 59, 0), imposed, steps)

    assert forces[1] / area == pytest.approx(3, rel=1e-3)
    assert np.diff(steps) @ (forces[1:] + forces[:-1]) / 2 / area == pytest.approx(0.1, rel=0.02)
    if degree == 1:
        assert materials.crack_width().x.array.max() == pytest.approx(1.5, rel=0.01)


def test_the_form_and_the_load_stepper_agree_up_to_failure_and_beyond(concrete):
    """A short cantilever wall with bars both ways, pushed sideways."""
    u = displacement(size=(400, 300), counts=(6, 5))
    domain = u.function_space.mesh
    parts = [concrete, laws.Rebar(STEEL, 0.01, (1, 0)), laws.Rebar(STEEL, 0.03, (0, 1))]
    tagged = plugin.from_dolfinx(domain)
    base, top = (np.flatnonzero(np.isclose(tagged.points[:, 1], y)) for y in (0, 300))
    structure = plugin.Structure(
        mesh=tagged,
        regions=tuple(plugin.Region(np.arange(30), law) for law in parts),
        supports=(plugin.Support(base, 0), plugin.Support(base, 1)),
        push=plugin.Push(top, 0, 1),
    )
    staged = plugin.analyse_structure(structure, limit=20)

    materials, imposed = plugin.Materials(u), fem.Constant(domain, 0.0)
    for law in parts:
        materials.add(law)
    bcs = [held(u, lambda x: x[1] < 1, axis) for axis in (0, 1)]
    problem = problem_of(materials, u, [*bcs, held(u, lambda x: x[1] > 299, 0, imposed)], 0.1)
    steps = [step.deflection for step in staged.steps]
    forces = reactions(problem, materials, dofs(u, lambda x: x[1] > 299, 0), imposed, steps) / 1e3

    peak = forces.argmax()
    assert forces[peak] == pytest.approx(staged.V_fe, rel=0.005)
    # Where a crack opens and the load drops, there is more than one equilibrium.
    loads = np.array([step.V for step in staged.steps])
    rising = np.flatnonzero(np.diff(loads[: peak + 1]) > 0) + 1
    assert forces[rising] == pytest.approx(loads[rising], abs=0.01 * staged.V_fe)
    assert forces[-1] < 0.9 * forces[peak]


def test_materials_by_tag_act_in_series_beside_a_load_on_the_users_own_measure():
    u = displacement()
    tags, _ = tags_along(u, [1, 2, 7])
    materials = plugin.Materials(u, cell_tags=tags, quadrature_degree=4)
    materials.add(laws.Elastic(100), (1, 7))
    materials.add(laws.Elastic(400), 2)
    bcs = [held(u, lambda x: x[0] < 1, axis) for axis in (0, 1)]
    problem_of(materials, u, bcs, 1e-9, load=lambda v: 0.01 * v[0] * ufl.dx).solve()
    # Under its own weight, the cells of a bar carry 50, 30 and 10 mm of it.
    assert u.x.array.max() == pytest.approx(0.01 * 20 * (50 / 100 + 30 / 400 + 10 / 100))


def test_the_fields_follow_from_an_even_strain(concrete):
    u = displacement()
    tags, slot = tags_along(u, [1, 1, 2])
    materials = plugin.Materials(u, cell_tags=tags)
    solid = materials.add(concrete, 1)
    materials.add(laws.Elastic(1000), 2)
    bars = materials.add(laws.Rebar(STEEL, 0.01, (2, 2)), 1)
    strain_evenly(u, [[0, 1e-3], [1e-3, 0]])
    materials.commit()

    def by_position(function):
        return function.x.array.reshape(3, -1)[np.argsort(slot)]

    assert by_position(materials.principal_strains()) == pytest.approx(
        np.tile([1e-3, -1e-3], (3, 1))
    )
    assert by_position(materials.principal_stresses(bars))[0] == pytest.approx([2, 0], abs=1e-9)
    plain, total = (by_position(materials.principal_stresses(*m)) for m in ([solid], []))
    assert plain[0, 1] == pytest.approx(-0.75 * 30)
    assert total[0] - plain[0] == pytest.approx([2, 0], abs=1e-9)
    assert total[2] == pytest.approx([1, -1])
    width = 20 * 2**0.5 * 9e-4  # the cell's diagonal, times the strain beyond cracking
    assert by_position(materials.crack_width()).ravel() == pytest.approx([width, width, 0])


def test_history_changes_only_at_a_commit(concrete):
    u = displacement()
    materials = plugin.Materials(u)
    material = materials.add(concrete)
    mean = fem.form(material.stress[0, 0] / 1200 * materials.dx)

    def stress_at(strain):
        strain_evenly(u, [[strain, 0], [0, 0]])
        return fem.assemble_scalar(mean)

    cracked = stress_at(1e-3)
    assert stress_at(5e-5) == pytest.approx(1.5)
    stress_at(1e-3)
    materials.commit()
    assert stress_at(5e-5) == pytest.approx(cracked / 20)
    u.x.array[0] = np.nan
    with pytest.raises(ArithmeticError, match="not finite"):
        materials.commit()
    assert stress_at(5e-5) == pytest.approx(cracked / 20)


@pytest.mark.parametrize(
    ("imposed", "stresses"), [(-2e-3, [2, 2]), ([[1e-3, 0], [0, 0]], [0, -1])], ids=str
)
def test_an_imposed_strain_stresses_a_body_that_is_held(imposed, stresses):
    materials = plugin.Materials(displacement())
    materials.add(laws.Elastic(1000), imposed_strain=imposed)
    materials.commit()
    assert materials.principal_stresses().x.array[:2] == pytest.approx(stresses)


def test_the_exact_tangent_is_the_derivative_of_the_residual(concrete):
    u = displacement("triangle")
    materials = plugin.Materials(u, floor=None)
    materials.add(replace(concrete, band="volume"))
    du, v = ufl.TrialFunction(u.function_space), ufl.TestFunction(u.function_space)
    F, J = fem.form(materials.residual(v)), fem.form(materials.jacobian(du, v))
    start, nudge = np.random.default_rng(0).normal(size=(2, len(u.x.array))) * [[0.03], [1e-8]]

    def forces(values):
        u.x.array[:] = values
        return fem.assemble_vector(F).array.copy()

    change = (forces(start + nudge) - forces(start - nudge)) / 2
    assert fem.assemble_matrix(J).to_dense() @ nudge == pytest.approx(change, rel=1e-3, abs=1e-10)


def tagged_materials():
    u = displacement()
    return plugin.Materials(u, cell_tags=tags_along(u, [1, 2, 2])[0])


@pytest.mark.parametrize(
    ("mistake", "words"),
    [
        (lambda: tagged_materials().add(laws.Elastic(1), 3), r"tag \[3\]; the tags are \[1, 2\]"),
        (lambda: tagged_materials().add(laws.Elastic(1), "web"), r"the tags are \[1, 2\]"),
        (lambda: tagged_materials().add(STEEL), "into Rebar"),
        (lambda: tagged_materials().add(laws.Rebar(STEEL, 0.01, (1, 0, 0))), "2 components"),
        (lambda: tagged_materials().add(laws.Rebar(STEEL, 0.01, (0, 0))), "not all zero"),
        (lambda: tagged_materials().add(laws.Rebar(STEEL, 1.5, (1, 0))), "ratio 1.5"),
        (lambda: tagged_materials().add(laws.Elastic(1), imposed_strain=[1, 2]), "shape"),
        (lambda: tagged_materials().residual(None), "add a law"),
        (lambda: plugin.Materials(displacement()).add(laws.Elastic(1), 1), "no cell_tags"),
        (lambda: plugin.Materials(displacement(degree=3)), "degree 3"),
        (lambda: plugin.Materials(displacement(), quadrature_degree=1), "at least 2"),
        (lambda: plugin.Materials(displacement(), floor=0), "floor"),
        (lambda: plugin.Materials(displacement().sub(0)), "shape"),
        (lambda: plugin.snes_options(0), "tolerance"),
    ],
)
def test_a_mistake_is_named(mistake, words):
    with pytest.raises(InputError, match=words):
        mistake()
