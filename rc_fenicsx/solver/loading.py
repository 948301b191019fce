"""Loads, and the stages in which they are applied. Units are N and mm."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING

import numpy as np

from ..base.arrays import Array, Indices

if TYPE_CHECKING:
    from .structure import Bar, Structure

# A group's name, several names, or the indices themselves.
type Group = str | Sequence[str] | Sequence[int] | Indices


@dataclass(frozen=True)
class Force:
    """A total force along an axis, spread evenly over the faces that the nodes span."""

    nodes: Group
    axis: int
    total: float


@dataclass(frozen=True)
class Pressure:
    """In MPa, on the outer faces that the nodes span. A positive one presses on them."""

    nodes: Group
    pressure: float


@dataclass(frozen=True)
class Weight:
    """The cells' own weight, against the direction of `axis`. `unit_weight` is in N/mm³."""

    cells: Group
    axis: int
    unit_weight: float = 25e-6


@dataclass(frozen=True)
class Pull:
    """A force that pulls a `Bar` out at its last point or, with `end=0`, at its first."""

    bar: "Bar"
    force: float
    end: int = -1


type Load = Force | Pressure | Weight | Pull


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
class Stage:
    """Loads that are raised together, or a push. Both stay as they are when the stage has ended.

    `to` is a number, or several that are reached in turn. None goes on until failure. For a push
    it is the displacement, and for forces the load factor. With a `control` it is that
    displacement: the forces then take whatever factor keeps equilibrium, also past a peak.
    Forces that go on until failure have a control by default, their own mean displacement.
    """

    forces: Sequence[Load] = ()
    push: Push | None = None
    to: float | Sequence[float | None] | None = None
    control: Displacement | None = None

    @property
    def targets(self) -> list[float | None]:
        return list(self.to) if isinstance(self.to, Sequence | np.ndarray) else [self.to]

    @property
    def steps_the_load(self) -> bool:
        """Whether the targets are load factors. Without forces, they scale the imposed strains."""
        return not (self.push or self.control or None in self.targets)
