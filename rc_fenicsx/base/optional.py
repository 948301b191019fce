"""Libraries that only a notebook needs, loaded when they are asked for."""

import importlib
from typing import Any

from .errors import SetupError


def optional(module: str, *, needed_for: str) -> Any:
    try:
        return importlib.import_module(module)
    except ImportError as error:
        package = module.partition(".")[0]
        message = f"{needed_for} needs {package} ({error}): pip install {package}"
        raise SetupError(message) from error
