"""Listening, and stopping cleanly."""

import os
import signal
import socket
import sys
from collections.abc import Sequence
from pathlib import Path

import uvicorn

from ..base.errors import SetupError
from .access import TOKEN_VARIABLE, token_for
from .app import create_app
from .context import open_service
from .limits import Limits


def default_data_folder() -> Path:
    shared = os.environ.get("XDG_DATA_HOME") or Path.home() / ".local" / "share"
    return Path(shared) / "rc-fenicsx"


def serve(
    *, host: str, port: int, data: Path, workers: int, limits: Limits, plugins: Sequence[Path] = ()
) -> None:
    """Answer requests until SIGINT, SIGTERM or SIGHUP."""
    with (
        _listen(host, port) as listener,
        open_service(data, limits, workers=workers, plugins=plugins) as service,
    ):
        token = token_for(host, data)
        config = uvicorn.Config(
            create_app(service, token=token),
            log_level="warning",
            lifespan="off",
            ws="none",
            proxy_headers=False,
            server_header=False,
            timeout_graceful_shutdown=3,
        )
        server = uvicorn.Server(config)
        # Uvicorn raises a signal again once it has stopped, which would skip the clean-up here.
        for number in (signal.SIGINT, signal.SIGTERM, signal.SIGHUP):
            if signal.getsignal(number) is not signal.SIG_IGN:  # as under nohup
                signal.signal(number, lambda *_: setattr(server, "should_exit", True))
        # A plugin may have loaded PETSc, which takes a client that hangs up for a crash.
        signal.signal(signal.SIGPIPE, signal.SIG_IGN)
        _announce(host, listener.getsockname()[1], data, token)
        server.run([listener])


def _listen(host: str, port: int) -> socket.socket:
    # "localhost" is trusted as loopback, so no resolver gets to say otherwise.
    address = "127.0.0.1" if host.lower() == "localhost" else host
    # asyncio turns Nagle's 40 ms delay off only on sockets that name their protocol.
    family = socket.AF_INET6 if ":" in host else socket.AF_INET
    listener = socket.socket(family, socket.SOCK_STREAM, socket.IPPROTO_TCP)
    try:
        listener.setsockopt(socket.SOL_SOCKET, socket.SO_REUSEADDR, 1)
        listener.bind((address, port))
        listener.listen()
    except (OSError, TypeError) as error:
        listener.close()
        why = getattr(error, "strerror", None) or error
        raise SetupError(
            f"Cannot listen on {host} port {port}: {why}. Choose another --host or --port."
        ) from None
    return listener


def _announce(host: str, port: int, data: Path, token: str | None) -> None:
    name = socket.gethostname() if host in ("", "0.0.0.0", "::") else host
    lines = [
        f"Serving on http://{f'[{name}]' if ':' in name else name}:{port}/",
        f"Jobs are kept in {data}. Press Ctrl-C to stop.",
    ]
    if token:
        where = TOKEN_VARIABLE if os.environ.get(TOKEN_VARIABLE) else data / "token"
        lines.append(f"Every request needs the token in {where}.")
    print(*lines, sep="\n", file=sys.stderr, flush=True)
