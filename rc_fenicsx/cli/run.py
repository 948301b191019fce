"""`rc-fenicsx run`."""

import importlib
import re
from contextlib import ExitStack
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from ..base.destination import check_destination
from ..base.errors import InputError
from ..base.runtime import dolfinx_on_demand, use_one_thread
from .exits import FAILED
from .loading import haste, loading_for_good
from .options import AsJson, Design, MemberFile, Plugins, SafetyFormat, load_plugins
from .output import print_json, show, stdout_kept_clean, tell, telling_notices
from .progress import progress_bar
from .ranks import is_first_rank, is_launched, stopping_together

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
    solver: Annotated[
        str | None,
        typer.Option(metavar="NAME", help="auto or dolfinx, in place of the file's key solver."),
    ] = None,
    petsc: Annotated[
        list[str] | None,
        typer.Option(metavar="KEY=VALUE", help="An option for PETSc. Implies --solver dolfinx."),
    ] = None,
    as_json: AsJson = False,
    plugins: Plugins = None,
    design: Design = False,
    safety_format: SafetyFormat = None,
) -> None:
    """Analyse one member by finite elements, and cross-check it against the formulas."""
    directory = out or Path("out", file.stem)
    with stdout_kept_clean(), stopping_together(), ExitStack() as analysing:
        with loading_for_good():
            from ..members import read_member
            from ..results.design import safety_format_of

            use_one_thread()
            load_plugins(plugins)
            method = safety_format_of(design if safety_format is None else safety_format)
            options, member = _petsc_options(petsc or []), read_member(file)
            if solver is not None:
                member = member.model_copy(update={"solver": solver})
            _check_destination(directory, member, [file, *(plugins or ())])
            if haste.allow(member, plugins) and not is_launched():
                analysing.enter_context(dolfinx_on_demand())
            _load_analysis(member)
        result = _analyse(member, file, checkpoint, options, method or False)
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


def _check_destination(directory: Path, member: "BaseMember", inputs: list[Path]) -> None:
    from ..kinds.registry import paths_of
    from ..report.files import OUTPUT_NAMES
    from ..report.paraview import step_files

    written = [*OUTPUT_NAMES, *step_files(directory)]
    check_destination(directory, written, inputs=[*inputs, *paths_of(member)])


def _load_analysis(member: "BaseMember") -> None:
    from ..models import get_model

    get_model(member.model)
    for module in ("analysis.run", "cases.run", "report.formulas.sheet", "report.terminal"):
        importlib.import_module(f"..{module}", __package__)


def _petsc_options(pairs: list[str]) -> dict[str, str | None]:
    """A key without a value is a switch, such as snes_monitor."""
    options: dict[str, str | None] = {}
    for pair in pairs:
        if not (found := re.fullmatch(r"\s*-?([A-Za-z]\w*)\s*(?:=\s*(\S.*))?", pair, re.ASCII)):
            raise InputError(f"--petsc {pair!r}: expected KEY=VALUE, such as snes_type=newtonls.")
        options[found[1]] = found[2]
    return options


def _analyse(
    member: "BaseMember",
    file: Path,
    checkpoint: Path | None,
    petsc: dict[str, str | None],
    design: bool | str,
) -> "Result":
    from ..analysis.run import analyse

    steps = 0
    with progress_bar(f"Analysing {member.name or file}") as update, telling_notices():

        def progress(step: "Step") -> None:
            nonlocal steps
            steps += 1
            update(f"Step {steps}: {step.V:.1f} kN at {step.deflection:.2f} mm", steps, None)

        try:
            return analyse(
                member, progress=progress, checkpoint=checkpoint, petsc_options=petsc, design=design
            )
        except InputError as error:
            raise InputError(f"{file}: {error}", key=error.key) from error
