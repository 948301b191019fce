"""HTML from the templates beside this file. Values are escaped unless they are `Markup`."""

from contextlib import suppress
from functools import cache
from pathlib import Path
from typing import Any

import jinja2
from jinja2.bccache import Bucket
from markupsafe import Markup

from ..base.runtime import cache_folder

__all__ = ["page", "render"]

_TEMPLATES = Path(__file__).with_name("templates")
_SYNTAX: dict[str, Any] = {"autoescape": True, "trim_blocks": True, "lstrip_blocks": True}


class _Compiled(jinja2.FileSystemBytecodeCache):
    """A cache that is damaged or cannot be written only costs time."""

    def get_source_checksum(self, source: str) -> str:
        return super().get_source_checksum(f"{jinja2.__version__} {_SYNTAX} {source}")

    def load_bytecode(self, bucket: Bucket) -> None:
        with suppress(Exception):
            super().load_bytecode(bucket)

    def dump_bytecode(self, bucket: Bucket) -> None:
        with suppress(OSError):
            Path(self.directory).mkdir(parents=True, exist_ok=True)
            super().dump_bytecode(bucket)


@cache
def _environment() -> jinja2.Environment:
    compiled = None
    with suppress(RuntimeError):  # a container's user may have no home
        compiled = _Compiled(str(cache_folder() / "templates"))
    return jinja2.Environment(
        loader=jinja2.FileSystemLoader(_TEMPLATES),
        bytecode_cache=compiled,
        undefined=jinja2.StrictUndefined,
        **_SYNTAX,
    )


def render(template: str, /, **values: Any) -> Markup:
    """Fill in a template."""
    return Markup(_environment().get_template(template).render(values))


def page(title: str, body: Markup) -> str:
    """A whole document with the report's style, which loads nothing else."""
    style = Markup((_TEMPLATES / "report.css").read_text(encoding="utf-8"))
    return str(render("page.html", title=title, style=style, body=body))
