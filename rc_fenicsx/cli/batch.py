"""`rc-fenicsx batch`."""

from enum import StrEnum
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from ..base.errors import InputError
from .options import AsJson, Plugins, load_plugins
from .output import print_json, show, stdout_kept_clean, tell
from .progress import progress_bar
from .ranks import is_first_rank

if TYPE_CHECKING:
    from ..batch.runner import BatchSummary
    from ..members.tables import Table

_PROBLEMS_SHOWN = 5


class DecimalMark(StrEnum):
    point = "point"
    comma = "comma"


def batch(
    table: Annotated[
        Path, typer.Argument(metavar="TABLE", help="Members, as CSV or XLSX.", readable=False)
    ],
    out: Annotated[Path, typer.Option(metavar="DIR", help="Where results.csv goes.")],
    jobs: Annotated[
        int | None,
        typer.Option(metavar="N", min=1, help="Rows at a time.", show_default="all cores"),
    ] = None,
    formulas_only: Annotated[
        bool, typer.Option("--formulas-only", help="Leave out the finite-element analyses.")
    ] = False,
    scheduler: Annotated[
        str | None, typer.Option(metavar="ADDRESS", help="Run on this Dask scheduler's workers.")
    ] = None,
    time_limit: Annotated[
        float, typer.Option(metavar="SECONDS", help="Stop a row that takes longer.")
    ] = 3600,
    restart: Annotated[
        bool, typer.Option("--restart", help="Run every row again, also the finished ones.")
    ] = False,
    sheet: Annotated[
        str | None, typer.Option(metavar="NAME", help="The workbook's sheet to read.")
    ] = None,
    encoding: Annotated[
        str | None, typer.Option(metavar="NAME", help="The CSV file's encoding, such as cp1251.")
    ] = None,
    decimal: Annotated[
        DecimalMark | None, typer.Option(help="The decimal mark, where numbers leave it open.")
    ] = None,
    kind: Annotated[
        str | None, typer.Option("--type", metavar="KIND", help="The type of rows that name none.")
    ] = None,
    constants: Annotated[
        list[str] | None,
        typer.Option("--set", metavar="KEY=VALUE", help="A value for the rows that have none."),
    ] = None,
    columns: Annotated[
        list[str] | None,
        typer.Option("--column", metavar="KEY=HEADER", help="Read this key from that column."),
    ] = None,
    ignore: Annotated[
        list[str] | None, typer.Option(metavar="HEADER", help="Only carry this column through.")
    ] = None,
    as_json: AsJson = False,
    plugins: Plugins = None,
) -> None:
    """Analyse every row of a table. The same command goes on where it was stopped."""
    if not is_first_rank():
        return
    from ..batch.pool import leave_mpi_job
    from ..batch.runner import run_batch
    from ..members.tables import assignments, read_table

    leave_mpi_job()  # the other ranks have gone, and a plugin may import FEniCSx
    with stdout_kept_clean():
        load_plugins(plugins)
        members = read_table(
            table,
            sheet=sheet,
            encoding=encoding,
            decimal=None if decimal is None else "," if decimal is DecimalMark.comma else ".",
            type=kind,
            set=assignments("--set", constants or ()),
            columns=assignments("--column", columns or ()),
            ignore=ignore or (),
        )
        _tell_columns(members)
        for warning in members.warnings:
            tell(f"Warning: {warning}")
        try:
            with progress_bar(f"Running {len(members.rows):,} rows of {table}") as update:
                summary = run_batch(
                    members,
                    out,
                    jobs=jobs,
                    formulas_only=formulas_only,
                    scheduler=scheduler,
                    time_limit=time_limit,
                    restart=restart,
                    plugins=plugins or (),
                    progress=lambda stage, done, total: update(
                        f"{stage}: {done:,} of {total:,} rows", done, total
                    ),
                )
        except KeyboardInterrupt:
            tell("The finished rows are kept: the same command goes on from here.")
            raise
    for warning in summary.warnings[len(members.warnings) :]:
        tell(f"Warning: {warning}")
    if summary.counts.keys() == {"invalid"}:
        first = summary.problems[0]
        raise InputError(f"no row is valid; {summary.path} says why for each. The first: {first}")
    _tell_problems(summary)
    if as_json:
        print_json(summary.to_dict())
    else:
        _show(summary)


def _tell_columns(table: "Table") -> None:
    tell(f"Columns of {table.label}:")
    read = [column for column in table.columns if column.key]
    if plain := [column for column in read if column.title == column.key]:
        names = (f"{c.key} [{c.unit}]" if c.unit else c.title for c in plain)
        tell(f"  Read by their own names: {', '.join(names)}")
    for column in read:
        if column not in plain:
            tell(f"  {column}")
    if table.unused:
        tell(f"  Not used, only carried through: {', '.join(table.unused)}")


def _tell_problems(summary: "BatchSummary") -> None:
    for problem in summary.problems[:_PROBLEMS_SHOWN]:
        tell(problem)
    if (more := len(summary.problems) - _PROBLEMS_SHOWN) > 0:
        tell(f"... and {more:,} more in the column message.")
    if summary.remarked:
        tell(f"Warning: {summary.remarked:,} row(s) have a remark in the column warnings.")


def _show(summary: "BatchSummary") -> None:
    counts = ", ".join(f"{count:,} {status}" for status, count in summary.counts.items())
    reused = f" ({summary.reused:,} from an earlier run)" if summary.reused else ""
    show(f"{summary.counts.total():,} rows{reused}: {counts}")
    if summary.statistics:
        from ..batch.statistics.report import terminal_statistics

        show("", terminal_statistics(summary.statistics), "", f"Plots: {summary.plots}")
    show(f"Results: {summary.path}")
