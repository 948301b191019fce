"""The accelerator's C for a law, against NumPy, SciPy and FFCx's own kernels."""

import runpy
from contextlib import closing
from dataclasses import dataclass, replace
from pathlib import Path
from types import SimpleNamespace

import numpy as np
import pytest
import ufl
from hypothesis import given, settings
from hypothesis import strategies as st
from mpi4py import MPI
from scipy import special

import rc_fenicsx as rc
from rc_fenicsx import laws
from rc_fenicsx.kinds.registry import kind_of
from rc_fenicsx.models import get_model
from rc_fenicsx.solver.fast import kernels
from rc_fenicsx.solver.fast.problem import FastBackend
from rc_fenicsx.solver.fast.translation.branches import stretches
from rc_fenicsx.solver.fast.translation.fractions import with_fewer_divisions
from rc_fenicsx.solver.fast.translation.graph import CHOICE, INPUT, PRODUCT, QUOTIENT, Graph, Node
from rc_fenicsx.solver.forms.problem import FormsBackend
from rc_fenicsx.solver.structure import Region

block = runpy.run_path(str(Path(__file__).with_name("test_loops.py")))["block"]
seeds = st.integers(0, 10**6)

# Each takes a library, UFL or NumPy, and two positive values. The result is positive too.
STEPS = [
    lambda m, a, b: a + b,
    lambda m, a, b: a + a,
    lambda m, a, b: a * b,
    lambda m, a, b: a / b,
    lambda m, a, b: 1 / a + 0.5 / b,
    lambda m, a, b: 0.3 * a + 4,
    lambda m, a, b: abs(2 * a - 3 * b) + 0.25,
    lambda m, a, b: 3 / (a * a * a),
    lambda m, a, b: (a / b) ** 2,
    lambda m, a, b: m.sqrt(a),
    lambda m, a, b: m.max_value(a, b / 2),
    lambda m, a, b: m.conditional(m.lt(a, 1.1 * b), m.sqrt(1 + 1 / a) / (b + 2), b),
    lambda m, a, b: m.conditional(m.gt(a, 1.3), a / (1 + a / b), 1 / m.sqrt(b + 1 / (1 + b))),
]
FUNCTIONS = [
    lambda m, a, b: m.exp(-a) + m.ln(b) + a**b + a**-1.5,
    lambda m, a, b: m.sin(a) + 2 * m.cos(b) + 3 * m.tan(a / 9),
    lambda m, a, b: m.sinh(a) + 2 * m.cosh(b) + 3 * m.tanh(a),
    lambda m, a, b: m.asin(a / 9) + 2 * m.acos(b / 9) + 3 * m.atan(a) + 4 * m.atan2(a, -b),
    lambda m, a, b: m.erf(a) + 2 * m.bessel_J(1, b) + 3 * m.bessel_Y(0, a),
    lambda m, a, b: m.min_value(a, b) * m.sign(a - b) + m.min_value(a, np.inf),
    lambda m, a, b: m.conditional(m.And(m.le(a, b), m.Not(m.ge(a, 1.2))), 1, 2),
    lambda m, a, b: m.conditional(m.Or(m.eq(a, b), m.ne(m.max_value(a, b), a)), a, 3),
]
NUMPY = SimpleNamespace(
    **vars(np),
    **{"ln": np.log, "erf": special.erf, "bessel_J": special.jv, "bessel_Y": special.yv},
    **{"max_value": np.maximum, "min_value": np.minimum, "conditional": np.where},
    **{"lt": np.less, "le": np.less_equal, "gt": np.greater, "ge": np.greater_equal},
    **{"eq": np.equal, "ne": np.not_equal},
    **{"And": np.logical_and, "Or": np.logical_or, "Not": np.logical_not},
)


def formulas(library, leaves):
    """Sixty random ones that share some of their terms, and then every function."""
    random, found = np.random.default_rng(1), []
    for _ in range(60):
        values = list(leaves)
        for step in random.integers(len(STEPS), size=5):
            a, b = random.permutation([len(values) - 1, random.integers(len(values))])
            values.append(STEPS[step](library, values[a], values[b]))
        found.append(values[-1])
    return found + [function(library, *leaves[:2]) for function in FUNCTIONS]


@dataclass(frozen=True)
class Calculator(laws.Elastic):
    """Reports `formulas` of its strains, numbers and last strain. Its stress is their sum."""

    def history(self, dim):
        return ("last",)

    def respond(self, point):
        x, y = point.strain[0, 0], point.strain[1, 1]
        values = formulas(ufl, [x, y, self.E, self.nu, 1 + point.old["last"]])
        stress = ufl.as_vector([sum(values), 0, 0])
        outputs = {"values": ufl.as_vector(values)}
        return replace(super().respond(point), stress=stress, history={"last": x}, outputs=outputs)


