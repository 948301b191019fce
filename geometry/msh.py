"""A tagged mesh as a Gmsh .msh file, with physical names as the groups."""

import os
import shutil
from pathlib import Path
from tempfile import TemporaryDirectory

import numpy as np
from numpy.typing import NDArray

from .session import gmsh_model
from .shapes import SHAPES, Shape
from .tagged import TaggedMesh, spanned


def write_msh(mesh: TaggedMesh, path: str | os.PathLike[str]) -> None:
    """Write format 4.1. A node group is saved as the faces, edges or points that it consists of."""
    dim = mesh.points.shape[1]
    options = {"Mesh.MshFileVersion": 4.1, "Mesh.Binary": 0, "Mesh.SaveAll": 1}
    with TemporaryDirectory() as folder, gmsh_model(options) as gmsh:

        def add(shape: Shape, corners: NDArray[np.int64]) -> int:
            entity: int = gmsh.model.addDiscreteEntity(shape.dim)
            if len(gmsh.model.getEntities()) == 1:
                xyz = np.pad(mesh.points, ((0, 0), (0, 3 - dim)))
                gmsh.model.mesh.addNodes(shape.dim, entity, np.arange(len(xyz)) + 1, xyz.ravel())
            gmsh.model.mesh.addElementsByType(entity, shape.gmsh_type, [], corners.ravel() + 1)
            return entity

        # Groups overlap and entities cannot: one entity for each combination of groups.
        member = np.zeros((len(mesh.cells), len(mesh.cell_groups) + 1), dtype=bool)
        for column, cells in enumerate(mesh.cell_groups.values()):
            member[cells, column] = True
        combinations, which = np.unique(member, axis=0, return_inverse=True)
        cells_of = (mesh.cells[which.ravel() == k] for k in range(len(combinations)))
        entities = np.array([add(SHAPES[mesh.cell_type], cells) for cells in cells_of])
        for column, name in enumerate(mesh.cell_groups):
            gmsh.model.addPhysicalGroup(dim, entities[combinations[:, column]], name=name)
        for name, nodes in mesh.node_groups.items():
            part, corners = _parts(mesh, nodes)
            gmsh.model.addPhysicalGroup(part.dim, [add(part, corners)], name=name)
        gmsh.write(str(Path(folder, "mesh.msh")))
        shutil.copyfile(Path(folder, "mesh.msh"), path)


def _parts(mesh: TaggedMesh, nodes: NDArray[np.int64]) -> tuple[Shape, NDArray[np.int64]]:
    shape = SHAPES[mesh.cell_type]
    for corners in (shape.faces, shape.edges):
        parts = spanned(mesh, corners, nodes)
        if np.isin(nodes, parts).all():
            return SHAPES[{2: "line", 3: "triangle", 4: "quadrilateral"}[parts.shape[1]]], parts
    return SHAPES["point"], nodes
