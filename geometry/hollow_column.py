"""A hollow cantilever column as a solid, with a cap that takes the loads."""

if not __package__:  # Run as a file: start again inside the package, which the imports need.
    import runpy
    import sys

    sys.path[0] += "/.."
    runpy.run_module("geometry.hollow_column", run_name="__main__")
    sys.exit()

from itertools import product

import numpy as np

from .blocks import mesh_blocks, rectangle
from .limits import MAX_CELLS, MeshError, require_few_cells, require_positive
from .rows import divisions, even_runs
from .script import run_script
from .tagged import TaggedMesh, at, tag_mesh

# Above the base, each storey of cells is this much taller than the last, up to twice `size`.
_GROWTH = 1.1


def mesh_hollow_column(
    *,
    b: float,
    h: float,
    t: float,
    length: float,
    cover: float,
    size: float,
    max_cells: int = MAX_CELLS,
) -> TaggedMesh:
    """Mesh a box column with hexahedra of about `size`, two or more through the wall. In mm.

    x runs along h and y along b from the column's axis, and z up from the base. The cells grow to
    twice their height towards the top. A solid layer of cells caps the column above z = length.
    The layers of the wall have the bars, at `cover` from the outer faces, between their centres.

    Cell groups: concrete and load_plate (the cap).
    Node groups: base, tip (the walls at z = length), load (the axis there) and top (of the cap).
    """
    require_positive(b=b, h=h, t=t, length=length, cover=cover, size=size)
    if t >= min(b, h) / 2:
        raise MeshError(f"t = {t:g}: expected less than {min(b, h) / 2:g}, or nothing is hollow")
    if cover >= t:
        raise MeshError(f"cover = {cover:g}: expected less than t = {t:g}")
    fewest = 4 * max(2.0, t / size - 1) * max(2.0, (b + h - 4 * t) / size / 2) * length / size / 4
    require_few_cells(fewest, size=size, max_cells=max_cells)

    wall, storeys = _wall_levels(t, cover, size), _storeys(length, size)
    along_h, along_b = (_across(side, wall, size) for side in (h, b))
    plan, layers = (len(along_h) - 1) * (len(along_b) - 1), len(wall) - 1
    ring = 2 * layers * (len(along_h) + len(along_b) - 2 - 2 * layers)
    require_few_cells(ring * (len(storeys) - 1) + plan, size=size, max_cells=max_cells)

    blocks = [
        rectangle((left, right), (low, high), (across, up))
        for (left, right, across), (low, high, up) in product(
            even_runs(along_h), even_runs(along_b)
        )
    ]
    top = length + max(b, h) / 4
    points, cells = mesh_blocks(blocks, levels=[*storeys, top])
    x, y, z = np.abs(points[cells].mean(axis=1)).T
    kept = (x > h / 2 - t) | (y > b / 2 - t) | (z > length)
    used, cells = np.unique(cells[kept], return_inverse=True)
    points, concrete = points[used], z[kept] < length
    cells = cells.reshape(-1, 8)
    in_wall = np.isin(np.arange(len(points)), cells[concrete])
    return tag_mesh(
        points,
        cells,
        cell_groups={"concrete": concrete, "load_plate": ~concrete},
        node_groups={
            "base": at(points[:, 2], 0),
            "tip": at(points[:, 2], length) & in_wall,
            "load": at(points, (0, 0, length)).all(axis=1),
            "top": at(points[:, 2], top),
        },
    )


def _wall_levels(t: float, cover: float, size: float) -> list[float]:
    """Depths of the layers' faces. A bar close to a face of the wall gets a layer of its own."""
    count = max(2, divisions(t, size))
    if 2 * cover < t / count:
        return [0.0, *np.linspace(2 * cover, t, count).tolist()]
    if 2 * (t - cover) < t / count:
        return [*np.linspace(0, 2 * cover - t, count).tolist(), t]
    return np.linspace(0, t, count + 1).tolist()


def _across(side: float, wall: list[float], size: float) -> list[float]:
    """Levels across one side of the section, symmetric and with one on the axis."""
    void = side / 2 - wall[-1]
    half = np.linspace(0, void, divisions(void, size) + 1).tolist()
    half += [side / 2 - depth for depth in reversed(wall[:-1])]
    return [-level for level in reversed(half[1:])] + half


def _storeys(length: float, size: float) -> list[float]:
    levels, height = [0.0, size], size
    while levels[-1] + height / 2 < length:
        height = min(_GROWTH * height, 2 * size)
        levels.append(levels[-1] + height)
    return [level / levels[-1] * length for level in levels]


if __name__ == "__main__":
    run_script(mesh_hollow_column)
