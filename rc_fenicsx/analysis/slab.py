"""A slab as a structure: one quarter of it, pushed down through its column."""

from collections.abc import Callable, Iterator
from functools import partial

import numpy as np

from ..geometry.tagged import TaggedMesh, at
from ..laws import Rebar
from ..members import Slab
from ..models import Model
from ..solver.structure import Push, Region, Structure, Support
from .beam import PLATE
from .continuum import Setup, load_to_failure
from .crack_limit import crack_limit
from .fields import Array
from .meshing import cell_size, mesher, slab_plan
from .options import Options
from .result import Result
from .slab_failure import failure_mode
from .smearing import smear_layer


def analyse(slab: Slab, model: Model, options: Options) -> Result:
    result = load_to_failure(set_up(slab, model, options.max_cells), slab, options)
    if (deflection := result.deflection) is not None:
        at_capacity = min(result.steps, key=lambda step: abs(step.deflection - deflection))
        result.extra["rotation"] = at_capacity.extra["rotation"]
    return result


def set_up(slab: Slab, model: Model, max_cells: int) -> Setup:
    size, mesh = cell_size(slab, model), mesher(slab, model)(max_cells=max_cells)
    structure = Structure(
        mesh=mesh,
        regions=(
            Region("concrete", model.concrete(slab)),
            Region("load_plate", PLATE),
            *_steel(slab, model, mesh, size),
        ),
        supports=(
            Support("support", axis=2, lifts=slab.support != "circle"),
            Support("symmetry_x", axis=0),
            Support("symmetry_y", axis=1),
        ),
        push=Push("load", axis=2),
    )
    widest = model.widest_crack(a=slab.span / 2, d=slab.d)
    return Setup(
        structure=structure,
        # Several times the deflection at which the bars of such a span yield.
        limit=slab.span / 2 * (0.04 + 0.005 * slab.span / slab.d),
        load_factor=4,
        measure=_gauges(slab, mesh),
        failure_mode=partial(failure_mode, slab),
        crack_limit=crack_limit(mesh, widest, axis=2, depth=slab.h),
        settings=model.settings(slab)
        | {
            "overhang": model.slab_overhang * slab.h,
            "mesh_size": size,
            "slab_plan": slab_plan(slab, model),
        },
    )


def _steel(slab: Slab, model: Model, mesh: TaggedMesh, size: float) -> Iterator[Region]:
    concrete = mesh.cell_groups["concrete"]
    for rho, direction in zip(slab.ratios, ((1.0, 0.0, 0.0), (0.0, 1.0, 0.0)), strict=True):
        steel = model.main_bars(slab, fy=slab.fy, rho=rho, size=size)
        rows = smear_layer(mesh, concrete, axis=2, level=slab.h - slab.d, thickness=rho * slab.d)
        yield from (Region(cells, Rebar(steel, ratio, direction), "bars") for cells, ratio in rows)


def _gauges(slab: Slab, mesh: TaggedMesh) -> Callable[[Array], dict[str, float]]:
    """The deflection of the soffit's centre, and the slab's rotation.

    The rotation is the top face's slope over the outer half of the way from column to support,
    clear of the punching cone, in the supported direction where it is larger.
    """
    points = mesh.points
    ways = [(slab.c1 / 2, slab.span / 2)]
    if slab.support != "two_edges":
        ways.append(((slab.c2 or slab.c1) / 2, (slab.width or slab.span) / 2))
    lines = []
    for axis, (face, support) in enumerate(ways):
        nodes = np.flatnonzero(at(points[:, 2], slab.h) & at(points[:, 1 - axis], 0))
        nodes = nodes[np.argsort(points[nodes, axis])]
        lines.append((nodes, points[nodes, axis], [(face + support) / 2, support]))

    def measure(u: Array) -> dict[str, float]:
        slopes = [
            np.diff(np.interp(ends, along, u[nodes, 2])) / np.diff(ends)
            for nodes, along, ends in lines
        ]
        deflection = 0.0 - u[mesh.node_groups["midspan"], 2].mean()
        return {"deflection": float(deflection), "rotation": float(np.max(slopes))}

    return measure
