"""The options of the commands that run tables, and the reading of a table by them."""

import contextlib
from collections.abc import Iterator
from enum import StrEnum
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from .output import tell

if TYPE_CHECKING:
    from ..members.tables import Table


class DecimalMark(StrEnum):
    point = "point"
    comma = "comma"


Jobs = Annotated[
    int | None, typer.Option(metavar="N", min=1, help="Rows at a time.", show_default="all cores")
]
Scheduler = Annotated[
    str | None, typer.Option(metavar="ADDRESS", help="Run on this Dask scheduler's workers.")
]
TimeLimit = Annotated[float, typer.Option(metavar="SECONDS", help="Stop a row that takes longer.")]
Restart = Annotated[
    bool, typer.Option("--restart", help="Run every row again, also the finished ones.")
]
Sheet = Annotated[str | None, typer.Option(metavar="NAME", help="The workbook's sheet to read.")]
Encoding = Annotated[
    str | None, typer.Option(metavar="NAME", help="The CSV file's encoding, such as cp1251.")
]
Decimal = Annotated[
    DecimalMark | None, typer.Option(help="The decimal mark, where numbers leave it open.")
]
Type = Annotated[
    str | None, typer.Option("--type", metavar="KIND", help="The type of rows that name none.")
]
Set = Annotated[
    list[str] | None,
    typer.Option("--set", metavar="KEY=VALUE", help="A value for the rows that have none."),
]
Columns = Annotated[
    list[str] | None,
    typer.Option("--column", metavar="KEY=HEADER", help="Read this key from that column."),
]
Ignore = Annotated[
    list[str] | None, typer.Option(metavar="HEADER", help="Only carry this column through.")
]


def read_and_tell(
    path: Path,
    sheet: Sheet,
    encoding: Encoding,
    decimal: Decimal,
    kind: Type,
    constants: Set,
    columns: Columns,
    ignore: Ignore,
) -> "Table":
    """Read a table, and say how its columns were understood."""
    from ..members.tables import assignments, read_table

    table = read_table(
        path,
        sheet=sheet,
        encoding=encoding,
        decimal=None if decimal is None else "," if decimal is DecimalMark.comma else ".",
        type=kind,
        set=assignments("--set", constants or ()),
        columns=assignments("--column", columns or ()),
        ignore=ignore or (),
    )
    _tell_columns(table)
    for warning in table.warnings:
        tell(f"Warning: {warning}")
    return table


@contextlib.contextmanager
def resumable() -> Iterator[None]:
    try:
        yield
    except KeyboardInterrupt:
        tell("The finished rows are kept: the same command goes on from here.")
        raise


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
