"""A corbel whose bars are lines that slip, under a pressure that is raised through its peak."""

import numpy as np

from rc_fenicsx import laws, plugin

# Half of a column of 300 mm with a corbel on each side. The corbel tapers from 450 to 250 mm.
XS, YS = np.linspace(0, 450, 19), np.linspace(0, 850, 35)
points = np.array([(x, y) for x in XS for y in YS])
first = np.array([i * len(YS) + j for i in range(len(XS) - 1) for j in range(len(YS) - 1)])
cells = first[:, None] + [0, len(YS), len(YS) + 1, 1]
x, y = points[cells].mean(axis=1).T
used, cells = np.unique(cells[(x < 150) | (abs(y - 425) < 225)], return_inverse=True)
mesh = plugin.TaggedMesh("quadrilateral", points[used], cells.reshape(-1, 4))
x, y = mesh.points.T
y += np.maximum(x - 150, 0) * (650 - y) / 675
mesh.cell_groups["concrete"] = np.arange(len(mesh.cells))
mesh.node_groups["base"] = np.flatnonzero(y == 0)
mesh.node_groups["axis"] = np.flatnonzero(x == 0)
mesh.node_groups["bearing"] = np.flatnonzero((y == 650) & (abs(x - 325) <= 50))

concrete = laws.Concrete(
    Ec=32_000,
    tension=laws.HordijkSoftening(ft=2.9, Gf=0.14),
    compression=laws.PopovicsCompression(fc=35, Gc=50, eps0=0.0022),
)
steel = laws.HardeningSteel(Es=200_000, fy=500, fu=575, eps_u=0.075)
# Each bar is held at the axis by symmetry, and at its outer end by a loop.
slipping = {"bond": laws.ModelCodeBond.from_strength(35), "anchored": (True, True)}
bars = [
    plugin.Bar([(0, 610), (420, 610)], 452, steel, count=4, name="tie", **slipping),
    plugin.Bar([(0, 515), (420, 515)], 100, steel, count=2, name="links", **slipping),
    plugin.Bar([(0, 420), (400, 420)], 100, steel, count=2, name="links", **slipping),
    plugin.Bar([(110, 0), (110, 850)], 628, steel, name="column_bars"),
]
structure = plugin.Structure(
    mesh=mesh,
    thickness=300,
    regions=(plugin.Region("concrete", laws.RotatingCrack(concrete)),),
    bars=bars,
    supports=(plugin.Support("base", axis=1), plugin.Support("axis", axis=0)),
    stages=[plugin.Stage(forces=[plugin.Pressure("bearing", 1.0)])],
)
result = plugin.analyse_structure(structure, limit=15, name="Corbel with discrete bars")
print(result)
print("Report:", result.save("out/corbel_with_bars"))
