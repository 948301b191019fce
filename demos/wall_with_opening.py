"""A wall with an opening, on a mesh of your own, through the load stepper to a report."""

import numpy as np
from mpi4py import MPI  # before DOLFINx

# isort: split
from dolfinx import mesh

from rc_fenicsx import laws, plugin

SIDE, THICKNESS = 1500.0, 120.0

# Any DOLFINx mesh will do, and so will plugin.read_mesh("wall.msh", unit="m").
square = mesh.create_rectangle(
    MPI.COMM_WORLD, [(0, 0), (SIDE, SIDE)], (20, 20), mesh.CellType.quadrilateral
)
cells = np.arange(square.topology.index_map(2).size_local, dtype=np.int32)
x, y, _ = mesh.compute_midpoints(square, 2, cells).T
wall = mesh.create_submesh(square, 2, cells[(abs(x - 750) > 225) | (abs(y - 675) > 225)])[0]

tagged = plugin.from_dolfinx(wall)
x, y = tagged.points[tagged.cells].mean(axis=1).T
tagged.cell_groups["concrete"] = np.flatnonzero(y < 1350)
tagged.cell_groups["edges"] = np.flatnonzero((y < 1350) & (abs(x - 750) > 600))
tagged.cell_groups["top_beam"] = np.flatnonzero(y > 1350)
tagged.node_groups["base"] = np.flatnonzero(np.isclose(tagged.points[:, 1], 0))
tagged.node_groups["top"] = np.flatnonzero(np.isclose(tagged.points[:, 1], SIDE))

concrete = laws.Concrete(
    Ec=30_000,
    tension=laws.CubicSoftening(ft=2.6, Gf=0.14),
    compression=laws.ParabolicCompression(fc=30, Gc=48),
)
steel = laws.ElasticPlasticSteel(Es=200_000, fy=450)
structure = plugin.Structure(
    mesh=tagged,
    thickness=THICKNESS,
    regions=(
        plugin.Region("concrete", laws.RotatingCrack(concrete)),
        plugin.Region("top_beam", laws.Elastic(E=30_000)),
        plugin.Region("concrete", laws.Rebar(steel, 0.004, direction=(1, 0)), "horizontal_bars"),
        plugin.Region("concrete", laws.Rebar(steel, 0.004, direction=(0, 1)), "vertical_bars"),
        plugin.Region("edges", laws.Rebar(steel, 0.04, direction=(0, 1)), "edge_bars"),
    ),
    supports=(plugin.Support("base", axis=0), plugin.Support("base", axis=1)),
    forces=(plugin.Force("top", axis=1, total=-300e3),),
    push=plugin.Push("top", axis=0, sign=1),
)
result = plugin.analyse_structure(structure, limit=40, name="Wall with an opening")
if MPI.COMM_WORLD.rank == 0:
    print(result)
    print("Report:", result.save("out/wall_with_opening"))
