"""Gmsh's meshes and scripts, with physical groups as the groups."""

import re
import subprocess
import sys
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any
from uuid import uuid4

import numpy as np

from ..limits import MeshError
from ..session import gmsh_model
from ..tagged import place
from .conversion import ENTITIES
from .raw import Block, RawMesh, decoded, file_bytes, positions

type Names = dict[tuple[int, int], str]

_HEADER = re.compile(rb"\s*(?:\$(?!MeshFormat)(\w+).*?\$End\1\s*)*+(?=\$MeshFormat)", re.DOTALL)
_NAMES = re.compile(rb"^\$PhysicalNames\s.*?\$EndPhysicalNames\s*", re.DOTALL | re.MULTILINE)

# A script may change any option, or call Exit, so it gets a process of its own.
_MESHER = """
import sys, gmsh
gmsh.initialize(readConfigFiles=False)
gmsh.option.setNumber("General.Terminal", 0)
try:
    gmsh.open(sys.argv[1])
    dim = gmsh.model.getDimension()
    if not len(gmsh.model.mesh.getElementTypes(dim)):
        gmsh.model.mesh.generate(dim)
    for name, value in {"MshFileVersion": 4.1, "Binary": 1}.items():
        gmsh.option.setNumber("Mesh." + name, value)
    gmsh.write(sys.argv[2])
except Exception as error:
    sys.exit(str(error))
"""


def raw_geo(path: Path) -> RawMesh:
    """Run a script and mesh it. A script can do whatever a program can."""
    script = file_bytes(path)
    with gmsh_model():  # says what is missing if Gmsh cannot be loaded
        pass
    with TemporaryDirectory() as folder, ExitStack() as stack:
        # Gmsh skips the end of a last line without a line break, in silence, and reads no UTF-16.
        if not script.endswith(b"\n") or b"\0" in path.read_bytes():
            path = stack.enter_context(_beside(path, script + b"\n"))
        saved = Path(folder, "mesh.msh")
        command = [sys.executable, "-P", "-c", _MESHER, str(path.absolute()), str(saved)]
        run = subprocess.run(command, stdin=subprocess.DEVNULL, capture_output=True, check=False)
        if run.returncode or not saved.exists():
            cause = decoded(run.stderr).strip() or "it ended early; remove any Exit from it"
            raise MeshError(f"Gmsh could not mesh the script: {cause}")
        return raw_msh(saved)


@contextmanager
def _beside(path: Path, script: bytes) -> Iterator[Path]:
    """A temporary copy in the same folder, where the script looks for the files that it names."""
    copy = path.with_name(f".{uuid4().hex[:8]}-{path.name}")
    try:
        copy.write_bytes(script)
    except OSError:
        raise MeshError("save the script as UTF-8, with a line break at its end") from None
    try:
        yield copy
    finally:
        copy.unlink()


