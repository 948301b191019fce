"""Commands with their options, and routes with their parameters, as flat sets of words."""

import tempfile
from pathlib import Path

import typer.main

from rc_fenicsx.cli import app
from rc_fenicsx.service.app import create_app
from rc_fenicsx.service.context import open_service
from rc_fenicsx.service.limits import Limits


def commands():
    """A required argument or option ends in `!`."""
    return {
        name: sorted(word + "!" * each.required for each in command.params for word in each.opts)
        for name, command in typer.main.get_command(app).commands.items()
    }


def routes():
    """The parameters and form fields of each route, and `>key` for each key of its answer."""
    with (
        tempfile.TemporaryDirectory() as folder,
        open_service(Path(folder), Limits(), workers=0, plugins=()) as service,
    ):
        document = create_app(service, token=None).openapi()

    def schemas(part):
        for content in part.get("content", {}).values():
            name = content.get("schema", {}).get("$ref", "").rpartition("/")[2]
            yield document["components"]["schemas"].get(name, {})

    def words(route):
        yield from (each["name"] + "!" * each["required"] for each in route.get("parameters", ()))
        for body in schemas(route.get("requestBody", {})):
            required = body.get("required", ())
            yield from (key + "!" * (key in required) for key in body.get("properties", ()))
        for status, answer in route["responses"].items():
            for body in schemas(answer) if status.startswith("2") else ():
                yield from (f">{key}" for key in body.get("properties", ()))

    return {
        f"{method.upper()} {path}": sorted(words(route))
        for path, methods in document["paths"].items()
        for method, route in methods.items()
    }
