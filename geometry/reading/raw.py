"""A mesh as a file has it: elements of any shape and order, and the groups they are in."""

import codecs
from dataclasses import dataclass, field
from pathlib import Path

import numpy as np
from numpy.typing import NDArray

from ..limits import MeshError
from ..shapes import SHAPES

type Indices = NDArray[np.int64]

MAX_BYTES = 200_000_000


@dataclass
class Block:
    """Elements of one shape. Each row lists its corners first, in Gmsh's order."""

    shape: str
    nodes: Indices
    # The rows in each group. A group without a name is known by its number.
    groups: dict[str | int, Indices] = field(default_factory=dict)

    def __post_init__(self) -> None:
        if self.shape not in SHAPES:
            raise MeshError(
                f"the mesh has {self.shape} cells, which cannot be read; mesh it with triangles, "
                "quadrilaterals, tetrahedra, hexahedra or prisms. In Gmsh, pyramids appear where "
                "tetrahedra meet recombined surfaces: leave out Recombine"
            )

    @property
    def dim(self) -> int:
        return SHAPES[self.shape].dim

    @property
    def corners(self) -> Indices:
        return self.nodes[:, : SHAPES[self.shape].corners]


@dataclass
class RawMesh:
    """The blocks of the highest dimension are the cells; the others only mark nodes."""

    points: NDArray[np.float64]
    blocks: list[Block]
    node_sets: dict[str, Indices] = field(default_factory=dict)
    warnings: list[str] = field(default_factory=list)


def numbered(tags: NDArray[np.integer]) -> dict[str | int, Indices]:
    """The rows that have each tag."""
    return {int(tag): np.flatnonzero(tags == tag) for tag in np.unique(tags)}


def positions(labels: Indices, wanted: Indices, kind: str) -> Indices:
    """Where the wanted labels stand among a file's own."""
    if not (known := np.isin(wanted, labels)).all():
        raise MeshError(f"the {kind} {wanted[~known][0]} is used but not defined")
    order = np.argsort(labels)
    return order[np.searchsorted(labels, wanted, sorter=order)]


def file_bytes(path: Path) -> bytes:
    """A file's content without a byte order mark; UTF-16 becomes UTF-8."""
    if not path.is_file():
        raise MeshError("no such file")
    if path.stat().st_size > MAX_BYTES:
        raise MeshError(f"the file is larger than {MAX_BYTES // 10**6} MB")
    data = path.read_bytes()
    if data.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)):
        return data.decode("utf-16", "replace").encode()
    return data.removeprefix(codecs.BOM_UTF8)


def decoded(text: bytes) -> str:
    """UTF-8 or, failing that, Western Windows text."""
    try:
        return text.decode()
    except UnicodeDecodeError:
        return text.decode("cp1252", "backslashreplace")
