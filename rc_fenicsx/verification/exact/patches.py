"""Distorted cells must give an even stress exactly."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from ...laws import Elastic
from ...models import Model
from ...results.comparison import at_most, near
from ...solver.loading import Push
from ...solver.structure import Region, Structure, Support
from ..study import Finding
from .blocks import block, first_step

_SIDE, _E, _NU = 90.0, 30_000.0, 0.25


def findings(_model: Model) -> Iterator[Finding]:
    for cell_type, dim in (
        ("triangle", 2),
        ("quadrilateral", 2),
        ("tetrahedron", 3),
        ("hexahedron", 3),
    ):
        mesh = block([_SIDE] * dim, [3] * dim, cell_type)
        # Nodes move by up to a quarter of a cell, and stay on any face that they lie on.
        free = (mesh.points > 1) & (mesh.points < _SIDE - 1)
        shifts = np.random.default_rng(0).uniform(-1, 1, free.shape) * _SIDE / 12
        mesh = replace(mesh, points=mesh.points + free * shifts)
        state = first_step(
            Structure(
                mesh=mesh,
                regions=(Region("all", Elastic(_E, _NU)),),
                supports=tuple(Support(f"{'xyz'[axis]}0", axis) for axis in range(dim)),
                push=Push("x1", axis=0, sign=1),
            )
        )
        strain = state.control / _SIDE
        exact = mesh.points * strain * [1, -_NU, -_NU][:dim]
        error = float(np.abs(state.solution.displacement - exact).max() / state.control)
        modulus = state.load / _SIDE ** (dim - 1) / strain
        source = "Hooke's law"
        yield at_most(f"Patch of {cell_type} cells: displacement error", error, 1e-9, source=source)
        yield near(
            f"Patch of {cell_type} cells: modulus",
            modulus,
            _E,
            share=1e-9,
            unit="MPa",
            source=source,
        )
