"""A structure's mesh, and whether the file's groups, axes and bars fit it. Loads no FEniCSx."""

from collections.abc import Iterator, Mapping, Sized
from pathlib import Path
from typing import Any

import numpy as np

from ...base.arrays import Array, Indices
from ...base.errors import InputError
from ...geometry.embedding import embed
from ...geometry.limits import MAX_CELLS, MeshError
from ...geometry.reading.files import read_file
from ...geometry.soundness.joints import check_mesh
from ...geometry.tagged import TaggedMesh
from ...models.rules import Rules, crack_options
from ...schema.keys import nearest, refusal
from .keys import AXES, within
from .loading import Load, Stage
from .materials import Bar, Region, Smeared
from .member import MeshedStructure
from .part import Part

_SMALLEST = 20.0  # mm, of a mesh or a bar
_NODES = "points, lines or faces"

type Names = tuple[str, ...]


def require_analysable(member: MeshedStructure, rules: Rules, max_cells: int = MAX_CELLS) -> None:
    crack_options(rules, member)
    mesh = read(member)
    if len(mesh.cells) > max_cells:
        why = f"mesh: it has {len(mesh.cells):,} cells, and the limit is {max_cells:,}."
        raise InputError(why, key="mesh")
    for key in ("regions", "smeared", "bars", "supports", "gauges", "stages"):
        for number, part in enumerate(getattr(member, key), start=1):
            with within(key, number):
                _check_part(mesh, part)
    _check_solids(member, mesh)
    _check_restraints(member, mesh)


def read(member: MeshedStructure) -> TaggedMesh:
    try:
        facets = Path(member.facets) if member.facets else None
        mesh = read_file(Path(member.mesh), unit=member.unit, facets=facets)
        check_mesh(mesh)
    except MeshError as error:
        raise InputError(f"mesh: {error}", key="mesh") from None
    if (extent := np.ptp(mesh.points, axis=0).max()) < _SMALLEST:
        raise refusal("unit", member.unit, f"the mesh is then {extent:g} mm across. Is it in m?")
    return mesh


def cells_of(mesh: TaggedMesh, names: Names | None) -> Indices:
    """Every cell, if no group is named."""
    if names is None:
        return np.arange(len(mesh.cells))
    return np.unique(np.concatenate(_members(mesh, names, "cells")))


def nodes_of(mesh: TaggedMesh, names: Names, key: str = "group") -> Indices:
    return np.unique(np.concatenate(_members(mesh, names, _NODES, key)))


def lines_of(mesh: TaggedMesh, part: Bar | Load) -> list[Array]:
    if isinstance(part, Bar) and part.points:
        points = np.array(part.points)
        return [points[np.diff(points, axis=0, prepend=np.nan).any(axis=1)]]
    return [line for group in _members(mesh, part.group or (), "lines") for line in group]


def length_of(lines: list[Array]) -> float:
    return float(sum(np.linalg.norm(np.diff(line, axis=0), axis=1).sum() for line in lines))


def _members(mesh: TaggedMesh, names: Names, kind: str, key: str = "group") -> list[Any]:
    kinds: dict[str, Mapping[str, Sized]]
    kinds = {"cells": mesh.cell_groups, "lines": mesh.lines, _NODES: mesh.node_groups}
    usable = [name for name, members in kinds[kind].items() if len(members)]
    for name in (name for name in names if name not in usable):
        if causes := [warning for warning in mesh.warnings if f"group {name!r}" in warning]:
            raise refusal(key, name, causes[0])
        if name in kinds[kind] and name in mesh.lines:
            why = "its lines do not share the cells' nodes, so only a bar can use them."
            raise refusal(key, name, f"{why} In Gmsh, embed them in the surface or volume.")
        other = next((each for each, groups in kinds.items() if name in groups), kind)
        close = nearest(name, usable, cutoff=0.6)
        hint = (
            f" This is a group of {other}."
            if other != kind
            else f" Did you mean {close}?" * bool(close)
        )
        listed = ", ".join(sorted(usable)[:40]) or "none"
        raise refusal(key, name, f"expected one of the mesh's groups of {kind}: {listed}.{hint}")
    return [kinds[kind][name] for name in dict.fromkeys(names)]