@pytest.fixture(params=["as written", "with shortcuts"], scope="module")
def rounding(request):
    kernels.compile_law.cache_clear()
    with pytest.MonkeyPatch.context() as patch:
        if request.param == "with shortcuts":
            patch.setattr(kernels, "kinds_in", lambda law: {laws.Elastic})
        yield
    kernels.compile_law.cache_clear()


@settings(max_examples=20)
@given(seed=seeds, spread=st.sampled_from([0.0, 0.02, 0.2]))
def test_any_formula_keeps_its_value(rounding, seed, spread):
    """Without a spread all points take the same sides, and the other sides are skipped."""
    random = np.random.default_rng(seed)
    structure, law = (
        block("triangle", random, [4, 3]),
        Calculator(*random.uniform([1, 0.2], [2, 0.4])),
    )
    points, cells = structure.mesh.points, structure.mesh.cells
    last = np.zeros(len(cells))
    regions = (Region(np.arange(len(cells)), law),)
    with closing(FastBackend(replace(structure, regions=regions), MPI.COMM_SELF)) as problem:
        for _ in range(2):
            u = points * random.uniform(0.7, 2, 2) + spread * random.uniform(-1, 1, points.shape)
            problem.u[:] = problem.own(u)
            problem._regions.forces()
            found = problem._regions.commit()
            edges, moves = (each[cells[:, 1:]] - each[cells[:, :1]] for each in (points, u))
            x, y = np.linalg.solve(edges, moves).diagonal(axis1=1, axis2=2).T
            values = np.broadcast_arrays(*formulas(NUMPY, [x, y, law.E, law.nu, 1 + last]))
            np.testing.assert_allclose(found["values"].T, values, rtol=1e-10, atol=1e-13)
            np.testing.assert_allclose(found["stress"][:, 0], sum(values), rtol=1e-10)
            last = x


@pytest.fixture(
    params=[
        {"type": "wall", "h": 2000, "length": 2500, "rho_web": 0.008, "rho_v": 0.004, "fyv": 450},
        {"type": "beam", "h": 300, "d": 250, "a": 750, "rho_l": 0.02},
        {"type": "beam", "h": 300, "d": 250, "a": 750, "rho_l": 0.02, "model": "yamaya"},
        {"type": "beam", "h": 300, "d": 250, "a": 500, "rho_l": 0.02, "method": "solid"},
    ],
    ids=["wall", "beam", "yamaya", "solid"],
    scope="module",
)
def built_in(request):
    member = rc.parse_member({"b": 150, "fc": 30, "fy": 450, "mesh_size": 100} | request.param)
    return kind_of(member).case(member, get_model(member.model)).structure


@settings(max_examples=3)
@given(seed=seeds)
def test_a_built_in_law_gives_the_forces_of_stock_dolfinx(built_in, seed):
    """From strains whose squares vanish to wide cracks, and back."""
    random, points = np.random.default_rng(seed), built_in.mesh.points
    fast = FastBackend(built_in, MPI.COMM_SELF)
    stock = FormsBackend(built_in, MPI.COMM_SELF, petsc_options={})
    at_points = stock._numbering.at_points(np.arange(len(stock.u))).astype(int)
    with closing(fast), closing(stock):
        stock._held = stock._held[:0]
        for size in (0, 1e-170, 1e-90, 1e-5, 1e-3, 1e-2, 1e-3):
            gradient = random.normal(size=(fast.dim, fast.dim))
            u = size * (points @ gradient + 10 * random.normal(size=points.shape))
            fast.u[:], stock.u[at_points] = fast.own(u), u
            stock._evaluate()
            found = fast._regions.thickness * fast.portable(fast._regions.forces())
            expected = stock._internal[at_points]
            atol = 1e-8 * np.abs(expected).max() + 1e-9
            np.testing.assert_allclose(found, expected, rtol=0, atol=atol, equal_nan=False)
            assert np.isfinite(fast._regions.diagonal()).all()
            fast._regions.commit()
            stock.commit()


def test_a_fraction_of_fractions_takes_one_division():
    graph = Graph()
    a, b, c, d = (graph.add(Node(INPUT, value=row)) for row in range(4))
    root = graph.apply(QUOTIENT, graph.apply(QUOTIENT, a, b), graph.apply(QUOTIENT, c, d))
    nodes = graph.needed_by(with_fewer_divisions(graph, [root]))
    operations = [graph.nodes[index].operation for index in nodes]
    assert (operations.count(QUOTIENT), operations.count(PRODUCT)) == (1, 2)


def test_only_what_one_side_alone_needs_can_be_skipped():
    graph = Graph()
    x = graph.add(Node(INPUT))
    roots = [x]
    for _ in range(5):
        roots.append(graph.apply("sqrt({})", roots[-1]))
    condition = graph.apply("{} < {}", x, graph.number(1))
    choice = graph.apply(CHOICE, condition, roots[1], roots[-1])
    (skipped,) = (each for each in stretches(graph, [choice]) if each.sides)
    assert skipped == ({(condition, False)}, roots[2:])
