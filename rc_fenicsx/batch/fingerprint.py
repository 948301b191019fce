"""What decides a row's result, apart from the row."""

import contextlib
import hashlib
import importlib.metadata
import importlib.util
from collections.abc import Iterable, Iterator
from pathlib import Path

_PACKAGE = Path(__file__).parents[1]
_NO_PART_IN_RESULTS = {"cli", "plots", "report", "service", "verification"}
_LIBRARIES = (
    *("dolfinx-solver-real", "fenics-basix", "fenics-dolfinx", "fenics-ffcx", "fenics-ufl"),
    *("gmsh", "numpy", "petsc4py"),
)


def fingerprint(plugins: Iterable[Path], *, without: Path | None = None) -> str:
    """Changes whenever the code or the data that make a result do, also within a version."""
    digest = hashlib.sha256(importlib.metadata.version("rc-fenicsx").encode())

    def add(name: object, content: bytes) -> None:
        digest.update(ascii((name, len(content))).encode() + content)

    for name, file in _files(_PACKAGE):
        if name[0] not in _NO_PART_IN_RESULTS and file != without:
            add(name, file.read_bytes())
    for plugin in plugins:
        add("plugin", plugin.read_bytes())
    installed = importlib.metadata.entry_points
    points = [*installed(group="rc_fenicsx.models"), *installed(group="rc_fenicsx.kinds")]
    for point in sorted(points, key=lambda point: (point.name, point.value)):
        add((point.name, point.value, point.dist and point.dist.version), b"")
        # An editable install changes without its version.
        for name, file in _installed_files(point.module):
            add(name, file.read_bytes())
    return digest.hexdigest()


def library_versions() -> str:
    """Apart from the fingerprint, since the machine that commands a cluster needs none of them."""
    found = []
    for name in _LIBRARIES:
        with contextlib.suppress(importlib.metadata.PackageNotFoundError):
            found.append(f"{name}=={importlib.metadata.version(name)}")
    return " ".join(found)


def _files(folder: Path) -> Iterator[tuple[tuple[str, ...], Path]]:
    """Each file with its place in the folder, through links, without caches and editors' files."""
    for path in sorted(folder.iterdir()):
        if path.name.startswith((".", "__pycache__")) or path.name.endswith(("~", ".pyc")):
            continue
        if path.is_dir():
            yield from (((path.name, *name), file) for name, file in _files(path))
        elif path.is_file():
            yield (path.name,), path


def _installed_files(module: str) -> Iterator[tuple[tuple[str, ...], Path]]:
    """Those of the package that holds the module. Nothing is imported."""
    spec = importlib.util.find_spec(module.partition(".")[0])
    if spec and spec.submodule_search_locations:
        for folder in filter(Path.is_dir, map(Path, spec.submodule_search_locations)):
            yield from _files(folder)
    elif spec and spec.origin and Path(spec.origin).is_file():
        yield (spec.name,), Path(spec.origin)
