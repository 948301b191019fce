"""The compiled loops against DOLFINx's assembler and NumPy, on distorted cells of every kind."""

import signal
from contextlib import closing
from dataclasses import dataclass, replace

import numpy as np
import pytest
import ufl
from hypothesis import given, settings
from hypothesis import strategies as st
from mpi4py import MPI  # before DOLFINx

# isort: split
from dolfinx import fem, mesh

import rc_fenicsx as rc
from rc_fenicsx import laws
from rc_fenicsx.plugin import from_dolfinx
from rc_fenicsx.solver.backend import COLLAPSE
from rc_fenicsx.solver.fast import systems
from rc_fenicsx.solver.fast.assembled import AssembledSystem
from rc_fenicsx.solver.fast.band import BandSystem
from rc_fenicsx.solver.fast.problem import FastBackend
from rc_fenicsx.solver.loading import Push, Stage
from rc_fenicsx.solver.structure import Region, Structure, Support

CELLS = ["triangle", "quadrilateral", "tetrahedron", "hexahedron"]
SOLID = laws.Elastic(30_000.0, 0.2)
BEAM = {"type": "beam", "b": 200, "h": 300, "d": 250, "a": 500, "rho_l": 0.03, "fc": 30, "fy": 500}
BEAM |= {"model": "recommended_v1"}  # cheap, and little moved by rounding
few = settings(max_examples=6)
seeds = st.integers(0, 1000)


def block(cell, random, counts=None):
    """Of sides 10, held at x = 0 and pulled at x = 10, with every point out of line."""
    dim = 2 if cell in CELLS[:2] else 3
    counts = counts or random.integers(1, 5, dim).tolist()
    create = mesh.create_rectangle if dim == 2 else mesh.create_box
    tagged = from_dolfinx(
        create(MPI.COMM_SELF, [[0] * dim, [10] * dim], counts, mesh.to_type(cell))
    )
    near, far = (np.flatnonzero(np.isclose(tagged.points[:, 0], x)) for x in (0, 10))
    points = tagged.points + random.uniform(-1, 1, tagged.points.shape) / max(counts)
    return Structure(
        mesh=replace(tagged, points=points),
        regions=(Region(np.arange(len(tagged.cells)), SOLID),),
        supports=tuple(Support(near, axis) for axis in range(dim)),
        push=Push(far, 0, 1),
    )


def with_patches(structure, random):
    """More solids, on overlapping shares of the cells, one of them empty."""
    cells = np.arange(len(structure.mesh.cells))
    patches = [
        Region(cells[random.random(len(cells)) < share], laws.Elastic(E, nu))
        for share, E, nu in ((0.7, 5e4, 0.3), (0, 1e5, 0.1), (0.3, 2e4, 0.0))
    ]
    return replace(structure, regions=(*structure.regions, *patches))


def stiffness_by_dolfinx(structure, domain):
    """Hooke's law as a textbook writes it, with Lamé's constants for each cell."""
    part = domain.distributed
    lame, G = (fem.Function(fem.functionspace(part.mesh, ("DG", 0))) for _ in range(2))
    for region in structure.regions:
        E, nu, cells = region.law.E, region.law.nu, np.isin(part.cell_ids, region.cells)
        G.x.array[cells] += E / (2 * (1 + nu))
        lame.x.array[cells] += E * nu / ((1 + nu) * (1 - nu if domain.dim == 2 else 1 - 2 * nu))
    u, v = ufl.TrialFunction(part.space), ufl.TestFunction(part.space)
    work = lame * ufl.div(u) * ufl.div(v) + 2 * G * ufl.inner(ufl.sym(ufl.grad(u)), ufl.grad(v))
    rows = domain.all_dofs(np.argsort(part.node_ids))
    return fem.assemble_matrix(fem.form(work * ufl.dx(degree=2))).to_dense()[np.ix_(rows, rows)]


