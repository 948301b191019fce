"""The `rc-fenicsx` command. Each subcommand imports what it needs only when it runs."""

import sys
from typing import Annotated

import typer

from .batch import batch
from .calibrate import calibrate
from .check import check
from .exits import exit_status
from .run import run
from .serve import serve
from .verify import verify

app = typer.Typer(
    add_completion=False,
    no_args_is_help=True,
    pretty_exceptions_enable=False,
    context_settings={"help_option_names": ["-h", "--help"]},
)
app.command()(run)
app.command()(check)
app.command()(batch)
app.command()(calibrate)
app.command()(verify)
app.command()(serve)


def _print_version(asked: bool) -> None:
    if asked:
        from importlib.metadata import version

        print(f"rc-fenicsx {version('rc-fenicsx')}")
        raise typer.Exit


@app.callback()
def _overview(
    version: Annotated[
        bool,
        typer.Option(
            "--version", help="Print the version.", callback=_print_version, is_eager=True
        ),
    ] = False,
) -> None:
    """How, and at what load, reinforced concrete fails in shear. Units: mm, MPa, kN."""


def main() -> None:
    """Exit status: 0 done, 2 bad input, 1 anything else."""
    sys.exit(status_of_command())


def status_of_command() -> int:
    return exit_status(lambda: app(prog_name="rc-fenicsx"), as_json="--json" in sys.argv[1:])
