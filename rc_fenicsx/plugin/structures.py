"""The user's own structure in our load stepper."""

import math
from collections.abc import Callable
from itertools import combinations
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ..analysis.continuum import Setup, load_to_failure
from ..analysis.options import Options
from ..analysis.result import Result, Step
from ..errors import InputError
from ..laws import Rebar
from ..solver.structure import Force, Group, Push, Region, Structure, Support
from .law_warnings import law_warnings
from .responses import require_continuum_law

# No member is smaller than this, in mm; a mesh that is, is in metres.
_SMALLEST_EXTENT = 20.0


def analyse_structure(
    structure: Structure,
    *,
    limit: float,
    name: str = "",
    load_factor: float = 1.0,
    progress: Callable[[Step], None] | None = None,
    keep_fields: bool = True,
    step_scale: float = 1.0,
    comm: Any = None,
) -> Result:
    """Push until the structure fails or the push has travelled `limit` mm.

    `V_fe` is the force on the pushed nodes times `load_factor`, such as 2 for a half model, in kN.
    The other arguments are those of `rc_fenicsx.analyse`.
    """
    numbers = {"limit": limit, "load_factor": load_factor, "thickness": structure.thickness}
    for key, value in numbers.items():
        if not 0 < value < math.inf:
            raise InputError(f"{key} = {value}: expected a number above zero.")
    if not 0.01 <= step_scale <= 4:
        raise InputError(f"step_scale = {step_scale}: expected 0.01 to 4.")
    _check_mesh(structure)
    _check_regions(structure)
    _check_restraints(structure)
    regions, count = structure.regions, len(structure.mesh.cells)
    shares = [len(structure.cells(region.cells)) / count for region in regions]
    about_laws = law_warnings([region.law for region in regions], cell_shares=shares)
    options = Options(
        progress=progress or (lambda step: None),
        keep_fields=keep_fields,
        step_scale=step_scale,
        comm=comm,
    )
    setup = Setup(structure=structure, limit=limit, load_factor=load_factor)
    result = load_to_failure(setup, None, options)
    result.warnings += about_laws
    result.extra["name"] = name
    return result


def _check_mesh(structure: Structure) -> None:
    points = structure.mesh.points
    if (extent := np.ptp(points, axis=0).max()) < _SMALLEST_EXTENT:
        raise InputError(f"The mesh is {extent:g} mm across. If it is in metres, scale it to mm.")
    if loose := len(points) - len(np.unique(structure.mesh.cells)):
        raise InputError(f"{loose} of the mesh's points belong to no cell.")
    if points.shape[1] == 3 and structure.thickness != 1:
        raise InputError("thickness has no effect on a 3D mesh: leave it out.")


def _check_regions(structure: Structure) -> None:
    """Every cell needs exactly one solid; bars add to it."""
    mesh = structure.mesh
    solids: list[tuple[Region, NDArray[np.int64]]] = []
    bare = np.ones(len(mesh.cells), dtype=bool)
    for region in structure.regions:
        cells = _members(structure.cells(region.cells), region.cells, len(mesh.cells))
        require_continuum_law(region.law, mesh.points.shape[1])
        if not isinstance(region.law, Rebar):
            solids.append((region, cells))
            bare[cells] = False
    for (first, these), (second, those) in combinations(solids, 2):
        if shared := len(np.intersect1d(these, those)):
            raise InputError(
                f"{shared} cells are both in {_words(first.cells)} and in {_words(second.cells)}, "
                "so two solids would fill them. Only Rebar may overlap another region."
            )
    if bare.any():
        groups = [name for name, cells in mesh.cell_groups.items() if bare[cells].any()]
        raise InputError(
            f"{bare.sum()} cells have no concrete or other solid, and Rebar only adds to one. "
            f"They are in the groups: {', '.join(groups) or 'none'}."
        )


def _check_restraints(structure: Structure) -> None:
    points, push = structure.mesh.points, structure.push
    dim = points.shape[1]

    def nodes(part: Support | Force | Push) -> NDArray[np.int64]:
        if part.axis not in range(dim):
            raise InputError(
                f"axis = {part.axis} on {_words(part.nodes)}: expected 0 to {dim - 1}."
            )
        return _members(structure.nodes(part.nodes), part.nodes, len(points))

    if push.sign not in (-1, 1):
        raise InputError(f"The push has sign = {push.sign}; expected 1 or -1.")
    for force in structure.forces:
        nodes(force)
    pushed = nodes(push)
    for support in structure.supports:
        if len(np.intersect1d(nodes(support), pushed)) and support.axis == push.axis:
            raise InputError(
                f"Nodes of {_words(push.nodes)} are pushed and, in {_words(support.nodes)}, "
                "held along the same axis."
            )

    # Each rigid motion as a column, sampled at every held degree of freedom.
    x = (points - points.mean(axis=0)) / np.ptp(points)
    planes = list(combinations(range(dim), 2))
    rows = [np.zeros((1, dim + len(planes)))]

    def motions(part: Support | Push) -> NDArray[np.float64]:
        at, axis = x[nodes(part)], part.axis
        shifts = [np.full(len(at), float(axis == k)) for k in range(dim)]
        turns = [(axis == j) * at[:, i] - (axis == i) * at[:, j] for i, j in planes]
        return np.column_stack([*shifts, *turns])

    held = np.concatenate([*rows, *map(motions, structure.supports)])
    both = np.concatenate([held, motions(push)])
    travel = np.append(np.zeros(len(held)), np.ones(len(pushed)))
    miss = both @ np.linalg.lstsq(both, travel)[0] - travel
    if np.linalg.matrix_rank(both, tol=1e-8) < both.shape[1] or np.abs(miss).max() < 1e-8:
        raise InputError("The supports leave the structure free to move as a rigid body.")


def _members(indices: NDArray[np.int64], group: Group, count: int) -> NDArray[np.int64]:
    if not isinstance(group, str) and np.asarray(group).dtype.kind not in "iu":
        raise InputError("A group is a name or whole indices; np.flatnonzero converts a mask.")
    if np.ndim(group) == 0 and not isinstance(group, str):
        raise InputError(f'The group {group} is one number: write "{group}" or [{group}].')
    if not len(indices) or indices[0] < 0 or indices[-1] >= count:
        raise InputError(f"Expected indices from 0 to {count - 1} in {_words(group)}.")
    return indices


def _words(group: Group) -> str:
    return f"the group {group!r}" if isinstance(group, str) else f"a list of {len(group)} indices"
