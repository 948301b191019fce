"""`rc-fenicsx serve`."""

from pathlib import Path
from typing import Annotated

import typer

from ..base.errors import InputError
from ..service.limits import Limits
from .options import Plugins, load_plugins


def serve(
    host: Annotated[
        str, typer.Option(metavar="H", help="Any address but loopback needs a token.")
    ] = "127.0.0.1",
    port: Annotated[
        int, typer.Option(metavar="P", min=0, max=65535, help="0 takes any free port.")
    ] = 8000,
    data: Annotated[
        Path | None,
        typer.Option(
            metavar="DIR", help="Where jobs are kept.", show_default="~/.local/share/rc-fenicsx"
        ),
    ] = None,
    workers: Annotated[
        int, typer.Option(metavar="N", min=1, max=256, help="Analyses at a time.")
    ] = 2,
    time_limit: Annotated[
        float, typer.Option(metavar="SECONDS", help="Stop a job that takes longer.")
    ] = Limits.seconds,
    max_memory: Annotated[
        int, typer.Option(metavar="MB", min=1, help="Stop a job whose worker needs more.")
    ] = Limits.memory_mb,
    max_cells: Annotated[
        int, typer.Option(metavar="N", min=1, help="Refuse a larger mesh.")
    ] = Limits.cells,
    max_queue: Annotated[
        int, typer.Option(metavar="N", min=1, help="Waiting jobs, and rows of a table.")
    ] = Limits.queue,
    plugins: Plugins = None,
) -> None:
    """Start the checker service: a web page and an HTTP API."""
    if not 0 < time_limit < float("inf"):
        raise InputError(f"--time-limit {time_limit:g}: expected a number of seconds above 0.")
    load_plugins(plugins)
    from ..service import server

    server.serve(
        host=host,
        port=port,
        data=data or server.default_data_folder(),
        workers=workers,
        limits=Limits(seconds=time_limit, memory_mb=max_memory, cells=max_cells, queue=max_queue),
        plugins=plugins or (),
    )
