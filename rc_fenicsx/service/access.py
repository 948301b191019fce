"""Who may use the service: this machine, or whoever holds the token."""

import ipaddress
import os
import re
import secrets
from pathlib import Path

from ..base.errors import InputError

TOKEN_VARIABLE = "RC_FENICSX_TOKEN"
_TOKEN = re.compile(r"[A-Za-z0-9._~+/=-]{16,512}")


def is_loopback(host: str) -> bool:
    """Whether a name or an address can only mean this machine. No name is looked up."""
    try:
        return ipaddress.ip_address(host).is_loopback
    except ValueError:
        return host.lower() == "localhost"


def token_for(host: str, data: Path) -> str | None:
    """The token that a service on `host` demands: the user's own, or one kept in `data`."""
    if own := os.environ.get(TOKEN_VARIABLE):
        return _checked(own, TOKEN_VARIABLE)
    if is_loopback(host):
        return None
    file = data / "token"
    if not file.exists() or not file.stat().st_size:
        file.touch(mode=0o600)
        file.write_text(secrets.token_urlsafe(32) + "\n")
    return _checked(file.read_text(errors="replace").strip(), str(file))


def _checked(token: str, source: str) -> str:
    if not _TOKEN.fullmatch(token):
        raise InputError(
            f"{source}: expected a token of 16 to 512 letters, digits and the signs . _ ~ + / = -"
        )
    return token
