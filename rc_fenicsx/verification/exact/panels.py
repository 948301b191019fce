"""A panel whose bars yield both ways carries √(ρx fyx ρy fyy) in pure shear."""

import math
from collections.abc import Iterator

import numpy as np

from ...geometry.tagged import TaggedMesh
from ...laws import Rebar
from ...models import Model
from ...plots.chart import Level, Line, chart
from ...results.comparison import near
from ...solver.loading import Push
from ...solver.structure import Region, Structure, Support
from ..study import Finding, Plot
from .blocks import states

_ES = 200_000.0
_PANELS = ((0.01, 400, 0.01, 400), (0.015, 400, 0.005, 300))  # ρx, fyx, ρy, fyy
_SIDE = 200.0


def findings(model: Model) -> Iterator[Finding]:
    """Of one triangle's three strains, γ is imposed and the others are free: pure shear."""
    mesh = TaggedMesh("triangle", _SIDE * np.array([[0, 0], [1, 0], [0, 1]]), np.array([[0, 1, 2]]))
    cell, curves, levels = np.array([0]), [], []
    for rho_x, fy_x, rho_y, fy_y in _PANELS:
        structure = Structure(
            mesh=mesh,
            regions=(
                Region(cell, model.laws(fc=30, d=260, rho=0.01).concrete),
                Region(cell, Rebar(model.steel(_ES, fy_x), rho_x, (1, 0))),
                Region(cell, Rebar(model.steel(_ES, fy_y), rho_y, (0, 1))),
            ),
            supports=(Support(np.array([0]), axis=0), Support(np.array([0, 1]), axis=1)),
            push=Push(np.array([2]), axis=0, sign=1),
        )
        path = list(states(structure, limit=0.02 * _SIDE, growth=0.05))
        stresses = [2 * state.load / _SIDE for state in path]
        exact = math.sqrt(rho_x * fy_x * rho_y * fy_y)
        label = f"ρ fy = {rho_x * fy_x:g} and {rho_y * fy_y:g} MPa"
        yield near(
            f"Panel in pure shear at γ = 0.02, {label}",
            stresses[-1],
            exact,
            share=0.02,
            unit="MPa",
            source="√(ρx fyx ρy fyy)",
        )
        curves.append(Line([1e3 * state.control / _SIDE for state in path], stresses, label))
        levels.append(Level(exact, f"{exact:g}"))
    yield Plot(chart("γ (‰)", "τ (MPa)", lines=curves, levels=levels), "Panels in pure shear.")
