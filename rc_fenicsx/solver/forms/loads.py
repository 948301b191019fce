"""Loads as nodal forces, and a displacement as weights on the nodes: both as whole vectors."""

from collections.abc import Sequence
from typing import Any

import dolfinx
import numpy as np
import ufl
from dolfinx import fem, la

from ...base.arrays import Array, Indices
from ...base.errors import InputError
from ...evaluate.forms import shared_form
from ..forces import nodal_shares, size_of
from ..loading import Displacement, Force, Load, Pressure, Pull
from ..structure import Structure, group_words
from .bars import Bars
from .numbering import Numbering


class Loads:
    def __init__(
        self, structure: Structure, numbering: Numbering, thickness: fem.Function, bars: Bars | None
    ) -> None:
        self._structure, self.numbering = structure, numbering
        self._thickness, self._bars = thickness, bars

    def pattern(self, loads: Sequence[Load]) -> tuple[Array, float]:
        """The nodal forces, and their size in N."""
        numbering, total, sizes = self.numbering, np.zeros(self.numbering.size), []
        for load in loads:
            forces, size = self._one(load)
            total += forces
            sizes.append(size)
        return total, size_of(total[: numbering.first_slip].reshape(-1, numbering.dim), sizes)

    def weights(self, displacement: Displacement) -> Array:
        numbering, weights = self.numbering, np.zeros(self.numbering.size)
        at_points = displacement.weights(self._structure)
        weights[numbering.node_of_point * numbering.dim + displacement.axis] = at_points
        return weights

    def _one(self, load: Load) -> tuple[Array, float]:
        structure, numbering = self._structure, self.numbering
        if isinstance(load, Pull):
            assert self._bars is not None
            return load.force * self._bars.end_weights(load.bar, load.end), load.force
        if isinstance(load, Force):
            return load.total * self._shares(structure.nodes(load.nodes), load.axis), load.total
        v, mesh = ufl.TestFunction(numbering.space), numbering.mesh
        if isinstance(load, Pressure):
            ds = self._boundary(structure.nodes(load.nodes))
            if not (area := self._integrate(self._thickness * v[0] * ds).sum()):
                words = group_words(load.nodes)
                raise InputError(f"A pressure acts on {words}, which spans no face of the surface.")
            inward = -self._integrate(self._thickness * ufl.dot(ufl.FacetNormal(mesh), v) * ds)
            return load.pressure * inward, load.pressure * area
        cells = numbering.own_cells(structure.cells(load.cells))
        dx = ufl.Measure("dx", mesh, subdomain_data=[(1, cells)])(1)
        volumes = np.roll(self._integrate(self._thickness * v[0] * dx), load.axis)
        return -load.unit_weight * volumes, load.unit_weight * volumes.sum()

    def _shares(self, points: Indices, axis: int) -> Array:
        """Of an even traction. Where the points span no outer face, they carry it themselves."""
        numbering, shares = self.numbering, np.zeros(self.numbering.size)
        if self._structure.degree > 1:
            shares = self._integrate(ufl.TestFunction(numbering.space)[0] * self._boundary(points))
        if not shares.any():
            shares[numbering.node_of_point * numbering.dim] = nodal_shares(numbering.tagged, points)
        return np.roll(shares, axis) / shares.sum()

    def _boundary(self, points: Indices) -> Any:
        mesh, dim = self.numbering.mesh, self.numbering.dim
        mesh.topology.create_connectivity(dim - 1, dim)
        facets = dolfinx.mesh.exterior_facet_indices(mesh.topology)
        corners = dolfinx.mesh.entities_to_geometry(mesh, dim - 1, facets)
        spanned = np.isin(np.asarray(mesh.geometry.input_global_indices)[corners], points)
        tags = dolfinx.mesh.meshtags(mesh, dim - 1, facets[spanned.all(axis=1)], 1)
        return ufl.Measure("ds", mesh, subdomain_data=tags)(1)

    def _integrate(self, form: ufl.Form) -> Array:
        numbering = self.numbering
        vector = fem.assemble_vector(shared_form(form, numbering.comm))
        vector.scatter_reverse(la.InsertMode.add)
        whole = numbering.whole(vector.array[: numbering.own_displacements])
        return np.pad(whole, (0, numbering.size - len(whole)))