def opened(structure):
    problem = FastBackend(structure, MPI.COMM_SELF)
    problem.begin(Stage(push=structure.push))
    return closing(problem)


@pytest.fixture(params=[BandSystem, AssembledSystem], scope="module")
def system(request):
    with pytest.MonkeyPatch.context() as patch:
        if request.param is AssembledSystem:
            patch.setattr(systems, "SMALL_SYSTEM", 0)
        yield request.param


@pytest.mark.parametrize("cell", CELLS)
@few
@given(seed=seeds)
def test_one_iteration_solves_overlapping_solids(system, cell, seed):
    random = np.random.default_rng(seed)
    structure = with_patches(block(cell, random), random)
    with opened(structure) as problem:
        K = stiffness_by_dolfinx(structure, problem.domain)
        held = np.union1d(problem._fixed, problem.pushed)
        free, u = np.setdiff1d(np.arange(len(K)), held), np.zeros(len(K))
        u[problem.pushed] = random.uniform(0.01, 0.02, len(problem.pushed))
        u[free] = np.linalg.solve(K[np.ix_(free, free)], -(K @ u)[free])
        problem.u[:] = u
        problem.u[free] += random.uniform(1e-3, 2e-3, len(free))
        outcome = problem.equilibrate(1, -np.inf)
        assert isinstance(problem._system, system)
        assert (outcome.converged, outcome.iterations) == (True, 1)
        np.testing.assert_allclose(problem.u, u, atol=1e-12)
        assert outcome.load == pytest.approx((K @ u)[problem.pushed].sum(), rel=1e-9)


@few
@given(seed=seeds, count=st.integers(0, 10))
def test_the_pairs_give_the_bfgs_update_of_the_inverse(seed, count):
    random = np.random.default_rng(seed)
    with opened(block("quadrilateral", random, [4, 3])) as problem:
        problem.solve(0.0, max_iterations=0)
        problem._method.remember(np.ones(40), np.ones(40))
        problem._method.refactorise()
        H = np.array([problem._method.inverse_times(unit) for unit in np.eye(40)])
        for _ in range(count):
            s, root = random.normal(size=40), random.normal(size=(40, 40))
            y = (root @ root.T + np.eye(40)) @ s
            problem._method.remember(s, y)
            V = np.eye(40) - np.outer(y, s) / (s @ y)
            H = V.T @ H @ V + np.outer(s, s) / (s @ y)
        forces = random.normal(size=40)
        np.testing.assert_allclose(problem._method.inverse_times(forces), H @ forces, atol=1e-10)


@dataclass(frozen=True)
class Reporting(laws.Elastic):
    """Remembers the sum of its strains along x, and reports it."""

    def history(self, dim):
        return ("sum",)

    def respond(self, point):
        total = point.old["sum"] + point.strain[0, 0]
        outputs = {
            "crack_width": self.E * total,
            "crack_normal": ufl.as_vector([point.strain[0, 1], 1.0]),
        }
        return replace(super().respond(point), history={"sum": total}, outputs=outputs)


@pytest.mark.parametrize("cell", CELLS)
@few
@given(seed=seeds)
def test_a_cell_reports_its_extreme_point_and_region(cell, seed):
    random = np.random.default_rng(seed)
    structure = block(cell, random)
    cells = structure.regions[0].cells
    regions = (Region(cells[::2], Reporting(3.0)), Region(cells[1:], Reporting(2.0)))
    with opened(replace(structure, regions=regions)) as problem:
        problem.u[:] = random.normal(size=len(problem.u))
        domain, (first, second) = problem.domain, (problem.commit().cell_data for _ in range(2))
        part, u = domain.distributed, fem.Function(domain.distributed.space)
        u.x.array[:] = problem.displacement()[part.node_ids].ravel()
        strain = fem.Expression(ufl.sym(ufl.grad(u)), domain.symbols.points)
        strains = strain.eval(part.mesh, np.argsort(part.cell_ids).astype(np.int32))
    extreme = strains[cells, np.abs(strains[:, :, 0, 0]).argmax(axis=1)]
    np.testing.assert_allclose(first["crack_width"], np.where(cells % 2, 2, 3) * extreme[:, 0, 0])
    np.testing.assert_allclose(first["crack_normal"][:, 0], extreme[:, 0, 1])
    np.testing.assert_allclose(second["crack_width"], 2 * first["crack_width"])
    tensor = strains.mean(axis=1)
    np.testing.assert_allclose(first["strain"][:, 0], tensor[:, 0, 0], atol=1e-12)
    np.testing.assert_allclose(first["strain"][:, -1], tensor[:, -2, -1], atol=1e-12)


