"""This rank's cells and unknowns, and the way back to the tagged mesh's numbering."""

from collections.abc import Sequence
from functools import cached_property
from typing import TYPE_CHECKING, Any

import basix
import numpy as np
from numpy.typing import NDArray

from ...base.arrays import Array, Indices
from ...base.errors import InputError
from ...geometry.tagged import TaggedMesh, in_dolfinx_order
from ..ranks import Ranks, communicator
from .loops import loops_for
from .symbols import symbols_for

if TYPE_CHECKING:
    from .distributed import Distributed


class Domain:
    """Every rank holds the whole `TaggedMesh`. Only several ranks need DOLFINx to number it.

    Cells that are in the same `groups` follow each other, so that few blocks mix their laws.
    """

    def __init__(self, tagged: TaggedMesh, comm: Ranks, groups: Sequence[Indices]) -> None:
        self.tagged, self.comm, self.parallel = tagged, comm, comm.size > 1
        self.symbols = symbols_for(tagged.cell_type)
        self.dim = self.symbols.dim
        if self.parallel:
            part = self.distributed
            self.cell_ids, known, cell_nodes = part.cell_ids, part.node_ids, part.cell_nodes
            self.node_ids = known[: part.owned]
        else:
            self.cell_ids = np.arange(len(tagged.cells))
            known, cell_nodes = np.unique(in_dolfinx_order(tagged), return_inverse=True)
            self.node_ids, cell_nodes = known, cell_nodes.reshape(tagged.cells.shape)
        order = np.arange(len(self.cell_ids))
        for group in reversed(groups):
            order = order[np.argsort(~self.is_in(group)[order], kind="stable")]
        self.cell_ids, self.cell_nodes = self.cell_ids[order], cell_nodes[order].astype(np.int32)
        self.size = len(self.node_ids) * self.dim  # this rank's own unknowns
        self.size_with_ghosts = len(known) * self.dim
        self.loops = loops_for(self.symbols)

    @cached_property
    def distributed(self) -> "Distributed":
        comm = communicator(self.comm)
        from .distributed import Distributed

        return Distributed(self.tagged, comm)

    def is_in(self, ids: Indices) -> NDArray[np.bool_]:
        """Whether each of this rank's cells is among the given ones."""
        return _marked(ids, len(self.tagged.cells))[self.cell_ids]

    def in_blocks(self, by_cell: NDArray[Any]) -> NDArray[Any]:
        """With blocks along the first axis, and their cells along the last. Zeros fill the rest."""
        width, shape = self.symbols.block, by_cell.shape[1:]
        filled = np.zeros((-(-len(by_cell) // width), width, *shape), by_cell.dtype)
        filled.reshape(-1, *shape)[: len(by_cell)] = by_cell
        return np.moveaxis(filled, 1, -1)

    def dofs(self, nodes: NDArray[np.int64], axis: int) -> NDArray[np.int32]:
        """This rank's own degrees of freedom at the given nodes."""
        (own,) = _marked(nodes, len(self.tagged.points))[self.node_ids].nonzero()
        return (own * self.dim + axis).astype(np.int32)

    def all_dofs(self, nodes: NDArray[np.integer]) -> NDArray[np.int32]:
        """The last axis of `nodes` with each node replaced by its degrees of freedom."""
        dofs = self.dim * nodes[..., None] + np.arange(self.dim)
        return dofs.reshape(*nodes.shape[:-1], nodes.shape[-1] * self.dim).astype(np.int32)

    def shapes(self) -> tuple[Array, Array, Array]:
        """By cell and point: the Jacobian, each shape function's gradient, and the volume."""
        element = basix.create_element(
            basix.ElementFamily.P, basix.CellType[self.tagged.cell_type], 1
        )
        reference = element.tabulate(1, self.symbols.points)[1:, :, :, 0].transpose(1, 2, 0)
        corners = self.tagged.points[in_dolfinx_order(self.tagged)[self.cell_ids]]
        edges = corners[:, None].swapaxes(2, 3) @ reference
        volumes = self.symbols.weights * np.abs(np.linalg.det(edges))
        if len(flat := self.cell_ids[~(volumes > 0).all(axis=1)]):
            raise InputError(f"Cell {flat.min()} of the mesh is flat: it has no area or volume.")
        return edges, reference @ np.linalg.inv(edges), volumes

    def update_ghosts(self, values: Array) -> None:
        if self.parallel:
            self.distributed.update_ghosts(values)

    def added_over_ranks(self, values: Array) -> Array:
        """From values with ghosts, those of this rank's own unknowns."""
        if self.parallel:
            self.distributed.add_ghosts(values)
        return values[: self.size]

    def reductions(self) -> dict[str, Any]:
        return self.distributed.reductions(self.loops) if self.parallel else {}

    def totals(self, values: Array) -> Array:
        if self.parallel:
            self.distributed.add_up(values)
        return values

    def gather_nodes(self, own: Array) -> Array:
        """This rank's own degrees of freedom put at the tagged mesh's points, over all ranks."""
        if not self.parallel and self.size == self.tagged.points.size:
            return own.reshape(-1, self.dim).copy()
        whole = np.zeros((len(self.tagged.points), self.dim))
        whole[self.node_ids] = own.reshape(-1, self.dim)
        return self.totals(whole)


def _marked(ids: Indices, count: int) -> NDArray[np.bool_]:
    marks = np.zeros(count, bool)
    marks[ids] = True
    return marks
