"""The files of one analysis."""

import csv
import io
import json
from pathlib import Path

from ..base.atomic import write_atomically
from ..results.result import Result
from ..results.stored import FILE_NAME, step_to_dict
from . import paraview
from .document import html_report

__all__ = ["OUTPUT_NAMES", "curve_csv"]

_REPORT = "report.html"
_CURVE = "curve.csv"
OUTPUT_NAMES = (_REPORT, FILE_NAME, _CURVE, paraview.INDEX, paraview.FOLDER)


def save(result: Result, directory: Path) -> Path:
    """Write every file and return the report's path. An earlier run's files are replaced."""
    stored = json.dumps(result.to_dict(), indent=1, allow_nan=False) + "\n"
    directory.mkdir(parents=True, exist_ok=True)
    write_atomically(directory / FILE_NAME, stored)
    # Should a later file fail, the figures are safe and no earlier report contradicts them.
    for name in (_REPORT, _CURVE):
        (directory / name).unlink(missing_ok=True)
    paraview.remove_fields(directory)
    write_atomically(directory / _CURVE, curve_csv(result))
    write_atomically(directory / _REPORT, html_report(result))
    if result.fields is not None:
        paraview.write_fields(result.fields, result.steps, directory)
    return directory / _REPORT


def curve_csv(result: Result) -> str:
    """One row per converged step, with the keys of the JSON's `steps`."""
    rows = [{"step": index, **step_to_dict(step)} for index, step in enumerate(result.steps)]
    always = ("step", "deflection", "V", "residual", "iterations")
    columns = dict.fromkeys([*always, *(key for row in rows for key in row)])
    written = io.StringIO()
    writer = csv.DictWriter(written, list(columns), lineterminator="\n")
    writer.writeheader()
    writer.writerows(rows)
    return written.getvalue()
