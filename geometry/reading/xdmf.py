"""XDMF through meshio, with whole-numbered cell data as the groups."""

import re
from collections import Counter
from collections.abc import Iterator
from pathlib import Path
from typing import Any
from xml.etree import ElementTree

import numpy as np

from ..limits import MeshError
from .raw import Block, RawMesh, file_bytes, numbered

_SHAPES = {
    "vertex": "point",
    "quad": "quadrilateral",
    "tetra": "tetrahedron",
    "wedge": "prism",
}
# Tags that meshio adds, and that are no groups.
_NO_GROUPS = ("gmsh:geometrical", "gmsh:bounding_entities")
_MOST_GROUPS = 1000  # Data with more values than this numbers the cells.


def raw_xdmf(path: Path, facets: Path | None = None) -> RawMesh:
    """The first grid is the mesh. Later grids, and those of `facets`, hold tags on its points."""
    if facets and not facets.is_file():
        raise MeshError(f"no such file: {facets}")
    try:
        grids = [grid for file in (path, facets) if file for grid in _grids(file)]
    except (MeshError, ImportError):
        raise
    except Exception as error:  # meshio passes on whatever its parsers raise.
        cause = str(error) or type(error).__name__
        raise MeshError(f"the XDMF file or its .h5 file cannot be read ({cause})") from None
    if not grids:
        raise MeshError("the file has no grid with a topology")
    raw, tagged = RawMesh(np.asarray(grids[0].points, dtype=float), []), []
    for grid in grids:
        if not np.array_equal(grid.points, grids[0].points):
            raise MeshError("the grids have different points; write the tags with their mesh")
        for index, cells in enumerate(grid.cells):
            shape = re.sub(r"\d+$", "", cells.type)
            nodes = cells.data.astype(np.int64).reshape(len(cells.data), -1)
            raw.blocks.append(block := Block(_SHAPES.get(shape, shape), nodes))
            for name, data in grid.cell_data.items():
                tags = np.ravel(data[index])
                whole = len(tags) == len(nodes) and not (tags % 1).any()
                if whole and name not in _NO_GROUPS and len(np.unique(tags)) <= _MOST_GROUPS:
                    tagged.append((block, name, tags))
    sources = Counter(dim for dim, _ in {(block.dim, name) for block, name, _ in tagged})
    for block, name, tags in tagged:
        for tag, rows in numbered(tags).items():
            block.groups[tag if sources[block.dim] == 1 else f"{name} {tag}"] = rows
    return raw


def _grids(path: Path) -> Iterator[Any]:
    """meshio reads a file with one grid, and DOLFINx writes one more for each set of tags."""
    from meshio.xdmf.common import xdmf_to_meshio_type
    from meshio.xdmf.main import XdmfReader

    content = file_bytes(path)
    root = ElementTree.fromstring(content if content.isascii() else path.read_bytes())
    spelling = {name.lower(): name for name in xdmf_to_meshio_type}
    reader, shared = XdmfReader(path), root.find(".//Geometry")
    for grid in root.iter("Grid"):
        if (topology := grid.find("Topology")) is None or shared is None:
            continue
        for key in {"TopologyType", "Type"} & set(topology.attrib):
            topology.set(key, spelling.get(topology.attrib[key].lower(), topology.attrib[key]))
        alone = ElementTree.Element("Xdmf")
        ElementTree.SubElement(ElementTree.SubElement(alone, "Domain"), "Grid").extend(
            [topology, next(grid.iter("Geometry"), shared), *grid.findall("*[@Center='Cell']")]
        )
        old = root.get("Version", "3").startswith("2")
        yield reader.read_xdmf2(alone) if old else reader.read_xdmf3(alone)
