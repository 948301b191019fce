"""The user's own mesh as a `TaggedMesh`."""

from collections.abc import Mapping
from os import PathLike
from pathlib import Path

import dolfinx
import numpy as np
from dolfinx.mesh import Mesh, MeshTags

from ..base.errors import InputError
from ..geometry.limits import MeshError
from ..geometry.reading.conversion import millimetres, tagged_mesh
from ..geometry.reading.files import read_file
from ..geometry.reading.raw import Block, Indices, RawMesh
from ..geometry.shapes import SOLVED
from ..geometry.tagged import TaggedMesh
from ..kinds.meshing import mesh_refusals


def read_mesh(
    path: str | PathLike[str],
    *,
    unit: str | float = "mm",
    facets: str | PathLike[str] | None = None,
) -> TaggedMesh:
    """A Gmsh .msh or .geo, an Abaqus .inp or an XDMF file, with its groups, scaled to mm.

    `unit` is the file's: mm, cm, dm, m, in, ft, or a length in mm. `facets` is a second XDMF file
    with the tags of the boundary. A .geo is a script and is run: read only those that you trust.
    """
    with mesh_refusals():
        return read_file(Path(path), unit=unit, facets=None if facets is None else Path(facets))


def from_dolfinx(
    mesh: Mesh,
    cell_tags: MeshTags | None = None,
    facet_tags: MeshTags | None = None,
    *,
    cell_names: Mapping[str, int] | None = None,
    facet_names: Mapping[str, int] | None = None,
    unit: str | float = "mm",
) -> TaggedMesh:
    """A serial or distributed mesh, scaled to mm from its `unit`; every rank gets the whole.

    Each tag becomes a group, known by its name or else by its number, as in "1". The facets'
    tags, which may also mark edges or vertices, become groups of nodes; those of edges also
    become lines.
    """
    cell_type, dim = mesh.topology.cell_name(), mesh.topology.dim
    if cell_type not in SOLVED:
        raise InputError(f"The mesh has {cell_type} cells; expected {', '.join(SOLVED)}.")
    if cell_tags is not None and cell_tags.dim != dim:
        raise InputError(f"cell_tags marks entities of dimension {cell_tags.dim}, not cells.")

    def joined(values: np.ndarray) -> np.ndarray:
        return np.concatenate(mesh.comm.allgather(values))

    nodes, cells = mesh.geometry.index_map(), mesh.topology.index_map(dim)
    node_ids = nodes.local_to_global(np.arange(len(mesh.geometry.x), dtype=np.int32))
    listed = joined(node_ids[mesh.geometry.dofmaps[0][: cells.size_local]])
    # DOLFINx too lists the corners first, but in another order.
    order = np.argsort(
        dolfinx.cpp.io.perm_vtk(mesh.topology.cell_type, mesh.ufl_cell().num_vertices)
    )
    listed[:, : len(order)] = listed[:, order]

    def groups(
        tags: MeshTags | None, names: Mapping[str, int] | None, kind: str
    ) -> dict[str, Indices]:
        if tags is None:
            return _named(np.zeros(0, np.int64), np.zeros(0, np.int64), names or {}, kind)
        if kind == "cell":
            members = cells.local_to_global(tags.indices)
        else:
            mesh.topology.create_connectivity(tags.dim, dim)
            members = node_ids[dolfinx.mesh.entities_to_geometry(mesh, tags.dim, tags.indices)]
        return _named(joined(members), joined(np.array(tags.values)), names or {}, kind)

    facets = groups(facet_tags, facet_names, "facet")
    raw = RawMesh(
        joined(mesh.geometry.x[: nodes.size_local]).astype(float),
        [Block(cell_type, listed, dict(groups(cell_tags, cell_names, "cell").items()))],
        {name: np.unique(rows) for name, rows in facets.items()},
    )
    if facet_tags is not None and facet_tags.dim == 1:
        raw.blocks += [Block("line", r, {name: np.arange(len(r))}) for name, r in facets.items()]
    try:
        return tagged_mesh(raw, scale=millimetres(unit), max_cells=len(listed))
    except MeshError as error:
        raise InputError(f"from_dolfinx: {error}") from None


def _named(
    members: np.ndarray, tags: np.ndarray, names: Mapping[str, int], kind: str
) -> dict[str, Indices]:
    known = np.unique(tags).tolist()
    for name, tag in names.items():
        if tag not in known:
            raise InputError(f"No {kind} has the tag {tag}, named {name!r}; the tags are {known}.")
    unnamed = {str(tag): tag for tag in known if tag not in names.values()}
    return {name: members[tags == tag] for name, tag in {**unnamed, **names}.items()}
