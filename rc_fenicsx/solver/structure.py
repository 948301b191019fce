"""A mechanical problem stated on a tagged mesh. Units are N and mm."""

from collections.abc import Sequence
from contextlib import suppress
from dataclasses import KW_ONLY, dataclass, replace
from numbers import Real
from typing import cast

import numpy as np
from numpy.typing import ArrayLike, NDArray

from ..base.arrays import Array, distinct
from ..base.errors import InputError
from ..evaluate.parameters import Field
from ..geometry.embedding import Embedding, embed
from ..geometry.limits import MeshError
from ..geometry.tagged import TaggedMesh
from ..laws import Bond, Law, Steel
from ..laws.tensors import voigt_pairs
from .loading import Force, Group, Load, Push, Stage


@dataclass(frozen=True)
class Region:
    """A law on a group of cells. Where regions overlap, their stresses add.

    The yield of a `Rebar` is reported under the region's name, as `yield_<name>`. A solid may
    have a `thickness` of its own, which the bars in its cells share. `imposed_strain` causes no
    stress by itself: a tensor, or a scalar for every direction.
    """

    cells: Group
    law: Law
    name: str = "bars"
    _: KW_ONLY
    thickness: float | Field | None = None
    imposed_strain: ArrayLike | Field | None = None


@dataclass(frozen=True, eq=False)
class Bar:
    """`count` round bars of `area` in all, along a polyline or along a group of the mesh's lines.

    Without a `bond` law they cannot slip. With one, an end slips too, unless it is `anchored`.
    `prestress`, in MPa, is the stress before the concrete shortens under it.
    """

    path: ArrayLike | str
    area: float
    steel: Steel
    _: KW_ONLY
    bond: Bond | None = None
    prestress: float = 0.0
    imposed_strain: float = 0.0
    count: int = 1
    anchored: tuple[bool, bool] = (False, False)
    name: str = "bars"


@dataclass(frozen=True)
class Support:
    """Holds nodes along an axis. With `lifts`, they are free to move in its positive direction."""

    nodes: Group
    axis: int
    lifts: bool = False


@dataclass(frozen=True, kw_only=True)
class Structure:
    """What the load stepper solves. A 2D mesh is in plane stress, `thickness` thick.

    `forces` is short for a first stage that applies and holds them, and `push` for a last stage
    that goes on until failure. `degree` 2 gives the cells a quadratic displacement. With
    `second_order`, the stresses turn with the material: equilibrium holds in the deflected shape.
    """

    mesh: TaggedMesh
    regions: tuple[Region, ...]
    supports: tuple[Support, ...]
    push: Push | None = None
    forces: tuple[Load, ...] = ()
    thickness: float | Field = 1.0
    bars: Sequence[Bar] = ()
    stages: Sequence[Stage] = ()
    degree: int = 1
    second_order: bool = False

    def cells(self, group: Group) -> NDArray[np.int64]:
        return _lookup(self.mesh, group, "cell")

    def nodes(self, group: Group) -> NDArray[np.int64]:
        return _lookup(self.mesh, group, "node")


def loading(structure: Structure) -> list[Stage]:
    """Every stage, each with one drive. Imposed strain and prestress come first."""
    strained = any(region.imposed_strain is not None for region in structure.regions)
    strained |= any(bar.prestress or bar.imposed_strain for bar in structure.bars)
    stages = [Stage(to=1.0)] * strained
    last = [Stage(push=structure.push)] if structure.push else []
    held = [load for load in structure.forces if not isinstance(load, Force) or load.total]
    stages += [Stage(forces=held, to=1.0)] * bool(held)
    for stage in (*structure.stages, *last):
        if stage.push and stage.forces:
            stages += [Stage(forces=stage.forces, to=1.0), replace(stage, forces=())]
        elif stage.push and stages and _is_same(structure, stage.push, stages[-1].push):
            stages[-1] = replace(stage, to=[*stages[-1].targets, *stage.targets])
        else:
            stages.append(stage)
    return stages


def _is_same(structure: Structure, push: Push, other: Push | None) -> bool:
    if other is None or (push.axis, push.sign) != (other.axis, other.sign):
        return False
    return np.array_equal(structure.nodes(push.nodes), structure.nodes(other.nodes))