def _check_part(mesh: TaggedMesh, part: Part) -> None:
    keys = {key: value for key, value in part if value is not None}
    _check_axes(mesh, keys)
    if isinstance(part, Stage):
        for key, number, each in _inner(part):
            with within(key, number):
                _check_part(mesh, each)
    elif isinstance(part, Bar):
        _check_bar(mesh, part)
    elif isinstance(part, Region | Smeared) or "unit_weight" in keys:
        cells_of(mesh, keys.get("group"))
    else:
        for key in sorted(keys.keys() & {"group", "relative_to"}):
            nodes_of(mesh, keys[key], key)
        if isinstance(part, Load) and part.line_load:
            lines_of(mesh, part)


def _inner(stage: Stage) -> Iterator[tuple[str, int | None, Part]]:
    yield from (("loads", n, load) for n, load in enumerate(stage.loads or (), start=1))
    yield from ((key, None, part) for key, part in stage.given("push", "control").items())


def _check_axes(mesh: TaggedMesh, keys: Mapping[str, Any]) -> None:
    dim = mesh.points.shape[1]
    axes = ["has the axes x and y, in whichever plane it was drawn", "is a solid"][dim - 2]
    for key in sorted(keys.keys() & {"direction", "fix", "points"}):
        value = keys[key][0] if key == "points" else keys[key]
        if isinstance(value, str) and dim == 2 and "z" in value:
            raise refusal(key, value, f"a flat mesh {axes}.")
        if not isinstance(value, str) and len(value) != dim:
            raise refusal(key, list(value), f"expected {dim} numbers, as the mesh {axes}.")


def _check_bar(mesh: TaggedMesh, bar: Bar) -> None:
    lines, key = lines_of(mesh, bar), "points" if bar.points else "group"
    if (length := length_of(lines)) < _SMALLEST:
        raise InputError(f"{key}: the bar is {length:.3g} mm long. Points are always in mm.")
    try:
        for line in lines:
            embed(mesh, line)
    except MeshError as error:
        raise InputError(f"{key}: {error}.") from None


def _check_solids(member: MeshedStructure, mesh: TaggedMesh) -> None:
    """Every cell has one solid and, in 2D, a thickness."""
    owner, is_flat = np.zeros(len(mesh.cells), dtype=int), mesh.points.shape[1] == 2
    for number, region in enumerate(member.solids, start=1):
        cells, thickness = cells_of(mesh, region.group), region.thickness or member.thickness
        if is_flat and not thickness:
            raise InputError("thickness is missing: a 2D mesh needs it, in mm.", key="thickness")
        if thickness and not is_flat:
            raise refusal("thickness", thickness, "it has no effect on a 3D mesh. Leave it out.")
        if earlier := owner[cells].max():
            why = f"entries {earlier} and {number} share cells, and a cell takes one solid."
            raise InputError(f"regions: {why} One without a group takes every cell.", key="regions")
        owner[cells] = number
    if bare := np.count_nonzero(owner == 0):
        names = [name for name, cells in mesh.cell_groups.items() if not owner[cells].all()]
        why = f"{bare} cells are in no region. Their groups are: {', '.join(names) or 'none'}."
        raise InputError(f"regions: {why}", key="regions")


def _check_restraints(member: MeshedStructure, mesh: TaggedMesh) -> None:
    for axis in AXES[: mesh.points.shape[1]]:
        held = [name for each in member.supports if axis in each.fix for name in each.group]
        if not held:
            why = f"nothing holds the structure along {axis}, so it is free to move."
            raise InputError(f"supports: {why}", key="supports")
        for number, push in enumerate((stage.push for stage in member.stages), start=1):
            if not (push and push.direction.endswith(axis)):
                continue
            if np.isin(nodes_of(mesh, push.group), nodes_of(mesh, tuple(held))).any():
                with within("stages", number):
                    raise InputError(f"push: a support holds some of its nodes along {axis}.")
