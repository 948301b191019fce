"""Values at quadrature points as Functions that are constant on each cell."""

import numpy as np
from dolfinx import fem, mesh

from ...base.arrays import Array
from ...laws.tensors import voigt_pairs
from .quadrature import Quadrature


def tensors(voigt: Array, dim: int) -> Array:
    """Symmetric tensors from components in Voigt order, with no factor on the shear."""
    full = np.zeros((*voigt.shape[:-1], dim, dim))
    for k, (i, j) in enumerate(voigt_pairs(dim)):
        full[..., i, j] = full[..., j, i] = voigt[..., k]
    return full


def principal_values(quadrature: Quadrature, voigt: Array, name: str) -> fem.Function:
    """`voigt` has a row for each of this rank's cells and each of its points."""
    mean = np.einsum("p,cpk->ck", quadrature.weights / quadrature.weights.sum(), voigt)
    values = np.linalg.eigvalsh(tensors(mean, quadrature.mesh.topology.dim))
    return per_cell(quadrature.mesh, values[:, ::-1], name)


def per_cell(domain: mesh.Mesh, values: Array, name: str) -> fem.Function:
    shape = values.shape[1:]
    function = fem.Function(fem.functionspace(domain, ("DG", 0, shape or None)), name=name)
    dofs = function.function_space.dofmap.list[: len(values), 0]
    function.x.array.reshape(-1, *shape)[dofs] = values
    function.x.scatter_forward()
    return function
