"""A stage's loads as nodal forces on this rank's own unknowns, per thickness."""

from functools import cached_property
from typing import TYPE_CHECKING

import numpy as np

from ...base.arrays import Array
from ..forces import nodal_shares, size_of
from ..loading import Displacement, Force, Stage
from ..ranks import communicator
from ..structure import Structure, loading, thicknesses
from .domain import Domain

if TYPE_CHECKING:
    from ..forms.loads import Loads


class NodalLoads:
    def __init__(self, structure: Structure, domain: Domain, thickness: float) -> None:
        self._structure, self._domain, self._thickness = structure, domain, thickness
        stages = loading(structure)
        # The commonest case needs no size: its load is that of the push.
        self.only_held_forces = stages[-1].push is not None and all(
            isinstance(load, Force) for stage in stages for load in stage.forces
        )

    def pattern(self, stage: Stage) -> tuple[Array, float]:
        """The forces, and their size."""
        structure, domain = self._structure, self._domain
        given = [load for load in stage.forces if isinstance(load, Force)]
        if len(given) < len(stage.forces):
            whole, size = self._stock.pattern(stage.forces)
            forces = self._stock.numbering.at_points(whole)
        else:  # these need no forms
            forces = np.zeros(structure.mesh.points.shape)
            for force in given:
                shares = nodal_shares(structure.mesh, structure.nodes(force.nodes))
                forces[:, force.axis] += shares * force.total
            size = 0.0 if self.only_held_forces else size_of(forces, [x.total for x in given])
        return forces[domain.node_ids].ravel() / self._thickness, size / self._thickness

    def weights(self, displacement: Displacement) -> Array:
        weights = np.zeros((len(self._domain.node_ids), self._domain.dim))
        weights[:, displacement.axis] = displacement.weights(self._structure)[self._domain.node_ids]
        return weights.ravel()

    @cached_property
    def _stock(self) -> "Loads":
        from ..forms.loads import Loads, Numbering

        numbering = Numbering(self._structure.mesh, 1, 0, communicator(self._domain.comm))
        thickness = numbering.per_cell(thicknesses(self._structure))
        return Loads(self._structure, numbering, thickness, None)
