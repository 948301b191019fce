"""A beam as a structure: its left half in plane stress, or a quarter as a solid."""

from collections.abc import Iterator
from functools import partial

import numpy as np

from ..geometry.tagged import TaggedMesh
from ..laws import Elastic, Rebar
from ..members import Beam
from ..members.tension_ratio import tension_ratio
from ..models import Model
from ..solver.structure import Force, Push, Region, Structure, Support
from .beam_failure import failure_mode
from .continuum import Setup, load_to_failure
from .crack_limit import crack_limit
from .meshing import cell_size, load_spacing, mesher
from .options import Options
from .result import Result
from .settling import settling, travel_limit
from .smearing import smear_layer

PLATE = Elastic(E=200_000.0, nu=0.3)


def analyse(beam: Beam, model: Model, options: Options) -> Result:
    return load_to_failure(set_up(beam, model, options.max_cells), beam, options)


def set_up(beam: Beam, model: Model, max_cells: int) -> Setup:
    solid = beam.method == "solid"
    size, spacing = cell_size(beam, model), load_spacing(beam)
    mesh = mesher(beam, model)(max_cells=max_cells)
    copies = 2 if solid else 1
    structure = Structure(
        mesh=mesh,
        regions=(*_solids(beam, model, mesh), *_steel(beam, model, mesh, size)),
        supports=(
            Support("support", axis=1),
            Support("symmetry", axis=0),
            *([Support("symmetry_z", axis=2)] if solid else []),
        ),
        push=Push("load", axis=1),
        forces=(Force("end", axis=0, total=-beam.N * 1e3 / copies),),
        thickness=beam.b,
    )
    shares = np.zeros(len(mesh.points))
    for group, sign in (("support", 1), ("midspan", -1)):
        shares[mesh.node_groups[group]] += sign / len(mesh.node_groups[group])
    widest = model.widest_crack(a=beam.a, d=beam.d, stirrups=beam.rho_v * (beam.fyv or 0))
    return Setup(
        structure=structure,
        limit=travel_limit(beam, length=beam.a),
        settling=settling(beam, length=beam.a),
        load_factor=copies,
        measure=lambda u: {"deflection": float(shares.dot(u[:, 1]))},
        failure_mode=partial(failure_mode, beam),
        crack_limit=crack_limit(mesh, widest, axis=1, depth=beam.h),
        settings=model.settings(beam)
        | {"mesh_size": size}
        | ({"load_spacing": spacing} if spacing else {}),
    )


def _solids(beam: Beam, model: Model, mesh: TaggedMesh) -> Iterator[Region]:
    concrete = mesh.cell_groups["concrete"]
    plates = np.union1d(mesh.cell_groups["load_plate"], mesh.cell_groups["support_plate"])
    if beam.N:
        # The overhang stands in for the end plate that brings the force into bars and concrete.
        centres = mesh.points[mesh.cells[concrete], 0].mean(axis=1)
        overhang = concrete[centres < -beam.support_plate / 2]
        concrete, plates = np.setdiff1d(concrete, overhang), np.union1d(plates, overhang)
    yield Region(concrete, model.concrete(beam))
    yield Region(plates, PLATE)


def _steel(beam: Beam, model: Model, mesh: TaggedMesh, size: float) -> Iterator[Region]:
    concrete = mesh.cell_groups["concrete"]
    along, up = (tuple(axis) for axis in np.eye(mesh.points.shape[1])[:2])
    rho = tension_ratio(beam)
    for layer in beam.bars:
        steel = model.main_bars(beam, fy=layer.fy, rho=rho, size=size)
        level = beam.h - layer.depth
        rows = smear_layer(mesh, concrete, axis=1, level=level, thickness=layer.area / beam.b)
        yield from (Region(cells, Rebar(steel, ratio, along), "bars") for cells, ratio in rows)
    if beam.rho_v and beam.fyv:
        steel = model.steel(beam.Esv or beam.Es, beam.fyv)
        yield Region(concrete, Rebar(steel, beam.rho_v, up), "stirrups")
    if beam.rho_h and beam.fyh:
        yield Region(concrete, Rebar(model.steel(beam.Es, beam.fyh), beam.rho_h, along), "web")
