"""A mechanical problem stated on a tagged mesh. Units are N and mm."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from ..base.arrays import Array
from ..base.errors import InputError
from ..geometry.tagged import TaggedMesh
from ..laws import Law

# A group's name, several names, or the indices themselves.
type Group = str | Sequence[str] | Sequence[int] | NDArray[np.int64]


@dataclass(frozen=True)
class Region:
    """A law on a group of cells. Where regions overlap, their stresses add.

    The yield of a `Rebar` is reported under the region's name, as `yield_<name>`.
    """

    cells: Group
    law: Law
    name: str = "bars"


@dataclass(frozen=True)
class Support:
    """Holds nodes along an axis. With `lifts`, they are free to move in its positive direction."""

    nodes: Group
    axis: int
    lifts: bool = False


@dataclass(frozen=True)
class Force:
    """A total force along an axis, spread evenly over the faces that the nodes span.

    It is applied first and then held.
    """

    nodes: Group
    axis: int
    total: float


@dataclass(frozen=True)
class Push:
    """Nodes that are moved together along an axis, in the sense of `sign`."""

    nodes: Group
    axis: int
    sign: int = -1


@dataclass(frozen=True)
class Displacement:
    """The nodes' mean displacement along an axis, less that of `relative_to`, times `sign`."""

    nodes: Group
    axis: int
    sign: int = 1
    relative_to: Group | None = None

    def weights(self, structure: "Structure") -> Array:
        """Each point's share in it."""
        weights = np.zeros(len(structure.mesh.points))
        for group, sign in ((self.nodes, self.sign), (self.relative_to, -self.sign)):
            if group is not None:
                nodes = structure.nodes(group)
                weights[nodes] += sign / len(nodes)
        return weights


@dataclass(frozen=True, kw_only=True)
class Structure:
    """What the load stepper solves. A 2D mesh is in plane stress, `thickness` thick."""

    mesh: TaggedMesh
    regions: tuple[Region, ...]
    supports: tuple[Support, ...]
    push: Push
    forces: tuple[Force, ...] = ()
    thickness: float = 1.0

    def cells(self, group: Group) -> NDArray[np.int64]:
        return _lookup(self.mesh, group, "cell")

    def nodes(self, group: Group) -> NDArray[np.int64]:
        return _lookup(self.mesh, group, "node")


def group_words(group: Group) -> str:
    """A group as a message names it."""
    if names := _names(group):
        return f"the group{'s' * (len(names) > 1)} {', '.join(map(repr, names))}"
    return f"a list of {len(group)} indices"


def require_members(mesh: TaggedMesh, group: Group, kind: str) -> None:
    """Refuse a group of cells or nodes that is empty, or that unites one that is."""
    parts: Sequence[Group] = _names(group)
    for part in parts or [group]:
        if not len(_lookup(mesh, part, kind)):
            causes = _causes(mesh, part) if isinstance(part, str) else []
            raise InputError(" ".join([f"There are no {kind}s in {group_words(part)}.", *causes]))


def _causes(mesh: TaggedMesh, name: str) -> list[str]:
    return [warning for warning in mesh.warnings if f"group {name!r}" in warning]


def _names(group: Group) -> list[str]:
    if isinstance(group, str):
        return [group]
    if not np.iterable(group) or not all(isinstance(name, str) for name in group):
        return []
    return list(map(str, group))


def _lookup(mesh: TaggedMesh, group: Group, kind: str) -> NDArray[np.int64]:
    names, count = _names(group), len(mesh.cells if kind == "cell" else mesh.points)
    found = []
    parts: Sequence[Group] = names if names else [group]
    for part in parts:
        indices = np.asarray(_named(mesh, part, kind) if isinstance(part, str) else part)
        # A mask would pass for the indices 0 and 1.
        if indices.dtype.kind not in "iuf" or (indices.dtype.kind == "f" and (indices % 1).any()):
            raise InputError(
                "A group is a name, a list of names or whole indices; np.flatnonzero converts a "
                "mask." + f" Check {group_words(part)}." * bool(names)
            )
        if not names and indices.ndim == 0:
            raise InputError(f'The group {group} is one number: write "{group}" or [{group}].')
        if indices.size and (indices.min() < 0 or indices.max() >= count):
            raise InputError(f"Expected indices from 0 to {count - 1} in {group_words(part)}.")
        found.append(indices.ravel())
    return np.unique(np.concatenate(found).astype(np.int64))


def _named(mesh: TaggedMesh, name: str, kind: str) -> NDArray[np.int64]:
    known = mesh.cell_groups if kind == "cell" else mesh.node_groups
    if name in known:
        return known[name]
    valid = ", ".join(sorted(str(key) for key in known if np.size(known[key]))) or "none"
    causes = _causes(mesh, name)
    if kind == "cell" and name in mesh.node_groups:
        causes.append(
            f"{name!r} is a group of points, lines or faces, and a law needs cells. Bars are "
            "smeared over cells: give Rebar the cells along the bar, with the bar's area over "
            "their cross-section as its ratio."
        )
    elif name in mesh.cell_groups:
        causes.append(
            f"{name!r} is a group of cells. All its nodes are "
            f"np.unique(mesh.cells[mesh.cell_groups[{name!r}]])."
        )
    raise InputError(
        " ".join([f"The mesh has no {kind} group {name!r}; it has: {valid}.", *causes])
    )
