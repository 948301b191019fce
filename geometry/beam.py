"""The left half of a simply supported beam, with its bearing plates."""

if not __package__:  # Run as a file: start again inside the package, which the imports need.
    import runpy
    import sys

    sys.path[0] += "/.."
    runpy.run_module("geometry.beam", run_name="__main__")
    sys.exit()

from collections.abc import Sequence
from itertools import pairwise

import numpy as np

from .blocks import Block, mesh_blocks, rectangle
from .limits import MAX_CELLS, MeshError, require_few_cells, require_positive
from .rows import divisions, even_runs, in_row, row_levels
from .script import run_script
from .tagged import TaggedMesh, at, tag_mesh


def mesh_beam(
    *,
    h: float,
    a: float,
    bar_depths: Sequence[float],
    load_plate: float,
    support_plate: float,
    size: float,
    half_gap: float = 0.0,
    overhang: float | None = None,
    width: float | None = None,
    max_cells: int = MAX_CELLS,
) -> TaggedMesh:
    """Mesh the left half of a beam with cells of about `size`. Lengths are in mm.

    The support is at x = 0, the load at x = a and the symmetry plane at x = a + half_gap, so
    half_gap = 0 is three-point loading. y runs up from the soffit. The beam ends `overhang` left
    of the support, by default h/4 past the plates. With `width` the cells are hexahedra, from
    z = 0 (symmetry) to width/2.

    Cell groups: concrete, load_plate, support_plate, and bars_0, bars_1, ... for the row that
    holds each of `bar_depths`, measured from the top. That row is centred on the bars unless an
    earlier layer is too close.
    Node groups: load and support (centre of the plate's outer face), symmetry, symmetry_z (3D),
    end and midspan (soffit).
    """
    require_positive(h=h, a=a, load_plate=load_plate, support_plate=support_plate, size=size)
    require_positive(overhang=overhang, width=width, half_gap=half_gap or None)
    middle = a + half_gap
    reach = max(support_plate / 2, load_plate / 2 - a)
    overhang = reach + h / 4 if overhang is None else overhang
    if overhang < reach:
        raise MeshError(f"overhang = {overhang:g}: the plates need at least {reach:g} mm")
    if support_plate / 2 >= middle:
        raise MeshError(f"support_plate = {support_plate:g}: the two support plates would touch")
    across = 1.0 if width is None else max(1.0, width / 2 / size - 1)
    fewest = max(1.0, h / size - 1) * (overhang + middle) / size / 1.5 * across
    require_few_cells(fewest, size=size, max_cells=max_cells)

    levels = row_levels(h=h, bars=[h - depth for depth in bar_depths], size=size)
    support = [-support_plate / 2, 0.0, support_plate / 2]
    load = [a - load_plate / 2, a, min(a + load_plate / 2, middle)]
    lines = _grid_lines(support, load, (-overhang, middle), min(size, load_plate / 2, support[2]))
    bottom, top = -support_plate / 2, h + load_plate / 2

    blocks = []
    for left, right in pairwise(lines):
        count = divisions((sum(right) - sum(left)) / 2, size)
        for low, high, rows in even_runs(levels):
            corners = (
                (left[0] + (left[1] - left[0]) * low / h, low),
                (right[0] + (right[1] - right[0]) * low / h, low),
                (right[0] + (right[1] - right[0]) * high / h, high),
                (left[0] + (left[1] - left[0]) * high / h, high),
            )
            blocks.append(Block(corners, (count, rows)))
        if support[0] < (left[0] + right[0]) / 2 < support[2]:
            blocks.append(rectangle((left[0], right[0]), (bottom, 0.0), (count, 1)))
        if load[0] < (left[1] + right[1]) / 2 < load[2]:
            blocks.append(rectangle((left[1], right[1]), (h, top), (count, 1)))
    layers = 1 if width is None else divisions(width / 2, size)
    count = layers * sum(block.counts[0] * block.counts[1] for block in blocks)
    require_few_cells(count, size=size, max_cells=max_cells)

    planes = None if width is None else np.linspace(0, width / 2, layers + 1).tolist()
    points, cells = mesh_blocks(blocks, levels=planes)
    x, y = points[:, 0], points[:, 1]
    height = y[cells].mean(axis=1)
    return tag_mesh(
        points,
        cells,
        cell_groups={
            "concrete": (height > 0) & (height < h),
            **{f"bars_{i}": in_row(height, levels, h - d) for i, d in enumerate(bar_depths)},
            "load_plate": height > h,
            "support_plate": height < 0,
        },
        node_groups={
            "load": at(x, a) & at(y, top),
            "support": at(x, 0) & at(y, bottom),
            "symmetry": at(x, middle),
            **({} if width is None else {"symmetry_z": at(points[:, 2], 0)}),
            "end": at(x, -overhang) & ~at(y, bottom) & ~at(y, top),
            "midspan": at(x, middle) & at(y, 0),
        },
    )


def _grid_lines(
    support: list[float], load: list[float], ends: tuple[float, float], size: float
) -> list[tuple[float, float]]:
    """Each line's x at the soffit and at the top.

    Where a line of one plate nearly meets a line of the other, one leaning line serves both. That
    avoids a sliver and keeps both plates their true length.
    """
    below = [x for x in support if not at(x, ends[0])]
    above = [x for x in load if not at(x, ends[0]) and not at(x, ends[1])]
    lines = [(x, x) for x in ends]
    for x in below:
        partner = next((other for other in above if abs(other - x) < 0.45 * size), None)
        if partner is not None:
            above.remove(partner)
        lines.append((x, x if partner is None else partner))
    return sorted(lines + [(x, x) for x in above], key=sum)


if __name__ == "__main__":
    run_script(mesh_beam)
