"""The file from which an interrupted analysis resumes: a NumPy archive of the solver's journals."""

import hashlib
import io
import re
import warnings
import zipfile
from collections.abc import Iterator
from contextlib import closing, contextmanager
from functools import partial
from os import PathLike
from pathlib import Path
from typing import TYPE_CHECKING, Any

import numpy as np

from ..base.atomic import write_atomically
from ..base.destination import check_destination
from ..base.errors import InputError

if TYPE_CHECKING:
    from ..solver.fast.problem import Problem
    from ..solver.fast.resumable import Journal
    from ..solver.structure import Structure

FORMAT = 1
_FORMAT_KEY = "rc_fenicsx_checkpoint"
_ADVICE = "Choose another checkpoint file"


class Checkpoint:
    """One member's analyses in their order; a column under axial force has two."""

    def __init__(self, path: str | PathLike[str], name: str) -> None:
        path = Path(path)
        check_destination(path.parent, [], inputs=[], option="checkpoint")
        self.path, self.name, self.analyses = path, name, 0
        self._arrays = _read(path)

    @contextmanager
    def problem(self, structure: "Structure", comm: Any, stepping: object) -> Iterator["Problem"]:
        """The next analysis. `stepping` holds whatever else decides its steps."""
        from ..solver.fast.resumable import ForeignJournal, ResumableProblem

        prefix, identity = f"{self.analyses}.", _identify(structure, stepping)
        self.analyses += 1
        journal = {
            key.removeprefix(prefix): self._arrays[key]
            for key in self._arrays
            if key.startswith(prefix)
        }
        if journal and journal.pop("identity") != identity:
            name = str(self._arrays["name"])
            raise InputError(
                f"{self.path} belongs to {repr(name) if name else 'an unnamed member'}, whose "
                f"mesh, materials, loads or steps differ from these. {_ADVICE}, or delete it."
            )
        save = partial(self._save, prefix, identity)
        try:
            with closing(ResumableProblem(structure, comm, journal, save)) as problem:
                yield problem
        except ForeignJournal as error:
            message = f"{self.path} cannot be resumed: {error}. {_ADVICE}, or delete it."
            raise InputError(message) from error

    def _save(self, prefix: str, identity: str, journal: "Journal") -> None:
        self._arrays |= {_FORMAT_KEY: FORMAT, "name": self.name, f"{prefix}identity": identity}
        self._arrays |= {prefix + key: values for key, values in journal.items()}
        archive = io.BytesIO()
        np.savez(archive, **self._arrays)
        try:
            self.path.parent.mkdir(parents=True, exist_ok=True)
            write_atomically(self.path, archive.getvalue())
        except OSError as error:  # a full disk must not end a long run
            message = f"The checkpoint {self.path} was not updated: {error.strerror}."
            warnings.warn(message, stacklevel=1)


def _read(path: Path) -> dict[str, Any]:
    if not path.exists() or (path.is_file() and not path.stat().st_size):
        return {}
    if not path.is_file():
        raise InputError(f"{path} is not a file. {_ADVICE}.")
    try:
        with path.open("rb") as file, np.lib.npyio.NpzFile(file) as archive:
            if archive.zip is None or archive.zip.testzip():
                raise zipfile.BadZipFile
            if (found := int(archive[_FORMAT_KEY])) == FORMAT:
                return dict(archive)
    except PermissionError as error:
        raise InputError(f"{path} cannot be read: {error.strerror}.") from error
    except (zipfile.BadZipFile, KeyError, ValueError, EOFError, OSError, RuntimeError) as error:
        raise InputError(f"{path} is not a checkpoint, or is damaged. {_ADVICE}.") from error
    raise InputError(
        f"{path} is a checkpoint of format {found}, and this version reads {FORMAT}. {_ADVICE}."
    )


def _identify(structure: "Structure", stepping: object) -> str:
    """A digest of all that the solver is given."""
    mesh = structure.mesh
    parts: list[object] = [mesh.points.round(6) + 0.0, mesh.cells, structure.thickness, stepping]
    for region in structure.regions:
        parts += [structure.cells(region.cells), region.law]
    at_nodes: list[Any] = [*structure.supports, *structure.forces, structure.push]
    for part in at_nodes:
        parts += [structure.nodes(part.nodes), vars(part) | {"nodes": None}]
    digest = hashlib.sha256()
    for item in parts:
        # A function among a law's fields prints its address, which changes from run to run.
        is_array = isinstance(item, np.ndarray)
        digest.update(
            np.asarray(item).tobytes() if is_array else re.sub(r"0x\w+", "", repr(item)).encode()
        )
    return digest.hexdigest()
