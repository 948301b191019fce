"""A wall under a held axial load, pushed back and forth by growing drifts."""

import numpy as np
from mpi4py import MPI  # before DOLFINx

# isort: split
from dolfinx import mesh

from rc_fenicsx import laws, plugin

WIDTH, HEIGHT = 750.0, 1500.0
DRIFTS = (0.0025, 0.005, 0.01)

corners = [(0, 0), (WIDTH, HEIGHT + 150)]
wall = plugin.from_dolfinx(
    mesh.create_rectangle(MPI.COMM_WORLD, corners, (10, 22), mesh.CellType.quadrilateral)
)
y = wall.points[wall.cells, 1].mean(axis=1)
wall.cell_groups |= {"web": np.flatnonzero(y < HEIGHT), "top_beam": np.flatnonzero(y > HEIGHT)}
for name, level in (("base", 0), ("top", HEIGHT + 150)):
    wall.node_groups[name] = np.flatnonzero(np.isclose(wall.points[:, 1], level))

concrete = laws.CyclicConcrete(
    Ec=30_000,
    tension=laws.HordijkSoftening(ft=2.8, Gf=0.14),
    compression=laws.PopovicsCompression(fc=35, Gc=50, eps0=0.0022),
)
steel = laws.MenegottoPintoSteel(Es=200_000, fy=500)
edges = [[(x, 0), (x, HEIGHT + 150)] for x in (40, WIDTH - 40)]
history = [sense * drift * HEIGHT for drift in DRIFTS for sense in (1, -1)]
structure = plugin.Structure(
    mesh=wall,
    thickness=120,
    regions=(
        plugin.Region("web", laws.RotatingCrack(concrete)),
        plugin.Region("top_beam", laws.Elastic(E=30_000)),
        plugin.Region("web", laws.Rebar(steel, 0.006, direction=(1, 0)), "horizontal_bars"),
        plugin.Region("web", laws.Rebar(steel, 0.004, direction=(0, 1)), "vertical_bars"),
    ),
    bars=[plugin.Bar(path, 314, steel, name="edge_bars") for path in edges],
    supports=(plugin.Support("base", axis=0), plugin.Support("base", axis=1)),
    stages=[
        plugin.Stage(forces=[plugin.Force("top", axis=1, total=-150e3)], to=1),
        plugin.Stage(push=plugin.Push("top", axis=0, sign=1), to=[*history, 0]),
    ],
)
result = plugin.analyse_structure(structure, name="Cyclic wall")
if MPI.COMM_WORLD.rank == 0:
    print(result)
    print("Report:", result.save("out/cyclic_wall"))
