"""An elastic beam against Timoshenko's theory, and a plate against Kirchhoff's."""

from collections.abc import Iterator

import numpy as np

from ...geometry.tagged import at
from ...laws import Elastic
from ...models import Model
from ...results.comparison import Check, near
from ...solver.loading import Push
from ...solver.structure import Region, Structure, Support
from ..study import Finding
from .blocks import block, first_step

# As in the concrete laws, there is no Poisson effect.
_E = 30_000.0
_SOLID = (Region("all", Elastic(_E)),)


def findings(_model: Model) -> Iterator[Finding]:
    yield _cantilever()
    yield _plate()


def _cantilever() -> Check:
    """Short enough for shear to give 6 % of the deflection."""
    length, h, b = 600.0, 200.0, 100.0
    state = first_step(
        Structure(
            mesh=block((length, h), (60, 20), "quadrilateral"),
            regions=_SOLID,
            supports=(Support("x0", axis=0), Support("x0", axis=1)),
            push=Push("x1", axis=1),
            thickness=b,
        )
    )
    bending, shear = length**3 / (3 * _E * b * h**3 / 12), length / (5 / 6 * _E / 2 * b * h)
    return near(
        "Stiffness of a short cantilever",
        state.load / state.control / 1e3,
        1 / (bending + shear) / 1e3,
        share=0.01,
        unit="kN/mm",
        source="Timoshenko",
    )


def _plate() -> Check:
    """A quarter of a simply supported square, loaded at its centre and read half-way out."""
    span, h = 2000.0, 100.0
    mesh = block((span / 2, span / 2, h), (56, 56, 1), "hexahedron")
    x, y, _ = mesh.points.T
    state = first_step(
        Structure(
            mesh=mesh,
            regions=_SOLID,
            supports=(
                *(Support("x0", axis) for axis in (1, 2)),
                *(Support("y0", axis) for axis in (0, 2)),
                Support("x1", axis=0),
                Support("y1", axis=1),
            ),
            push=Push(np.flatnonzero(at(x, span / 2) & at(y, span / 2)), axis=2),
        )
    )
    deflection = -state.solution.displacement[at(x, span / 4) & at(y, span / 2), 2].mean()
    m, n = np.meshgrid(*[np.arange(1, 200, 2)] * 2)
    series = (np.sin(m * np.pi / 2) * np.sin(m * np.pi / 4) / (m**2 + n**2) ** 2).sum()
    return near(
        "Deflection of a square plate under 1000 kN",
        float(deflection / (4 * state.load) * 1e6),
        float(1e6 * 4 * span**2 * series / (np.pi**4 * _E * h**3 / 12)),
        share=0.02,
        unit="mm",
        source="Kirchhoff, by Navier's series",
    )