def raw_msh(path: Path) -> RawMesh:
    """Formats 2 and 4, as text or binary. Nothing in or beside the file is run."""
    data = file_bytes(path)
    if not (header := _HEADER.match(data)):
        raise MeshError(
            "not a Gmsh mesh, which starts with $MeshFormat. The other formats that are read "
            "are .geo, Abaqus .inp and .xdmf; Gmsh or `meshio convert` turns most files into one"
        )
    data = data[header.end() :]
    if text := re.match(rb"\$MeshFormat\s+\S+\s+0", data):
        data = re.sub(rb"\n\s+", b"\n", data.replace(b"\r", b"\n"))
    # Gmsh reads names only as UTF-8, and forgets those of groups that are empty.
    listed = section[0] if (section := _NAMES.search(data)) else b""
    rows = re.findall(r'^([0-3])\s+-?(\d+)\s+"(.+)"', decoded(listed), re.MULTILINE)
    names = {(int(dim), int(tag)): name for dim, tag, name in rows}
    if listed and re.findall(rb"\d+", listed)[:1] != [b"%d" % (listed.count(b'"') // 2)]:
        raise MeshError("$PhysicalNames is damaged: expected a count, and as many names in quotes")
    with TemporaryDirectory() as folder, gmsh_model() as gmsh:
        # Gmsh runs a file without the header as a script, and also a NAME.opt beside it.
        copy = Path(folder, "mesh.msh")
        views = set(gmsh.view.getTags())
        copy.write_bytes(data.replace(listed, b"", 1))
        try:
            if re.match(rb"\$MeshFormat\s+2", data):
                copy.write_bytes(_entity_per_group(gmsh, copy.read_bytes(), text=bool(text)))
            gmsh.merge(str(copy))
        except Exception as error:  # Gmsh raises nothing narrower.
            cause = str(error).replace(str(copy), path.name)
            raise MeshError(f"the mesh is damaged or incomplete ({cause})") from None
        finally:
            for view in set(gmsh.view.getTags()) - views:
                gmsh.view.remove(view)
        return _raw_mesh(gmsh, names)


def _entity_per_group(gmsh: Any, data: bytes, *, text: bool) -> bytes:
    """In format 2 each element names its group, but Gmsh gives that to its whole entity.

    Converters often write one entity for all, so each group gets entities of its own.
    """
    if not (section := re.search(rb"\$Elements\s+\d+ *\r?\n(.*)\$EndElements", data, re.DOTALL)):
        return data
    entities: dict[object, int] = {}

    def entity(*tags: object) -> int:
        return entities.setdefault(tags, len(entities) + 1)

    if text:
        start = rb"(?m)^(\d+[ \t]+\d+[ \t]+[2-9][ \t]+)(-?\d+)[ \t]+(-?\d+)"
        body = re.sub(start, lambda m: b"%s%s %d" % (m[1], m[2], entity(m[2], m[3])), section[1])
    else:
        numbers, at = np.frombuffer(section[1], "<i4", len(section[1]) // 4).copy(), 0
        while at < len(numbers):
            kind, count, tags = numbers[at : at + 3].tolist()
            width = 1 + max(tags, 0) + gmsh.model.mesh.getElementProperties(kind)[3]
            rows = numbers[at + 3 :][: count * width].reshape(-1, width)
            if tags > 1:
                rows[:, 2] = [entity(*pair) for pair in rows[:, 1:3].tolist()]
            at += 3 + rows.size
        body = numbers.tobytes() + b"\n"
    return data[: section.start(1)] + body + data[section.end(1) :]


def _raw_mesh(gmsh: Any, names: Names) -> RawMesh:
    model = gmsh.model
    labels, coordinates, _ = model.mesh.getNodes()
    order = np.argsort(labels)
    raw = RawMesh(coordinates.reshape(-1, 3)[order], [])
    filled, bare = set(), []
    for dim, entity in model.getEntities():
        tags = [abs(int(tag)) for tag in model.getPhysicalGroupsForEntity(dim, entity)]
        types, _, nodes = model.mesh.getElements(dim, entity)
        for element_type, listed in zip(types, nodes, strict=True):
            name, _, _, size, *_ = model.mesh.getElementProperties(element_type)
            rows = positions(labels[order], listed, "node").reshape(-1, size)
            groups = {names.get((dim, tag), tag): np.arange(len(rows)) for tag in tags}
            raw.blocks.append(Block(name.split()[0].lower(), rows, groups))
            filled |= {(dim, tag) for tag in tags}
        if not len(types):
            bare.append((dim, entity))

    top = max([2, *(block.dim for block in raw.blocks)])
    if lost := [(dim, entity) for dim, entity in bare if dim >= top]:
        dim, entity = lost[-1]
        raw.warnings.append(
            f"The file has no cells for {len(lost)} of its surfaces or volumes, such as "
            f"{ENTITIES[dim]} {entity}{_where(model, dim, entity)}. Gmsh saves only those in a "
            "physical group: unless this is an opening, add it to one."
        )
    for dim, tag in sorted({*names, *model.getPhysicalGroups()} - filled):
        name = names.get((dim, tag), str(tag))
        raw.warnings.append(
            f"The {ENTITIES[dim]} group {name!r} has no elements. Define physical groups after "
            "the last boolean operation or Coherence, which renumber the parts, and do not use "
            "Mesh.SaveAll with format 2."
        )
    return raw


def _where(model: Any, dim: int, entity: int) -> str:
    """An entity without a mesh is known by its corners, in the file's unit."""
    try:
        ends = model.getBoundary([(dim, entity)], combined=False, recursive=True)
        corners = np.array([model.getValue(0, tag, []) for _, tag in ends])
        return f" between {place(corners.min(axis=0))} and {place(corners.max(axis=0))}"
    except Exception:  # Gmsh raises nothing narrower.
        return ""