@pytest.mark.parametrize("cell", CELLS)
def test_a_uniform_strain_gives_hookes_stress_in_every_cell(cell):
    random = np.random.default_rng(0)
    structure = block(cell, random)
    dim = structure.mesh.points.shape[1]
    gradient = random.normal(size=(dim, dim))
    with opened(structure) as problem:
        problem.u[:] = problem.own(structure.mesh.points @ gradient.T)
        problem.adopt(0.0, 0.0)
        found = problem.commit().cell_data
    strain, (E, nu) = (gradient + gradient.T) / 2, (SOLID.E, SOLID.nu)
    stress = E / (1 + nu) * (strain + nu / (1 - (dim - 1) * nu) * np.trace(strain) * np.eye(dim))
    voigt = ([0, 1, 0], [0, 1, 1]) if dim == 2 else ([0, 1, 2, 0, 0, 1], [0, 1, 2, 1, 2, 2])
    assert np.allclose(found["strain"], strain[voigt])
    assert np.allclose(found["stress"], stress[voigt])


@pytest.mark.parametrize("keys", [{}, {"N": -100, "rho_v": 0.004, "fyv": 400}])
def test_a_beam_fails_alike_with_the_band_and_with_dolfinxs_assembler(keys, monkeypatch):
    beam = rc.parse_member(BEAM | keys)
    band = rc.analyse(beam)
    monkeypatch.setattr(systems, "SMALL_SYSTEM", 0)
    assembled = rc.analyse(beam)
    assert band.V_fe == pytest.approx(assembled.V_fe, rel=1e-3)
    assert band.failure_mode == assembled.failure_mode


@dataclass(frozen=True)
class Faulty(laws.Elastic):
    fault: str = ""

    def respond(self, point):
        sound, domain = super().respond(point), ufl.domain.extract_unique_domain(point.strain)
        faults = {
            "no stiffness": {"tangent": 0 * sound.tangent},
            "no number": {"stress": sound.stress * ufl.sqrt(-abs(point.strain[0, 0]) - self.nu)},
            "short stress": {"stress": ufl.as_vector([sound.stress[0], sound.stress[1]])},
            "a place": {"stress": sound.stress * ufl.SpatialCoordinate(domain)[0]},
            "a constant": {"tangent": sound.tangent * ufl.Constant(domain)},
            "odd output": {"outputs": {"crack_normal": point.strain[0, 0]}},
        }
        return replace(sound, **faults[self.fault])


def pulled(*regions):
    structure = block("quadrilateral", np.random.default_rng(0), [3, 2])
    return opened(replace(structure, regions=tuple(Region(np.arange(6), law) for law in regions)))


@pytest.mark.parametrize("fault", ["no stiffness", "no number"])
def test_what_is_not_a_number_does_not_converge(system, fault):
    with pulled(Faulty(1000.0, 0.2, fault)) as problem:
        assert not problem.solve(0.01, max_iterations=20).converged


@dataclass(frozen=True)
class OnlyInTension(Reporting):
    def respond(self, point):
        sound, root = super().respond(point), 0 * self.nu + ufl.sqrt(point.strain[0, 0])
        return replace(sound, stress=sound.stress * root, outputs={"root": root})


