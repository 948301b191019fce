"""Half of a solid cantilever column, with a cap that takes the loads."""

if not __package__:  # Run as a file: start again inside the package, which the imports need.
    import runpy
    import sys

    sys.path[0] += "/.."
    runpy.run_module("geometry.column", run_name="__main__")
    sys.exit()

from itertools import pairwise

import numpy as np

from .blocks import mesh_blocks, rectangle
from .limits import MAX_CELLS, MeshError, require_few_cells, require_positive
from .rows import divisions, even_runs, in_row, row_levels
from .script import run_script
from .tagged import TaggedMesh, at, tag_mesh


def mesh_column(
    *,
    b: float,
    h: float,
    d: float,
    length: float,
    size: float,
    cutoff_height: float | None = None,
    size_across: float | None = None,
    max_cells: int = MAX_CELLS,
) -> TaggedMesh:
    """Mesh half a column with hexahedra of about `size`. Lengths are in mm.

    x runs along the lateral load from the face in tension, y up from the base, and z from the
    symmetry plane to b/2. One layer of cells, h/4 thick, caps the column above y = length.
    `size_across` is the cells' size along z, if it is not `size`.

    Cell groups: concrete, load_plate (the cap), bars_0 (at x = h - d), bars_1 (at x = d) and
    above_cutoff.
    Node groups: base, load (the section at y = length), top (of the cap) and symmetry_z.
    """
    require_positive(b=b, h=h, d=d, length=length, size=size, cutoff_height=cutoff_height)
    require_positive(size_across=size_across)
    wide = size_across or size
    if cutoff_height and cutoff_height >= length:
        raise MeshError(f"cutoff_height = {cutoff_height:g}: expected less than the length")
    fewest = max(1.0, h / size - 1) * max(1.0, length / size - 1) * max(1.0, b / 2 / wide - 1)
    require_few_cells(fewest, size=size, max_cells=max_cells)

    levels = row_levels(h=h, bars=[h - d, d], size=size)
    top = length + h / 4
    stops = (0.0, cutoff_height, length) if cutoff_height else (0.0, length)
    storeys = [(low, high, divisions(high - low, size)) for low, high in pairwise(stops)]
    blocks = [
        rectangle((left, right), (low, high), (across, up))
        for left, right, across in even_runs(levels)
        for low, high, up in (*storeys, (length, top, 1))
    ]
    layers = divisions(b / 2, wide)
    count = layers * sum(block.counts[0] * block.counts[1] for block in blocks)
    require_few_cells(count, size=size, max_cells=max_cells)

    points, cells = mesh_blocks(blocks, levels=np.linspace(0, b / 2, layers + 1).tolist())
    x, y, _ = points[cells].mean(axis=1).T
    concrete = y < length
    return tag_mesh(
        points,
        cells,
        cell_groups={
            "concrete": concrete,
            "load_plate": ~concrete,
            "bars_0": concrete & in_row(x, levels, h - d),
            "bars_1": concrete & in_row(x, levels, d),
            "above_cutoff": concrete & (y > (cutoff_height or length)),
        },
        node_groups={
            "base": at(points[:, 1], 0),
            "load": at(points[:, 1], length),
            "top": at(points[:, 1], top),
            "symmetry_z": at(points[:, 2], 0),
        },
    )


if __name__ == "__main__":
    run_script(mesh_column)
