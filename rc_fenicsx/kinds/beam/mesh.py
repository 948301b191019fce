"""The mesh that a model gives a beam. No FEniCSx is loaded."""

from functools import partial
from typing import TYPE_CHECKING

from ...models.rules import Rules, crack_options
from ..meshing import NO_LIMIT, require_gap, require_meshable
from .member import Beam

if TYPE_CHECKING:
    from ...geometry.tagged import TaggedMesh


def cell_size(beam: Beam, rules: Rules) -> float:
    return beam.mesh_size or beam.h / rules.beam_rows


def load_spacing(beam: Beam) -> float:
    """The loads of a four-point test are taken as a clear depth apart."""
    return beam.h + beam.load_plate if beam.loading == "four_point" else 0.0


def mesh(beam: Beam, rules: Rules, max_cells: int = NO_LIMIT) -> "TaggedMesh":
    from ...geometry.beam import mesh_beam

    return mesh_beam(
        **beam.model_dump(include={"h", "a", "load_plate", "support_plate"}),
        bar_depths=[layer.depth for layer in beam.bars],
        size=cell_size(beam, rules),
        half_gap=load_spacing(beam) / 2,
        width=beam.b if beam.method == "solid" else None,
        max_cells=max_cells,
    )


def require_analysable(beam: Beam, rules: Rules, max_cells: int) -> None:
    crack_options(rules, beam)
    require_gap("d", beam.h - beam.d, to="the face")
    for layer in beam.layers:
        require_gap("layers", beam.h - layer.depth, to="the face")
    size, length = cell_size(beam, rules), beam.a + beam.h + beam.load_plate + beam.support_plate
    box = [length, beam.h + 2 * size * len(beam.layers)] + [beam.b / 2] * (beam.method == "solid")
    require_meshable(partial(mesh, beam, rules), box, size, max_cells)