def test_a_law_leaves_no_trace_in_its_neighbours():
    """They share a block, so the law runs there too, and gives no number."""
    structure = block("quadrilateral", np.random.default_rng(0), [2, 1])
    x = structure.mesh.points[:, 0]
    left, right = np.argsort(x[structure.mesh.cells].mean(axis=1))[:, None]
    regions = (Region(left, OnlyInTension(1000.0)), Region(right, SOLID))
    with opened(replace(structure, regions=regions)) as problem:
        problem.u[:] = problem.own(np.column_stack([-abs(x - 5), 0 * x]))
        assert np.isfinite(problem._regions.forces()).all()
        root = problem.commit().cell_data["root"]
    assert (root[left] > 0, root[right]) == (True, 0)


def test_a_long_step_in_which_a_wall_collapses_is_given_up_early(monkeypatch):
    collapses, solve = [], FastBackend.solve

    def noted(self, target, iterations, lowest=-np.inf, damp=False):
        attempt = solve(self, target, iterations, lowest, damp)
        collapses.extend([attempt] * (attempt.load < COLLAPSE * lowest))
        return attempt

    monkeypatch.setattr(FastBackend, "solve", noted)
    wall = {"type": "wall", "b": 150, "h": 2000, "length": 3000, "boundary_length": 300, "fc": 30}
    wall |= {"rho_web": 0.004, "rho_v": 0.004, "rho_boundary": 0.03, "fy": 450, "fyv": 450}
    assert rc.analyse(rc.parse_member(wall)).status == "ok"
    unsettled = [attempt.iterations for attempt in collapses if attempt.residual > 0.02]
    assert min(unsettled) < 20


@pytest.mark.parametrize(
    ("fault", "words"),
    [
        ("short stress", "3 components"),
        ("odd output", "'crack_normal'"),
        ("a place", "not a SpatialCoordinate"),
        ("a constant", "not a Constant"),
    ],
)
def test_a_law_that_the_loops_cannot_run_is_refused(fault, words):
    with pytest.raises(ValueError, match=words):
        pulled(Reporting(1.0), Faulty(1000.0, 0.2, fault))


def test_a_flat_cell_is_named():
    structure = block("triangle", np.random.default_rng(0), [2, 2])
    structure.mesh.points[structure.mesh.cells[3], 1] = 0
    with pytest.raises(rc.InputError, match="Cell 3 of the mesh is flat"):
        opened(structure)


class Touchy(laws.Steel):
    """Each root is of an exact zero until the bars yield."""

    def stress(self, strain, at):
        ratio = ufl.max_value(self.Es * strain, self.fy) / self.fy
        excess = ufl.max_value(self.Es * strain, self.fy / 7) ** 2 - (self.fy / 7) ** 2
        return self.Es * strain + ufl.sqrt(ratio - 1) + ufl.sqrt(excess)


@pytest.mark.parametrize("fy", [49.0, 98.0, 345.0, 500.0])
def test_a_users_law_is_rounded_as_it_is_written(fy):
    with pulled(laws.Rebar(Touchy(200_000.0, fy), 0.01, (1, 0))) as problem:
        assert not problem._regions.forces().any()


def test_a_signal_ends_an_endless_iteration_and_the_problem_still_works(system):
    def interrupt(*_):
        raise KeyboardInterrupt

    with pulled(SOLID) as problem:
        state = problem._method.state
        load, start = problem.solve(0.01, max_iterations=20).load, problem.u.copy()
        state.least_iterations = 2**30
        before = signal.signal(signal.SIGVTALRM, interrupt)
        try:
            with pytest.raises(KeyboardInterrupt):
                signal.setitimer(signal.ITIMER_VIRTUAL, 0.02)
                problem.solve(0.01, max_iterations=2**30)
        finally:
            signal.setitimer(signal.ITIMER_VIRTUAL, 0)
            signal.signal(signal.SIGVTALRM, before)
        state.least_iterations, problem.u[:] = 0, 2 * start
        assert problem.solve(0.02, max_iterations=20).load == pytest.approx(2 * load)
