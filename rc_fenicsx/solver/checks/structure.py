"""The checks of a structure's mesh, sizes, regions and bars."""

import math
from itertools import combinations
from numbers import Integral, Real

import numpy as np
from numpy.typing import ArrayLike, NDArray

from ...base.errors import InputError
from ...evaluate.parameters import Field, split
from ...geometry.limits import MeshError
from ...geometry.soundness.cells import cell_words
from ...geometry.soundness.joints import JOIN, check_mesh
from ...laws import Bond, Rebar, Steel
from ..loading import Push
from ..structure import (
    Bar,
    Region,
    Structure,
    Support,
    by_cell,
    embedded_bars,
    group_words,
    imposed_components,
    loading,
    require_members,
    thicknesses,
)
from .loading import check_loading

# In mm. No member is smaller than the first, and few lie outside the other two.
_SMALLEST_EXTENT, _USUAL_EXTENTS = 20.0, (50.0, 300e3)
_THINNEST = 5.0
_LARGEST_IMPOSED = 0.05
_FREE = "The supports leave the structure free to move as a rigid body."
_SCALE = 'give its unit, as in read_mesh(path, unit="m"), or scale it: mesh.points *= 1000'


def check_structure(structure: Structure, *, units: bool = True) -> list[str]:
    """The mesh, the regions, the restraints and the `units`. Returns warnings."""
    try:
        pieces, warnings = check_mesh(structure.mesh)
    except MeshError as error:
        raise InputError(str(error)) from None
    if structure.degree not in (1, 2):
        raise InputError(f"degree = {structure.degree!r}: expected 1 or 2.")
    if structure.second_order not in (True, False):
        raise InputError(f"second_order = {structure.second_order!r}: expected True or False.")
    sizes = [*_check_thickness(structure), *_check_extent(structure)] if units else []
    _check_regions(structure)
    _check_bars(structure)
    check_loading(structure)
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
    stubby = thicknesses(structure).min() > 4 * extent
    if extent < _USUAL_EXTENTS[0] or extents.min() < 4 * _THINNEST or cell < 1 or stubby:
        return [f"{size}, in cells of about {cell:.2g} mm. If it is in metres or cm, {_SCALE}."]
    return []


def _check_thickness(structure: Structure) -> list[str]:
    given = [
        structure.thickness,
        *(x.thickness for x in structure.regions if x.thickness is not None),
    ]
    for value in given:
        if not isinstance(value, Field) and not (isinstance(value, Real) and 0 < value < math.inf):
            raise InputError(f"thickness = {value!r}: expected a number above zero, in mm.")
    if structure.mesh.points.shape[1] == 3:
        if given != [1]:
            raise InputError("thickness has no effect on a 3D mesh: leave it out.")
        return []
    thickness, thickest = np.quantile(thicknesses(structure), [0, 1])
    if not 0 < thickness <= thickest < math.inf:
        raise InputError("A Field of thicknesses has values that are no finite number above zero.")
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
        for component in imposed_components(region, mesh.points.shape[1]):
            _check_imposed(by_cell(mesh, component)[cells], group_words(region.cells))
        if isinstance(region.law, Rebar) and region.thickness is not None:
            raise InputError(
                "A Rebar has the thickness of the solid in its cells: leave its own out."
            )
        if not isinstance(region.law, Rebar):
            solids.append((region, cells))
            bare[cells] = False
    for (first, these), (second, those) in combinations(solids, 2):
        if shared := len(np.intersect1d(these, those, assume_unique=True)):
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


def _check_imposed(strains: ArrayLike, where: str) -> None:
    if not (largest := np.abs(strains).max()) <= _LARGEST_IMPOSED:
        raise InputError(
            f"imposed_strain on {where} reaches {largest:g}: expected a fraction of at most "
            f"{_LARGEST_IMPOSED:g}, such as -3e-4 for shrinkage."
        )


def _check_bars(structure: Structure) -> None:
    for number, bar in enumerate(structure.bars, start=1):
        if why := "expected a Bar." * (not isinstance(bar, Bar)) or _fault_of(bar):
            raise InputError(f"Bar {number}: {why}")
        _check_imposed(bar.imposed_strain, f"bar {number}")
    embedded_bars(structure)


def _fault_of(bar: Bar) -> str:
    if not isinstance(bar.steel, Steel) or not isinstance(bar.bond, Bond | None):
        return "expected a Steel law as its steel, and a Bond law or None as its bond."
    if any(isinstance(number, Field) for number in split((bar.steel, bar.bond))[1]):
        return "a Field belongs to cells, so its laws take plain numbers."
    if not (isinstance(bar.area, Real) and 0.1 <= bar.area < math.inf):
        return f"area = {bar.area!r}: expected 0.1 or more, in mm²."
    if not (isinstance(bar.count, Integral) and bar.count > 0):
        return f"count = {bar.count!r}: expected a whole number of bars."
    if not (isinstance(bar.prestress, Real) and 0 <= bar.prestress < bar.steel.fy):
        return f"prestress = {bar.prestress!r}: expected a stress in MPa, from 0 to below fy."
    if np.shape(bar.anchored) != (2,) or np.asarray(bar.anchored).dtype != bool:
        return f"anchored = {bar.anchored!r}: expected True or False for each of its two ends."
    return ""


def _check_rigid_motion(structure: Structure, pieces: NDArray[np.int64]) -> list[str]:
    """Each piece needs supports of its own, and one at least must resist the push."""
    mesh, dim = structure.mesh, structure.mesh.points.shape[1]
    last = loading(structure)[-1]
    parts: list[Support | Push] = [*structure.supports, *filter(None, [last.push])]
    if not parts:
        raise InputError(_FREE)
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
    if is_free(whole) or (last.push and not resists(whole)):
        raise InputError(_FREE)
    if not pieces.any():
        return []
    held = pieces[nodes]
    pushed = np.unique(held[displacement > 0])
    carried = not last.push or any(resists(held == piece) for piece in pushed)
    loose = (piece for piece in range(pieces.max() + 1) if is_free(held == piece))
    if (piece := next(loose, None) if carried else pushed[0]) is None:
        return []
    cell = int(np.argmax(pieces[mesh.cells[:, 0]] == piece))
    words = (
        f"The mesh is in {pieces.max() + 1} pieces that share no node, and the one with "
        f"{cell_words(mesh, cell)} is free to move as a rigid body. {JOIN} If the pieces are "
        "meant to be apart, support each."
    )
    if carried and last.push:
        return [words]
    raise InputError(words)
