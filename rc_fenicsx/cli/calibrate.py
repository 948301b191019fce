"""`rc-fenicsx calibrate`."""

from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

import typer

from ..base.errors import InputError
from . import tables as of_tables
from .options import AsJson, Plugins, load_plugins
from .output import print_json, printable, show, stdout_kept_clean
from .progress import progress_bar
from .ranks import is_first_rank

if TYPE_CHECKING:
    from ..models.calibration import Calibration


def calibrate(
    tables: Annotated[
        list[Path],
        typer.Argument(metavar="TABLE...", help="Tests, with V_test and series.", readable=False),
    ],
    out: Annotated[Path, typer.Option(metavar="DIR", help="Where calibration.json goes.")],
    model: Annotated[str, typer.Option(metavar="NAME", help="The model to fit.")] = "recommended",
    fit: Annotated[
        list[str] | None,
        typer.Option(
            metavar="CONSTANT", help="Fit this one, and hold the others.", show_default="all"
        ),
    ] = None,
    folds: Annotated[
        int, typer.Option(metavar="N", help="Groups of series, each left out in turn.")
    ] = 5,
    sample: Annotated[
        list[str] | None,
        typer.Option(
            metavar="N|FAMILY=N", help="Rows of each family that the fit uses.", show_default="30"
        ),
    ] = None,
    rounds: Annotated[
        int, typer.Option(metavar="N", help="Steps of the fit; 0 only measures the scatter.")
    ] = 2,
    by_table: Annotated[
        bool, typer.Option("--by-table", help="Sample and weigh tables in place of families.")
    ] = False,
    jobs: of_tables.Jobs = None,
    scheduler: of_tables.Scheduler = None,
    time_limit: of_tables.TimeLimit = 3600,
    restart: of_tables.Restart = False,
    sheet: of_tables.Sheet = None,
    encoding: of_tables.Encoding = None,
    decimal: of_tables.Decimal = None,
    kind: of_tables.Type = None,
    constants: of_tables.Set = None,
    columns: of_tables.Columns = None,
    ignore: of_tables.Ignore = None,
    as_json: AsJson = False,
    plugins: Plugins = None,
) -> None:
    """Fit a model's constants to laboratory tests, and measure it on series left out of the fit."""
    if not is_first_rank():
        return
    from ..batch.pool import leave_mpi_job
    from ..calibration import run

    leave_mpi_job()
    sizes = _sizes(sample or [])
    with stdout_kept_clean():
        load_plugins(plugins)
        options = sheet, encoding, decimal, kind, constants, columns, ignore
        read = [of_tables.read_and_tell(table, *options) for table in tables]
        with of_tables.resumable(), progress_bar(f"Calibrating {model}") as update:
            calibration = run.calibrate(
                read,
                out,
                model=model,
                fit=[name.strip() for each in fit for name in each.split(",")] if fit else None,
                folds=folds,
                sample=sizes,
                rounds=rounds,
                by_table=by_table,
                jobs=jobs,
                scheduler=scheduler,
                time_limit=time_limit,
                restart=restart,
                plugins=plugins or (),
                progress=lambda stage, done, total: update(
                    f"{stage}: {done:,} of {total:,}", done, total
                ),
            )
    if as_json:
        print_json(calibration.to_dict())
    else:
        _show(calibration, out)


def _sizes(options: list[str]) -> dict[str, int]:
    sizes = {}
    for option in options:
        name, _, size = option.rpartition("=")
        try:
            sizes[name.strip()] = int(size)
        except ValueError:
            raise InputError(f"--sample {option}: expected a count, or as in slabs=10.") from None
    return sizes


def _show(calibration: "Calibration", out: Path) -> None:
    from ..calibration.report import ROWS_FILE, constants_grid, scatter_grid
    from ..models.calibration import FILE_NAME

    show(
        _table(constants_grid(calibration)),
        "",
        "Test/FE on series left out of the fit. Below 1 is unsafe, and failed runs count.",
        _table(scatter_grid("Family", calibration.families)),
        "",
        _table(scatter_grid("Table", calibration.tables)),
        "",
        f"Plots: {out / 'statistics.html'}",
        f"Each test: {out / ROWS_FILE}",
        f"Calibration: {out / FILE_NAME}",
    )


def _table(grid: list[list[str]]) -> Any:
    from rich import box
    from rich.table import Table
    from rich.text import Text

    table = Table(box=box.SIMPLE_HEAD, show_edge=False, pad_edge=False, padding=0)
    for index, title in enumerate(grid[0]):
        table.add_column(title, justify="right" if index else "left", overflow="fold")
    for row in grid[1:]:
        table.add_row(*(Text(printable(cell)) for cell in row))
    return table
