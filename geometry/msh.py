"""A tagged mesh to and from Gmsh's .msh files, with physical names as the groups."""

import os
import shutil
from pathlib import Path
from tempfile import TemporaryDirectory

import numpy as np
from numpy.typing import NDArray

from .limits import MAX_CELLS
from .reading.files import read_with
from .reading.gmsh_files import raw_msh
from .session import CELL_TYPES, gmsh_model
from .shapes import SHAPES
from .tagged import TaggedMesh, spanned

_POINT, _LINE = 15, 1
_FACE_TYPES = {2: _LINE, 3: CELL_TYPES["triangle"][0], 4: CELL_TYPES["quadrilateral"][0]}


def read_msh(path: str | os.PathLike[str], *, max_cells: int = MAX_CELLS) -> TaggedMesh:
    """Read a Gmsh mesh, whatever the file's name. Unlike `read_file`, this never runs a script."""
    return read_with(raw_msh, Path(path), max_cells=max_cells)


def write_msh(mesh: TaggedMesh, path: str | os.PathLike[str]) -> None:
    """Write format 4.1. A node group is saved as the faces, edges or points that it consists of."""
    dim = mesh.points.shape[1]
    options = {"Mesh.MshFileVersion": 4.1, "Mesh.Binary": 0, "Mesh.SaveAll": 1}
    with TemporaryDirectory() as folder, gmsh_model(options) as gmsh:

        def add(dim: int, element_type: int, corners: NDArray[np.int64]) -> int:
            entity: int = gmsh.model.addDiscreteEntity(dim)
            if len(gmsh.model.getEntities()) == 1:
                xyz = np.pad(mesh.points, ((0, 0), (0, 3 - dim)))
                gmsh.model.mesh.addNodes(dim, entity, np.arange(len(xyz)) + 1, xyz.ravel())
            gmsh.model.mesh.addElementsByType(entity, element_type, [], corners.ravel() + 1)
            return entity

        # Groups overlap and entities cannot: one entity for each combination of groups.
        member = np.zeros((len(mesh.cells), len(mesh.cell_groups) + 1), dtype=bool)
        for column, cells in enumerate(mesh.cell_groups.values()):
            member[cells, column] = True
        combinations, which = np.unique(member, axis=0, return_inverse=True)
        entities = np.array(
            [
                add(dim, CELL_TYPES[mesh.cell_type][0], mesh.cells[which.ravel() == k])
                for k in range(len(combinations))
            ]
        )
        for column, name in enumerate(mesh.cell_groups):
            gmsh.model.addPhysicalGroup(dim, entities[combinations[:, column]], name=name)
        for name, nodes in mesh.node_groups.items():
            part_dim, element_type, corners = _parts(mesh, nodes)
            gmsh.model.addPhysicalGroup(part_dim, [add(part_dim, element_type, corners)], name=name)
        gmsh.write(str(Path(folder, "mesh.msh")))
        shutil.copyfile(Path(folder, "mesh.msh"), path)


def _parts(mesh: TaggedMesh, nodes: NDArray[np.int64]) -> tuple[int, int, NDArray[np.int64]]:
    shape = SHAPES[mesh.cell_type]
    for dim, corners in ((shape.dim - 1, shape.faces), (1, shape.edges)):
        parts = spanned(mesh, corners, nodes)
        if np.isin(nodes, parts).all():
            return dim, _FACE_TYPES[parts.shape[1]], parts
    return 0, _POINT, nodes