def by_cell(mesh: TaggedMesh, number: float | Field) -> Array:
    """A value for each cell."""
    values = number.values if isinstance(number, Field) else number
    if callable(values):
        values = values(mesh.points[mesh.cells].mean(axis=1))
    if np.shape(values) not in ((), (len(mesh.cells),)):
        expected = f"one value for each of the mesh's {len(mesh.cells)} cells"
        raise InputError(f"A Field has the shape {np.shape(values)}; expected {expected}.")
    return np.broadcast_to(np.asarray(values, dtype=float), len(mesh.cells))


def thicknesses(structure: Structure) -> Array:
    """Of each cell, in mm; 1 in 3D."""
    mesh = structure.mesh
    found = by_cell(mesh, structure.thickness if mesh.points.shape[1] == 2 else 1.0).copy()
    for region in structure.regions:
        if region.thickness is not None:
            cells = structure.cells(region.cells)
            found[cells] = by_cell(mesh, region.thickness)[cells]
    return found


def imposed_components(region: Region, dim: int) -> list[float | Field]:
    """In Voigt order; none if nothing is imposed."""
    if (strain := region.imposed_strain) is None:
        return []
    if isinstance(strain, Field | Real):
        return [cast(float | Field, strain) if i == j else 0.0 for i, j in voigt_pairs(dim)]
    tensor = np.asarray(strain, dtype=float)
    if tensor.shape != (dim, dim) or not np.allclose(tensor, tensor.T, atol=0, equal_nan=True):
        raise InputError(
            f"imposed_strain on {group_words(region.cells)}: expected a number, a Field or a "
            f"symmetric {dim} × {dim} tensor."
        )
    return [tensor[pair] for pair in voigt_pairs(dim)]


def embedded_bars(structure: Structure) -> list[tuple[Bar, Embedding]]:
    """Each line of each bar, cut at the cells' faces."""
    found, mesh = [], structure.mesh
    for number, bar in enumerate(structure.bars, start=1):
        which = f"Bar {number} ({bar.name})"
        if isinstance(bar.path, str) and not mesh.lines.get(bar.path):
            known = ", ".join(sorted(mesh.lines)) or "none"
            raise InputError(
                f"{which}: the mesh has no group of lines {bar.path!r}; it has: {known}."
            )
        paths = mesh.lines[bar.path] if isinstance(bar.path, str) else [bar.path]
        try:
            found += [(bar, embed(mesh, _polyline(path, mesh.points.shape[1]))) for path in paths]
        except MeshError as error:
            raise InputError(f"{which}: {error}.") from None
    return found


def _polyline(points: ArrayLike, dim: int) -> Array:
    """Without a point that repeats the one before."""
    with suppress(TypeError, ValueError):
        path = np.asarray(points, dtype=float)
        if path.shape[1:] == (dim,) and np.isfinite(path).all() and np.ptp(path, axis=0).any():
            return path[np.diff(path, axis=0, prepend=np.nan).any(axis=1)]
    raise MeshError(f"expected two or more points of {dim} coordinates each")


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
    causes = [warning for warning in mesh.warnings if f"group {name!r}" in warning]
    if name in mesh.lines and not len(mesh.node_groups.get(name, ())):
        causes.append("Its lines share no node with the cells, so they can only be a Bar.")
    return causes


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
    return distinct(*found).astype(np.int64)


def _named(mesh: TaggedMesh, name: str, kind: str) -> NDArray[np.int64]:
    known = mesh.cell_groups if kind == "cell" else mesh.node_groups
    if name in known:
        return known[name]
    valid = ", ".join(sorted(str(key) for key in known if np.size(known[key]))) or "none"
    causes = _causes(mesh, name)
    if kind == "cell" and name in mesh.node_groups:
        causes.append(
            f"{name!r} is a group of points, lines or faces, and a law needs cells. A bar "
            f"on a line is Structure(..., bars=[Bar({name!r}, area, steel)]); a Rebar is smeared "
            "over cells."
        )
    elif name in mesh.cell_groups:
        causes.append(
            f"{name!r} is a group of cells. All its nodes are "
            f"np.unique(mesh.cells[mesh.cell_groups[{name!r}]])."
        )
    raise InputError(
        " ".join([f"The mesh has no {kind} group {name!r}; it has: {valid}.", *causes])
    )
