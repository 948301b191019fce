"""`rc-fenicsx check`."""

from pathlib import Path
from typing import Annotated

import typer

from ..base.destination import check_destination
from .loading import haste, loading_for_good
from .options import AsJson, MemberFile, Plugins, load_plugins
from .output import print_json, show, stdout_kept_clean, tell
from .ranks import is_first_rank


def check(
    file: MemberFile,
    html: Annotated[
        Path | None,
        typer.Option(metavar="FILE", dir_okay=False, help="Also write a calculation sheet."),
    ] = None,
    as_json: AsJson = False,
    plugins: Plugins = None,
) -> None:
    """One member's capacity by every formula and design code, at once."""
    with stdout_kept_clean():
        with loading_for_good():
            from ..analysis import run
            from ..kinds.registry import paths_of
            from ..members import read_member

            load_plugins(plugins)
            member = read_member(file)
        haste.allow(member, plugins)
        checked = run.check(member)
    if html and is_first_rank():
        inputs = [file, *paths_of(member), *(plugins or ())]
        check_destination(html.parent, [html.name], inputs=inputs, option="--html")
        html.parent.mkdir(parents=True, exist_ok=True)
        tell(f"Calculation sheet: {checked.save(html)}")
    if as_json:
        from ..batch.tasks import check_result

        print_json(check_result(member, checked))
    else:
        from ..report.formulas.table import terminal_table

        show(member.name or str(file), terminal_table(checked, None))
