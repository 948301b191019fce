"""The mesh that a model gives a member, and whether it can be made. No FEniCSx is loaded.

The meshers are imported late, so that checking an ordinary member does not wait for NumPy.
"""

import math
from collections.abc import Iterator
from contextlib import contextmanager
from functools import partial
from typing import TYPE_CHECKING

from ..errors import InputError
from ..geometry.hinge import cell_counts
from ..geometry.limits import MAX_CELLS, MeshError, TooManyCells, require_few_cells
from ..members import Beam, Column, HollowColumn, Member, Slab
from ..models.rules import Rules, crack_options

if TYPE_CHECKING:
    from ..geometry.tagged import TaggedMesh

type Mesher = partial[TaggedMesh]  # it still takes `max_cells`

# Stresses hardly vary round a column, so a sector's cells may be this many sizes long.
ARC = 2.5
# The fiber beam's equations are dense, and results have converged long before this.
MAX_FIBER_CELLS = 400
# Gmsh takes points that are not much closer than this, in mm, for one, and cells collapse.
_THINNEST_CELL = 0.01


def require_analysable(member: Member, rules: Rules, max_cells: int = MAX_CELLS) -> None:
    """Raise the `InputError` that the analysis would, without meshing."""
    with mesh_refusals():
        if isinstance(member, HollowColumn) and member.method == "fiber":
            fiber_cells(member, hinge_length(member), max_cells)
            return
        crack_options(rules, member)
        _require_no_sliver(member)
        if most_cells(member, rules) > max_cells:
            from ..geometry.blocks import rehearse

            rehearse(partial(mesher(member, rules), max_cells=max_cells))


@contextmanager
def mesh_refusals() -> Iterator[None]:
    """A mesher's refusal as an error of the member's input."""
    try:
        yield
    except MeshError as error:
        key = "mesh_size" if isinstance(error, TooManyCells) else None
        raise InputError(str(error), key=key) from error


def cell_size(member: Member, rules: Rules) -> float:
    """Of a continuum."""
    if member.mesh_size:
        return member.mesh_size
    if isinstance(member, Slab):
        return (member.d if rules.slab_plan == "sectors" else member.h) / rules.slab_rows
    depth = member.b + member.h if isinstance(member, HollowColumn) else member.h
    return depth / rules.beam_rows


def most_cells(member: Member, rules: Rules) -> float:
    """A generous bound, far quicker than the count."""
    size, h = cell_size(member, rules), member.h
    match member:
        case Beam():
            length = member.a + h + member.load_plate + member.support_plate
            lengths = [length, h + 2 * size * len(member.layers)]
            lengths += [member.b / 2] * (member.method == "solid")
        case Slab():
            overhang = max(rules.slab_overhang, 0.5) * h
            lengths = [h, *(x / 2 + overhang for x in (member.span, member.width or member.span))]
        case Column():
            lengths = [h, member.length, member.b / 2]
        case HollowColumn():
            lengths = [member.b, h, member.length]
    return 3 * math.prod(length / size + 4 for length in lengths)


def mesher(member: Member, rules: Rules) -> Mesher:
    size = cell_size(member, rules)
    match member:
        case Beam():
            return _beam(member, size)
        case Slab():
            return _slab(member, rules, size)
        case Column():
            from ..geometry.column import mesh_column

            # Nothing varies across the width, so only a band taken from the volume needs cubes.
            across = size if (member.band or rules.band) == "volume" else member.b / 2
            keys = member.model_dump(include={"b", "h", "d", "length", "cutoff_height"})
            return partial(mesh_column, **keys, size=size, size_across=across)
        case HollowColumn():
            from ..geometry.hollow_column import mesh_hollow_column

            keys = member.model_dump(include={"b", "h", "t", "length", "cover"})
            return partial(mesh_hollow_column, **keys, size=size)


def load_spacing(beam: Beam) -> float:
    """The loads of a four-point test are taken as a clear depth apart."""
    return beam.h + beam.load_plate if beam.loading == "four_point" else 0.0


def slab_plan(slab: Slab, rules: Rules) -> str:
    is_round = "circle" in (slab.column, slab.support)
    return "graded" if rules.slab_plan == "uniform" and is_round else rules.slab_plan


def hinge_length(column: HollowColumn) -> float:
    """As long as the section's larger side."""
    return min(max(column.b, column.h), column.length / 2)


def fiber_cells(column: HollowColumn, hinge: float, max_cells: int) -> tuple[float, int]:
    """Their size and their number."""
    size = column.mesh_size or max(min(hinge, column.length / 12), column.length / 40)
    cells = sum(cell_counts(length=column.length, hinge=hinge, size=size))
    require_few_cells(cells, size=size, max_cells=min(max_cells, MAX_FIBER_CELLS))
    return size, cells


def _require_no_sliver(member: Member) -> None:
    gaps: list[tuple[str, str, float]] = []
    if isinstance(member, HollowColumn):
        gaps += [("cover", "the inner face", member.t - member.cover)]
        gaps += [("t", "the axis", min(member.b, member.h) / 2 - member.t)]
    else:
        gaps += [("d", "the face", member.h - member.d)]
    if isinstance(member, Beam):
        gaps += [("layers", "the face", member.h - layer.depth) for layer in member.layers]
    elif isinstance(member, Column) and member.cutoff_height:
        gaps += [("cutoff_height", "the top", member.length - member.cutoff_height)]
    elif isinstance(member, Slab):
        c2, width = member.c2 or member.c1, member.width or member.span
        in_a_ring = (member.support, member.column) == ("circle", "rectangle")
        along = math.hypot(member.c1, c2) if in_a_ring else member.c1
        gaps += [("c1", "the support", (member.span - along) / 2)]
        gaps += [("c2" if member.c2 else "c1", "the edge", (width - c2) / 2)]
    for key, neighbour, gap in gaps:
        if gap < _THINNEST_CELL:
            why = f"expected at least {_THINNEST_CELL} mm, or no cell fits there."
            raise InputError(f"{key} leaves {gap:.2g} mm to {neighbour}: {why}", key=key)


def _beam(beam: Beam, size: float) -> Mesher:
    from ..geometry.beam import mesh_beam

    return partial(
        mesh_beam,
        **beam.model_dump(include={"h", "a", "load_plate", "support_plate"}),
        bar_depths=[layer.depth for layer in beam.bars],
        size=size,
        half_gap=load_spacing(beam) / 2,
        width=beam.b if beam.method == "solid" else None,
    )


def _slab(slab: Slab, rules: Rules, size: float) -> Mesher:
    from ..geometry.slab import mesh_slab

    plan = slab_plan(slab, rules)
    return partial(
        mesh_slab,
        **slab.model_dump(include={"h", "d", "column", "c1", "c2", "support", "span", "width"}),
        size=size,
        overhang=rules.slab_overhang * slab.h,
        # Kai, Higai and Saito's proportions: 50 in plan and 20 at the bars, to layers of 25.
        grid=2 * size if plan == "uniform" else None,
        bar_row=0.8 * size if plan == "uniform" else None,
        arc=ARC * size if plan == "sectors" else None,
    )
