"""A hollow column as a solid with the three-dimensional laws: the fiber beam's reference."""

import math
from collections.abc import Iterator
from dataclasses import replace
from functools import partial

import numpy as np

from ..geometry.tagged import TaggedMesh
from ..laws import Rebar
from ..members import HollowColumn
from ..models import Model
from ..solver.structure import Force, Push, Region, Structure, Support
from .beam import PLATE
from .continuum import Setup, load_to_failure
from .fields import Array, Fields
from .hollow_column import bar_places, turn_to_load
from .meshing import cell_size, mesher
from .options import Options
from .result import Result
from .smearing import smear_layer


def analyse_solid(column: HollowColumn, model: Model, options: Options) -> Result:
    """A solid has no shear centre to take a torque about, so it gives the twist alone."""
    result = load_to_failure(set_up(column, model, options.max_cells), column, options)
    if result.steps:
        peak = max(result.steps, key=lambda step: step.V)
        result.extra |= {"torsion": None, "twist": peak.extra["twist"]}
    return result


def set_up(column: HollowColumn, model: Model, max_cells: int) -> Setup:
    """The mesh is turned about its axis, z, so that the load runs along x."""
    size, upright = cell_size(column, model), mesher(column, model)(max_cells=max_cells)
    structure = Structure(
        mesh=replace(upright, points=upright.points @ turn_to_load(column).T),
        regions=(
            Region("concrete", model.concrete(column)),
            Region("load_plate", PLATE),
            *_bars(column, model, upright),
        ),
        supports=tuple(Support("base", axis) for axis in range(3)),
        # One node, so that the top is free to twist and to move across the load.
        push=Push("load", axis=0, sign=1),
        forces=(Force("top", axis=2, total=column.N * 1e3),),
    )
    return Setup(
        structure=structure,
        limit=column.length * (0.02 + 0.0025 * column.length / min(column.b, column.h)),
        measure=partial(_measure, column, upright),
        failure_mode=_failure_mode,
        settings=model.settings(column) | {"mesh_size": size},
    )


def _bars(column: HollowColumn, model: Model, mesh: TaggedMesh) -> Iterator[Region]:
    """The lever rule in both directions gives each bar its area and its place."""
    steel, concrete = model.steel(column.Es, column.fy), mesh.cell_groups["concrete"]
    centres = mesh.points[mesh.cells[concrete], :2].mean(axis=1)
    for place in bar_places(column):
        inward = np.array([column.h, column.b]) / 2 - centres * np.sign(place)
        corner = concrete[(inward < column.t).all(axis=1)]
        for row, width in smear_layer(mesh, corner, axis=0, level=place[0], thickness=1.0):
            area = width * column.bar_area
            for cells, ratio in smear_layer(mesh, row, axis=1, level=place[1], thickness=area):
                yield Region(cells, Rebar(steel, ratio, (0.0, 0.0, 1.0)), "bars")


def _measure(column: HollowColumn, upright: TaggedMesh, displacement: Array) -> dict[str, float]:
    """The shift and the turn of the walls' top, fitted as a rigid body's."""
    tip = upright.node_groups["tip"]
    (y, z), (v, w) = upright.points[tip, :2].T, (displacement[tip] @ turn_to_load(column))[:, :2].T
    return {
        "deflection": float(displacement[tip, 0].mean()),
        "deflection_y": float(v.mean()),
        "deflection_z": float(w.mean()),
        "twist": float((y @ w - z @ v) / (y @ y + z @ z)),
    }


def _failure_mode(fields: Fields) -> str:
    """Bending if, at the peak, bars have yielded or concrete has crushed along the column."""
    peak = fields.peak.cell_data
    if peak["yield_bars"].max() > 1:
        return "flexure"
    upright = np.abs(peak["strut_direction"][:, 2]) > math.cos(math.radians(20))
    return "flexural_crushing" if (peak["crushing"][upright] > 1).any() else "diagonal_tension"
