"""Made-up results, so that the reports are tested without an analysis."""

import numpy as np
import pytest

from rc_fenicsx.geometry.tagged import TaggedMesh
from rc_fenicsx.members import Beam
from rc_fenicsx.results.fields import Fields, Snapshot
from rc_fenicsx.results.result import Event, Result, Step

LOADS = (40.0, 80.0, 120.0, 150.0, 90.0)


def _grid(cell_type, counts, size=100.0):
    """Cubes or squares of side `size`; tetrahedra and triangles cut them up."""
    index = np.arange(np.prod(np.add(counts, 1))).reshape(np.add(counts, 1))
    points = size * np.indices(index.shape).reshape(len(counts), -1).T
    offsets = [(0, 0), (1, 0), (1, 1), (0, 1)]
    if len(counts) == 3:
        offsets = [(*offset, z) for z in (0, 1) for offset in offsets]
    cells = np.array(
        [[index[tuple(np.add(cell, offset))] for offset in offsets] for cell in np.ndindex(*counts)]
    )
    if cell_type == "triangle":
        cells = cells[:, [[0, 1, 2], [0, 2, 3]]].reshape(-1, 3)
    if cell_type == "tetrahedron":
        round_diagonal = [[0, a, b, 6] for a, b in ((1, 2), (2, 3), (3, 7), (7, 4), (4, 5), (5, 1))]
        cells = cells[:, round_diagonal].reshape(-1, 4)
    return TaggedMesh(cell_type, points, cells, {"concrete": np.arange(len(cells))})


def _snapshot(mesh, step):
    """Cracks that rise to the right at 45°, with struts along them."""
    count, dim = len(mesh.cells), mesh.points.shape[1]
    ramp = (step + 1) * np.linspace(0.5, 1, count)
    along, across = (np.tile([sign, 1, 0][:dim], (count, 1)) / np.sqrt(2) for sign in (1, -1))
    cell_data = {
        "crack_width": 0.1 * ramp,
        "crack_normal": across,
        "compression": 5 * ramp,
        "strut_direction": along,
        "crushing": 0.21 * ramp,
        "yield_bars": 0.2 * ramp,
    }
    return Snapshot(step, 1e-3 * (step + 1) * mesh.points, cell_data)


@pytest.fixture(scope="session")
def grid():
    return _grid


@pytest.fixture(scope="session")
def fields_on():
    def make(mesh):
        snapshots = [_snapshot(mesh, step) for step in range(len(LOADS))]
        return Fields(mesh, snapshots, peak=snapshots[3], failed=snapshots[4])

    return make


@pytest.fixture
def made_up(fields_on):
    """A beam that peaks at 150 kN and 2 mm."""
    beam = Beam(name="B1", b=200, h=300, d=260, a=500, rho_l=0.02, fc=30, fy=400, V_test=165)
    return Result(
        member=beam,
        status="ok",
        V_fe=150.0,
        deflection=2.0,
        failure_mode="shear_compression",
        seconds=0.25,
        steps=[Step(0.5 * (i + 1), V, 1e-4 * (i + 1), 3 + i) for i, V in enumerate(LOADS)],
        events=[Event("first_cracking", 0, 40.0, 0.5), Event("bars_yield", 2, 120.0, 1.5)],
        settings={"ft": 2.6, "fc": 30.0},
        fields=fields_on(_grid("quadrilateral", (5, 3))),
    )
