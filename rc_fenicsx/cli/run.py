"""`rc-fenicsx run`."""

from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from ..base.destination import check_destination
from ..base.errors import InputError
from .exits import FAILED
from .options import AsJson, MemberFile, Plugins, load_plugins
from .output import print_json, show, stdout_kept_clean, tell
from .progress import progress_bar
from .ranks import is_first_rank, stopping_together

if TYPE_CHECKING:
    from ..results.result import Result, Step
    from ..schema.member import BaseMember


def run(
    file: MemberFile,
    out: Annotated[
        Path | None,
        typer.Option(metavar="DIR", help="Where the results go.", show_default="out/<file's name>"),
    ] = None,
    checkpoint: Annotated[
        Path | None,
        typer.Option(metavar="FILE", help="Save the steps in this file, and resume from it."),
    ] = None,
    as_json: AsJson = False,
    plugins: Plugins = None,
) -> None:
    """Analyse one member by finite elements, and cross-check it against the formulas."""
    from ..members import read_member

    directory = out or Path("out", file.stem)
    with stdout_kept_clean(), stopping_together():
        load_plugins(plugins)
        member = read_member(file)
        from ..report.files import OUTPUT_NAMES

        check_destination(directory, OUTPUT_NAMES, inputs=[file, *(plugins or ())])
        result = _analyse(member, file, checkpoint)
    if not is_first_rank():
        return
    try:
        report = result.save(directory)
    finally:  # a full disk must not cost the result
        if not as_json:
            from ..report.terminal import summary

            show(summary(result))
    if as_json:
        tell(f"Report: {report}")
        print_json(result.to_dict())
    else:
        show("", f"Report: {report}")
    if result.status != "ok":
        raise typer.Exit(FAILED)


def _analyse(member: "BaseMember", file: Path, checkpoint: Path | None) -> "Result":
    from ..analysis.run import analyse

    steps = 0
    with progress_bar(f"Analysing {member.name or file}") as update:

        def progress(step: "Step") -> None:
            nonlocal steps
            steps += 1
            update(f"Step {steps}: {step.V:.1f} kN at {step.deflection:.2f} mm", steps, None)

        try:
            return analyse(member, progress=progress, checkpoint=checkpoint)
        except InputError as error:
            raise InputError(f"{file}: {error}", key=error.key) from error
