"""A mesh file, read according to its extension."""

from collections.abc import Callable
from functools import partial
from pathlib import Path

from ..limits import MeshError
from ..tagged import TaggedMesh
from .abaqus import raw_inp
from .conversion import millimetres, tagged_mesh
from .gmsh_files import raw_geo, raw_msh
from .raw import RawMesh
from .xdmf import raw_xdmf

type Reader = Callable[[Path], RawMesh]


def read_file(path: Path, *, unit: str | float = "mm", facets: Path | None = None) -> TaggedMesh:
    """Only for the user's own files: a .geo is run, and the others may name further files."""
    xdmf = partial(raw_xdmf, facets=facets)
    readers: dict[str, Reader] = {".geo": raw_geo, ".inp": raw_inp, ".xdmf": xdmf, ".xmf": xdmf}
    reader = readers.get(path.suffix.lower(), raw_msh)
    if facets and reader is not xdmf:
        raise MeshError(f"{path}: only an XDMF mesh takes its facets from a second file")
    scale = millimetres(unit)
    try:
        return tagged_mesh(reader(path), scale=scale)
    except OSError as error:
        raise MeshError(f"{path}: {error.strerror or error}") from None
    except MeshError as error:
        raise MeshError(f"{path}: {error}") from None
