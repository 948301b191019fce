"""A prestressed beam against the theory of transformed sections."""

from collections.abc import Iterator

import numpy as np

from ....base.arrays import Array
from ....cases.case import Gauge
from ....laws import Elastic, ElasticPlasticSteel, RotatingCrack
from ....results.comparison import near
from ....solver.loading import Displacement, Pressure, Stage, Weight
from ....solver.structure import Bar, Region, Structure, Support
from ...study import Finding
from ..blocks import block
from .common import EC, ES, FT, concrete, solve

_SPAN, _B, _H = 8000.0, 200.0, 400.0
_AREA, _PRESTRESS, _ECCENTRICITY, _UNIT_WEIGHT = 400.0, 1200.0, 90.0, 25e-6
_SOURCE = "transformed section"


def findings() -> Iterator[Finding]:
    x = np.linspace(0, _SPAN / 2, 41)  # from the support to midspan
    for name, drape in (("Straight", np.ones_like(x)), ("Parabolic", 1 - (1 - x / x[-1]) ** 2)):
        result = solve(
            _half_beam(np.column_stack([x, _H / 2 - _ECCENTRICITY * drape])),
            limit=12,
            load_factor=2,
            gauges=[Gauge("camber", Displacement("x1", axis=1))],
        )
        curvature, cracking_moment = _section(_ECCENTRICITY * drape)
        # The tendon's slope shears the beam as well.
        by_shear = _AREA * _PRESTRESS * _ECCENTRICITY * np.ptp(drape) / (5 / 12 * EC * _B * _H)
        camber = float(np.trapezoid(curvature * x, x) + by_shear)
        found = result.steps[0].extra["camber"]
        yield near(f"{name} tendon, camber", found, camber, share=0.01, unit="mm", source=_SOURCE)
        load = (8 * cracking_moment[-1] / _SPAN - _UNIT_WEIGHT * _B * _H * _SPAN) / 1e3
        found = next(event.V for event in result.events if event.name == "first_cracking")
        label = f"{name} tendon, cracking load"
        yield near(label, found, load, share=0.02, unit="kN", source=_SOURCE)


def _section(eccentricity: Array) -> tuple[Array, Array]:
    """The curvature under the prestress, and the moment at which the bottom cracks."""
    steel, force = _AREA * ES / EC, _AREA * _PRESTRESS
    area = _B * _H + steel
    drop = steel * eccentricity / area
    arm = eccentricity - drop
    inertia = _B * _H**3 / 12 + _B * _H * drop**2 + steel * arm**2
    modulus = inertia / (_H / 2 - drop)
    return force * arm / (EC * inertia), (FT + force / area) * modulus + force * arm


def _half_beam(tendon: Array) -> Structure:
    mesh = block((_SPAN / 2, _H), (20, 8), "quadrilateral")
    # Thin outer cells put a point of integration near the face that cracks.
    mesh.points[:, 1] = _H * (1 - np.cos(np.pi * mesh.points[:, 1] / _H)) / 2
    anchorage = mesh.points[mesh.cells, 0].mean(axis=1) < _H
    return Structure(
        mesh=mesh,
        degree=2,
        thickness=_B,
        regions=(
            Region(np.flatnonzero(anchorage), Elastic(EC, 0.0)),
            Region(np.flatnonzero(~anchorage), RotatingCrack(concrete(Gf=0.2))),
        ),
        bars=[Bar(tendon, _AREA, ElasticPlasticSteel(ES, 1600), prestress=_PRESTRESS)],
        supports=(Support("x0", axis=1), Support("x1", axis=0)),
        forces=(Weight("all", axis=1, unit_weight=_UNIT_WEIGHT),),
        stages=[Stage(forces=[Pressure("y1", 0.01)])],
    )
