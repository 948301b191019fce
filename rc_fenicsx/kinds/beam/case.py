"""A test specimen as a structure: its left half in plane stress, or a quarter as a solid."""

from collections.abc import Iterator
from functools import partial

import numpy as np

from ...base.arrays import distinct
from ...cases.case import Case, Gauge
from ...cases.crack_opening import crack_limit
from ...cases.steel import PLATE, smear_layer
from ...geometry.tagged import TaggedMesh
from ...laws import Rebar
from ...models import Model
from ...solver.loading import Displacement, Force, Push
from ...solver.structure import Region, Structure, Support
from ..prismatic import cracking_phase, displacement_limit, stirrup_stress
from . import mesh as meshing
from .failure import failure_mode
from .loading import load_spacing
from .member import Beam
from .whole import whole_case


def build_case(beam: Beam, model: Model) -> Case:
    if not beam.is_specimen:
        return whole_case(beam, model)
    solid = beam.method == "solid"
    size, spacing = meshing.cell_size(beam, model), load_spacing(beam)
    mesh = meshing.mesh(beam, model)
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
    widest = model.widest_crack(a=beam.a, d=beam.d, stirrups=stirrup_stress(beam))
    return Case(
        structure=structure,
        vetted=True,
        limit=displacement_limit(beam, length=beam.a),
        cracking_phase=cracking_phase(beam, length=beam.a),
        load_factor=copies,
        gauges=[Gauge("deflection", Displacement("support", axis=1, relative_to="midspan"))],
        failure_mode=partial(failure_mode, beam),
        criteria=crack_limit(mesh, widest, axis=1, depth=beam.h),
        settings=model.settings(beam)
        | ({"crack_limit": widest} if widest else {})
        | {"mesh_size": size}
        | ({"load_spacing": spacing} if spacing else {}),
    )


def _solids(beam: Beam, model: Model, mesh: TaggedMesh) -> Iterator[Region]:
    concrete = mesh.cell_groups["concrete"]
    plates = distinct(mesh.cell_groups["load_plate"], mesh.cell_groups["support_plate"])
    if beam.N:
        # The overhang stands in for the end plate that brings the force into bars and concrete.
        centres = mesh.points[mesh.cells[concrete], 0].mean(axis=1)
        overhang = concrete[centres < -beam.support_plate / 2]
        concrete, plates = np.setdiff1d(concrete, overhang), np.union1d(plates, overhang)
    yield Region(concrete, model.tied(web_steel=stirrup_stress(beam)).concrete(beam))
    yield Region(plates, PLATE)


def _steel(beam: Beam, model: Model, mesh: TaggedMesh, size: float) -> Iterator[Region]:
    concrete = mesh.cell_groups["concrete"]
    along, up = (tuple(axis) for axis in np.eye(mesh.points.shape[1])[:2])
    rho = beam.tension_steel.ratio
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
