"""What is refused or warned of in a structure before it is solved."""

import math
from functools import partial
from itertools import combinations
from numbers import Real

import numpy as np
from numpy.typing import NDArray

from ..base.errors import InputError
from ..geometry.limits import MeshError
from ..geometry.soundness.cells import cell_words
from ..geometry.soundness.joints import JOIN, check_mesh
from ..laws import Rebar
from .structure import (
    Displacement,
    Force,
    Push,
    Region,
    Structure,
    Support,
    group_words,
    require_members,
)

# In mm. No member is smaller than the first, and few lie outside the other two.
_SMALLEST_EXTENT, _USUAL_EXTENTS = 20.0, (50.0, 300e3)
_THINNEST = 5.0
_SCALE = 'give its unit, as in read_mesh(path, unit="m"), or scale it: mesh.points *= 1000'


def check_structure(structure: Structure, *, units: bool = True) -> list[str]:
    """The mesh, the regions, the restraints and the `units`. Returns warnings."""
    try:
        pieces, warnings = check_mesh(structure.mesh)
    except MeshError as error:
        raise InputError(str(error)) from None
    sizes = [*_check_extent(structure), *_check_thickness(structure)] if units else []
    _check_regions(structure)
    _check_restraints(structure)
    return [*structure.mesh.warnings, *warnings, *sizes, *_check_rigid_motion(structure, pieces)]


def _check_extent(structure: Structure) -> list[str]:
    mesh = structure.mesh
    extents = np.ptp(mesh.points, axis=0)
    extent, cell = extents.max(), (extents.prod() / len(mesh.cells)) ** (1 / len(extents))
    size = f"The mesh is {extent:g} mm across"
    if extent < _SMALLEST_EXTENT:
        raise InputError(f"{size}. If it is in metres, {_SCALE}.")
    if extent > _USUAL_EXTENTS[1]:
        return [f"{size}. Check that it was not scaled to mm twice."]
    stubby = isinstance(structure.thickness, Real) and structure.thickness > 4 * extent
    if extent < _USUAL_EXTENTS[0] or extents.min() < 4 * _THINNEST or cell < 1 or stubby:
        return [f"{size}, in cells of about {cell:.2g} mm. If it is in metres or cm, {_SCALE}."]
    return []


def _check_thickness(structure: Structure) -> list[str]:
    thickness = structure.thickness
    if not (isinstance(thickness, Real) and 0 < thickness < math.inf):
        raise InputError(f"thickness = {thickness!r}: expected a number above zero, in mm.")
    if structure.mesh.points.shape[1] == 3:
        if thickness != 1:
            raise InputError("thickness has no effect on a 3D mesh: leave it out.")
        return []
    if thickness == 1:
        return [
            "The thickness is 1 mm, the default, so every force is per mm of thickness. Give the "
            "member's own, as in Structure(..., thickness=200)."
        ]
    if thickness < _THINNEST:
        return [
            f"The thickness is {thickness:g} mm, and the load is in proportion to it. If that is "
            f"in metres, give thickness={1000 * thickness:g}."
        ]
    return []


def _check_regions(structure: Structure) -> None:
    """Every cell needs exactly one solid; bars add to it."""
    mesh = structure.mesh
    solids: list[tuple[Region, NDArray[np.int64]]] = []
    bare = np.ones(len(mesh.cells), dtype=bool)
    for region in structure.regions:
        require_members(mesh, region.cells, "cell")
        cells = structure.cells(region.cells)
        if not isinstance(region.law, Rebar):
            solids.append((region, cells))
            bare[cells] = False
    for (first, these), (second, those) in combinations(solids, 2):
        if shared := len(np.intersect1d(these, those)):
            raise InputError(
                f"{shared} cells are both in {group_words(first.cells)} and in "
                f"{group_words(second.cells)}, so two solids would fill them. Only Rebar may "
                "overlap another region."
            )
    if bare.any():
        groups = [
            name for name, cells in mesh.cell_groups.items() if bare[np.asarray(cells, int)].any()
        ]
        raise InputError(
            f"{bare.sum()} cells have no concrete or other solid, and Rebar only adds to one. "
            f"They are in the groups: {', '.join(groups) or 'none'}. The first is "
            f"{cell_words(mesh, int(bare.argmax()))}."
        )


def check_axis(
    structure: Structure, part: Support | Force | Push | Displacement
) -> NDArray[np.int64]:
    """Returns the part's nodes."""
    require_members(structure.mesh, part.nodes, "node")
    if part.axis not in range(dim := structure.mesh.points.shape[1]):
        raise InputError(
            f"axis = {part.axis} on {group_words(part.nodes)}: expected 0 to {dim - 1}."
            + " A flat mesh has two axes, whichever plane it was drawn in." * (dim == 2)
        )
    return structure.nodes(part.nodes)


def _check_restraints(structure: Structure) -> None:
    push, nodes = structure.push, partial(check_axis, structure)
    if push.sign not in (-1, 1):
        raise InputError(f"The push has sign = {push.sign}; expected 1 or -1.")
    for force in structure.forces:
        nodes(force)
    pushed = nodes(push)
    for support in structure.supports:
        if len(np.intersect1d(nodes(support), pushed)) and support.axis == push.axis:
            raise InputError(
                f"Nodes of {group_words(push.nodes)} are pushed and, in "
                f"{group_words(support.nodes)}, held along the same axis."
            )


def _check_rigid_motion(structure: Structure, pieces: NDArray[np.int64]) -> list[str]:
    """Each piece needs supports of its own, and one at least must resist the push."""
    mesh, dim = structure.mesh, structure.mesh.points.shape[1]
    parts: list[Support | Push] = [*structure.supports, structure.push]
    groups = [structure.nodes(part.nodes) for part in parts]
    nodes, counts = np.concatenate(groups), list(map(len, groups))
    axis = np.repeat([part.axis for part in parts], counts)
    displacement = np.repeat([float(isinstance(part, Push)) for part in parts], counts)

    # Each rigid motion as a column, sampled at every held degree of freedom.
    x = (mesh.points[nodes] - mesh.points.mean(axis=0)) / np.ptp(mesh.points, axis=0).max()
    turns = [(axis == j) * x[:, i] - (axis == i) * x[:, j] for i, j in combinations(range(dim), 2)]
    motions = np.column_stack([*(axis == k for k in range(dim)), *turns])

    def is_free(rows: NDArray[np.bool_]) -> bool:
        return not rows.any() or np.linalg.matrix_rank(motions[rows], tol=1e-8) < motions.shape[1]

    def resists(rows: NDArray[np.bool_]) -> bool:
        fitted = motions[rows] @ np.linalg.lstsq(motions[rows], displacement[rows])[0]
        return bool(np.abs(fitted - displacement[rows]).max() > 1e-8)

    whole = np.ones(len(nodes), dtype=bool)
    if is_free(whole) or not resists(whole):
        raise InputError("The supports leave the structure free to move as a rigid body.")
    if not pieces.any():
        return []
    held = pieces[nodes]
    pushed = np.unique(held[displacement > 0])
    carried = any(resists(held == piece) for piece in pushed)
    loose = (piece for piece in range(pieces.max() + 1) if is_free(held == piece))
    if (piece := next(loose, None) if carried else pushed[0]) is None:
        return []
    cell = int(np.argmax(pieces[mesh.cells[:, 0]] == piece))
    words = (
        f"The mesh is in {pieces.max() + 1} pieces that share no node, and the one with "
        f"{cell_words(mesh, cell)} is free to move as a rigid body. {JOIN} If the pieces are "
        "meant to be apart, support each."
    )
    if carried:
        return [words]
    raise InputError(words)
