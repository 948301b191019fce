"""The fields over time as VTK files: `fields.pvd` lists one `.vtu` per step."""

import re
import struct
import zlib
from base64 import b64encode
from collections.abc import Sequence
from pathlib import Path

import numpy as np
from markupsafe import escape
from numpy.typing import ArrayLike, NDArray

from ..base.arrays import Array, Indices
from ..base.atomic import write_atomically
from ..geometry.tagged import TaggedMesh
from ..results.fields import BarState, Fields, Snapshot
from ..results.result import Step

INDEX = "fields.pvd"
FOLDER = "fields"

_STEP_FILE = re.compile(r"(step|bars)_\d{4,}\.vtu")
_CELL_TYPES = {"line": 3, "triangle": 5, "quadrilateral": 9, "tetrahedron": 10, "hexahedron": 12}
_NUMBER_TYPES = {"Float32": "<f4", "Float64": "<f8", "Int32": "<i4", "UInt8": "u1"}
# Bytes. To pack a small member's fields would take longer than its solve, and only halve them.
_SMALL_ARRAY = 2**16


def write_fields(fields: Fields, steps: Sequence[Step], directory: Path) -> None:
    """Time is the step's number. The index comes last, so it never lists a missing file."""
    mesh = fields.mesh
    count = len(mesh.cells)
    groups = "".join(
        _array(f"in_{name}", np.isin(np.arange(count), cells), "UInt8")
        for name, cells in mesh.cell_groups.items()
    )
    piece = _piece(mesh.points, mesh.cells, mesh.cell_type)
    bars = _Bars(mesh, fields.peak.bars) if fields.peak.bars else None
    by_step = {shot.step: shot for shot in (fields.peak, fields.failed, *fields.snapshots)}
    (directory / FOLDER).mkdir(exist_ok=True)
    listed = ""
    for step, snapshot in sorted(by_step.items()):
        parts = {"step": piece + _data(snapshot, groups)}
        parts |= {"bars": bars.piece(snapshot)} if bars else {}
        for part, (stem, grid) in enumerate(parts.items()):
            name, contents = (
                f"{FOLDER}/{stem}_{step:04d}.vtu",
                f"{_load(steps, step)}{grid}</Piece>",
            )
            write_atomically(directory / name, _file("UnstructuredGrid", contents))
            listed += f'\n<DataSet timestep="{step}" part="{part}" file="{name}"/>'
    write_atomically(directory / INDEX, _file("Collection", listed + "\n"))


def remove_fields(directory: Path) -> None:
    """Remove an earlier run's fields, and nothing else that the user keeps there."""
    (directory / INDEX).unlink(missing_ok=True)
    for name in step_files(directory):
        (directory / name).unlink(missing_ok=True)


def step_files(directory: Path) -> list[str]:
    files = (directory / FOLDER).glob("*.vtu")
    return [f"{FOLDER}/{file.name}" for file in files if _STEP_FILE.fullmatch(file.name)]


class _Bars:
    """Every bar's pieces as lines, which move with the cells that they lie in."""

    def __init__(self, mesh: TaggedMesh, bars: Sequence[BarState]) -> None:
        joints = np.concatenate([bar.joints for bar in bars])
        self._numbers = np.repeat(np.arange(len(bars)), [len(bar.cells) for bar in bars])
        starts = np.arange(len(self._numbers)) + self._numbers
        self._grid = _piece(joints, np.column_stack([starts, starts + 1]), "line")
        self._nodes = mesh.cells[np.concatenate([[*bar.cells, bar.cells[-1]] for bar in bars])]
        # The value at each joint of a linear fit to its cell's corners.
        offsets = mesh.points[self._nodes] - joints[:, None]
        self._weights = np.linalg.pinv(np.insert(offsets, 0, 1, axis=2))[:, 0]

    def piece(self, snapshot: Snapshot) -> str:
        def array(name: str, part: str) -> str:
            return _array(
                name, np.concatenate([getattr(x, part) for x in snapshot.bars]), "Float32"
            )

        moved = np.einsum("jn,jnd->jd", self._weights, snapshot.displacement[self._nodes])
        points = _array("displacement", _in_space(moved), "Float32")
        points += array("slip", "slip") + array("bond_stress", "bond_stress")
        cells = array("bar_stress", "stress") + array("bar_strain", "strain")
        return self._grid + _values(points, cells + _array("bar", self._numbers + 1, "Int32"))


def _piece(points: Array, cells: Indices, cell_type: str) -> str:
    count, corners = cells.shape
    return (
        f'<Piece NumberOfPoints="{len(points)}" NumberOfCells="{count}">'
        + f"<Points>{_array('points', _in_space(points), 'Float64')}</Points><Cells>"
        + _array("connectivity", cells.ravel(), "Int32")
        + _array("offsets", corners * np.arange(1, count + 1), "Int32")
        + _array("types", np.full(count, _CELL_TYPES[cell_type]), "UInt8")
        + "</Cells>"
    )


def _file(kind: str, contents: str) -> str:
    return (
        f'<?xml version="1.0"?>\n<VTKFile type="{kind}" version="0.1" byte_order="LittleEndian"'
        f' compressor="vtkZLibDataCompressor"><{kind}>{contents}</{kind}></VTKFile>\n'
    )


def _load(steps: Sequence[Step], step: int) -> str:
    if not 0 <= step < len(steps):
        return ""
    values = {"V": steps[step].V, "deflection": steps[step].deflection}
    arrays = "".join(_array(name, [value], "Float64") for name, value in values.items())
    return f"<FieldData>{arrays}</FieldData>"


def _data(snapshot: Snapshot, groups: str) -> str:
    moved = _array("displacement", _in_space(snapshot.displacement), "Float32")
    cells = "".join(
        _array(name, _tensor(x) if name in ("stress", "strain") else _in_space(x), "Float32")
        for name, x in snapshot.cell_data.items()
    )
    return _values(moved, cells + groups)


def _values(points: str, cells: str) -> str:
    return f'<PointData Vectors="displacement">{points}</PointData><CellData>{cells}</CellData>'


def _tensor(voigt: Array) -> Array:
    """ParaView reads six components as a symmetric tensor, in the order xx yy zz xy yz xz."""
    if voigt.shape[1:] == (3,):
        return _among_zeros(voigt, [0, 1, 3], 6)
    return voigt[:, [0, 1, 2, 3, 5, 4]] if voigt.shape[1:] == (6,) else voigt


def _in_space(values: Array) -> Array:
    """ParaView warps and draws glyphs only with three components."""
    return _among_zeros(values, [0, 1], 3) if values.shape[1:] == (2,) else values


def _among_zeros(values: Array, columns: list[int], width: int) -> Array:
    wider = np.zeros((len(values), width))
    wider[:, columns] = values
    return wider


def _array(name: str, values: ArrayLike, number_type: str) -> str:
    data: NDArray[np.generic] = np.ascontiguousarray(values, dtype=_NUMBER_TYPES[number_type])
    is_packed = data.nbytes > _SMALL_ARRAY or 4 * np.count_nonzero(data) < data.size
    packed = zlib.compress(data.tobytes(), 1 if is_packed else 0)
    header = struct.pack("<4I", 1, data.nbytes, data.nbytes, len(packed))  # a single block
    components = f' NumberOfComponents="{data.size // len(data)}"' if data.ndim > 1 else ""
    return (
        f'<DataArray Name="{escape(name)}" type="{number_type}" NumberOfTuples="{len(data)}"'
        f'{components} format="binary">'
        f"{(b64encode(header) + b64encode(packed)).decode()}</DataArray>"
    )
