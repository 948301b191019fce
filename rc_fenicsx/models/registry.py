"""Models by name: ours, those of installed packages, and those in a user's file."""

import functools
import importlib.metadata
import importlib.util
import sys
from os import PathLike
from pathlib import Path

from ..base.errors import InputError, SetupError
from ..base.runtime import offer_dolfinx
from .model import Model
from .rules import PRESET_RULES, Rules

ENTRY_POINT_GROUP = "rc_fenicsx.models"
_PRESETS = {  # name: module
    "recommended": "recommended",
    "recommended_v1": "recommended_v1",
    "yamaya": "papers",
    "kai": "papers",
}
_registered: dict[str, Model] = {}


@functools.cache
def _entry_points() -> dict[str, importlib.metadata.EntryPoint]:
    return {point.name: point for point in importlib.metadata.entry_points(group=ENTRY_POINT_GROUP)}


def model_names() -> list[str]:
    """Every value that a member's `model` may have."""
    return list(dict.fromkeys([*_PRESETS, *_registered, *_entry_points()]))


def register_model(name: str, model: Model) -> None:
    """Make `model = name` valid in members. A preset's name cannot be taken."""
    if name in _PRESETS:
        raise InputError(f"The model name {name!r} belongs to a preset; choose another.")
    if not isinstance(model, Model):
        raise InputError(f"The model {name!r} is a {type(model).__name__}; expected a Model.")
    if type(model.version) not in (int, str) or model.version == "":
        why = f"has version = {model.version!r}; expected a whole number or text."
        raise InputError(f"The model {name!r} {why}")
    _registered[name] = model


def known_rules(name: str) -> Rules | None:
    """Without loading FEniCSx; None for an installed package's model that is not loaded yet."""
    return PRESET_RULES.get(name) or _registered.get(name)


def earlier_preset(name: str, version: int | str | None) -> str | None:
    """The preset that keeps this version of a model, if the name now means a later one."""
    kept = f"{name}_v{version}"
    return kept if kept in _PRESETS else None


def get_model(name: str) -> Model:
    """The model of that name. This loads FEniCSx."""
    if name not in _PRESETS and name not in model_names():  # the latter searches every package
        raise InputError(f"model = {name!r}: expected {', '.join(model_names())}.", key="model")
    offer_dolfinx()
    if name in _PRESETS:
        module = importlib.import_module(f".{_PRESETS[name]}", __package__)
        return getattr(module, name.upper())
    if name not in _registered:
        point = _entry_points()[name]
        try:
            model = point.load()
        except Exception as error:
            raise SetupError(
                f"The model {name!r} ({point.value}) failed to load: {error}"
            ) from error
        register_model(name, model)
    return _registered[name]


def load_plugin(path: str | PathLike[str]) -> None:
    """Run a user's Python file, once, so that it can register models, formulas and kinds."""
    file = Path(path).resolve()
    name = f"rc_fenicsx_plugin_{file.as_posix().encode().hex()}"
    if name in sys.modules:
        return
    spec = importlib.util.spec_from_file_location(name, file)
    if spec is None or spec.loader is None or not file.is_file():
        raise InputError(f"{path}: the plugin must be an existing Python file (.py).")
    sys.modules[name] = module = importlib.util.module_from_spec(spec)
    try:
        spec.loader.exec_module(module)
    except Exception as error:
        del sys.modules[name]
        if isinstance(error, SetupError):
            raise
        raise InputError(f"{path}: the plugin failed: {type(error).__name__}: {error}") from error
