"""The fields over time as VTK files: `fields.pvd` lists one `.vtu` per step."""

import re
import zlib
from base64 import b64encode
from collections.abc import Sequence
from pathlib import Path

import numpy as np
from markupsafe import escape
from numpy.typing import ArrayLike, NDArray

from ..base.arrays import Array
from ..base.atomic import write_atomically
from ..results.fields import Fields, Snapshot
from ..results.result import Step

INDEX = "fields.pvd"
FOLDER = "fields"

_STEP_FILE = re.compile(r"step_\d{4,}\.vtu")
_CELL_TYPES = {"triangle": 5, "quadrilateral": 9, "tetrahedron": 10, "hexahedron": 12}
_NUMBER_TYPES = {"Float32": "<f4", "Float64": "<f8", "Int32": "<i4", "UInt8": "u1"}


def write_fields(fields: Fields, steps: Sequence[Step], directory: Path) -> None:
    """Time is the step's number. The index comes last, so it never lists a missing file."""
    mesh = fields.mesh
    count, corners = mesh.cells.shape
    groups = "".join(
        _array(f"in_{name}", np.isin(np.arange(count), cells), "UInt8")
        for name, cells in mesh.cell_groups.items()
    )
    grid = (
        f"<Points>{_array('points', _in_space(mesh.points), 'Float64')}</Points><Cells>"
        + _array("connectivity", mesh.cells.ravel(), "Int32")
        + _array("offsets", corners * np.arange(1, count + 1), "Int32")
        + _array("types", np.full(count, _CELL_TYPES[mesh.cell_type]), "UInt8")
        + "</Cells>"
    )
    piece = f'<Piece NumberOfPoints="{len(mesh.points)}" NumberOfCells="{count}">{grid}'
    by_step = {shot.step: shot for shot in (fields.peak, fields.failed, *fields.snapshots)}
    (directory / FOLDER).mkdir(exist_ok=True)
    listed = ""
    for step, snapshot in sorted(by_step.items()):
        name = f"{FOLDER}/step_{step:04d}.vtu"
        contents = f"{_load(steps, step)}{piece}{_data(snapshot, groups)}</Piece>"
        write_atomically(directory / name, _file("UnstructuredGrid", contents))
        listed += f'\n<DataSet timestep="{step}" part="0" file="{name}"/>'
    write_atomically(directory / INDEX, _file("Collection", listed + "\n"))


def remove_fields(directory: Path) -> None:
    """Remove an earlier run's fields, and nothing else that the user keeps there."""
    (directory / INDEX).unlink(missing_ok=True)
    for file in (directory / FOLDER).glob("step_*.vtu"):
        if _STEP_FILE.fullmatch(file.name):
            file.unlink(missing_ok=True)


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
        _array(name, _in_space(values), "Float32") for name, values in snapshot.cell_data.items()
    )
    return (
        f'<PointData Vectors="displacement">{moved}</PointData><CellData>{cells}{groups}</CellData>'
    )


def _in_space(values: Array) -> Array:
    """ParaView warps and draws glyphs only with three components."""
    if values.shape[1:] != (2,):
        return values
    return np.column_stack([values, np.zeros(len(values))])


def _array(name: str, values: ArrayLike, number_type: str) -> str:
    data: NDArray[np.generic] = np.ascontiguousarray(values, dtype=_NUMBER_TYPES[number_type])
    packed = zlib.compress(data.tobytes(), 1)
    header = np.array([1, data.nbytes, data.nbytes, len(packed)], dtype="<u4")  # a single block
    components = f' NumberOfComponents="{data.size // len(data)}"' if data.ndim > 1 else ""
    return (
        f'<DataArray Name="{escape(name)}" type="{number_type}" NumberOfTuples="{len(data)}"'
        f'{components} format="binary">'
        f"{(b64encode(header.tobytes()) + b64encode(packed)).decode()}</DataArray>"
    )
