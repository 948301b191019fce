"""A hash of what decides a model's capacities: its fields, and the code and numbers they reach."""

import ast
import contextlib
import dataclasses
import hashlib
import importlib
import inspect
import sys
from collections.abc import Mapping
from functools import partial
from numbers import Real
from types import FunctionType, MethodType, ModuleType
from typing import Any

from .model import Model
from .syntax import Definition, definitions, outer_names, spelt

# Their code differs between machines, so only their names count.
_LIBRARIES = {"basix", "dolfinx", "ffcx", "numpy", "scipy", "ufl", *sys.stdlib_module_names}
_NO_PART_IN_CAPACITIES = (
    *("laws", "settings", "_has_own_continuum"),
    *("from_constants", "constants", "with_constants", "calibrated"),
)
_MISSING = object()


def model_hash(model: Model) -> str:
    """The same on every machine. Comments, layout and code that it never names are left out."""
    kept = vars(model)  # a model is frozen, and its hash takes as long as a beam's analysis
    if "_hash" not in kept:
        kept["_hash"] = hashlib.sha256(_Walk().describe(model).encode()).hexdigest()[:16]
    return str(kept["_hash"])


def _is_library(thing: object) -> bool:
    name = thing.__name__ if isinstance(thing, ModuleType) else getattr(thing, "__module__", None)
    return (name or "builtins").partition(".")[0] in _LIBRARIES


class _Walk:
    def __init__(self) -> None:
        self._seen: dict[int, tuple[int, object]] = {}  # holding an object keeps its id its own

    def describe(self, thing: Any) -> str:
        if thing is None or isinstance(thing, bool | str | bytes):
            return ascii(thing)
        if isinstance(thing, Real):
            return f"{float(thing):.12g}"  # a power's last digits depend on the machine
        if isinstance(thing, tuple | list):
            return f"[{','.join(map(self.describe, thing))}]"
        if isinstance(thing, set | frozenset):
            return self.describe(sorted(thing, key=ascii))
        if isinstance(thing, Mapping):
            return self.describe(list(thing.items()))
        if isinstance(thing, partial):
            return self.describe([thing.func, thing.args, thing.keywords])
        if isinstance(thing, MethodType):
            return self.describe([thing.__self__, thing.__func__])
        if isinstance(thing, ModuleType):
            return "module"
        if not isinstance(thing, type):
            thing = inspect.unwrap(thing)
        if _is_library(thing if isinstance(thing, type | FunctionType) else type(thing)):
            if not isinstance(thing, type) and hasattr(thing, "tolist"):
                return self.describe(thing.tolist())
            return str(getattr(thing, "__name__", "object"))
        if isinstance(thing, type | FunctionType):
            if id(thing) in self._seen:
                return f"#{self._seen[id(thing)][0]}"
            self._seen[id(thing)] = len(self._seen), thing
            return self._class(thing) if isinstance(thing, type) else self._function(thing)
        return self._instance(thing)

    def _instance(self, thing: Any) -> str:
        if id(thing) in self._seen:
            return "itself"
        self._seen[id(thing)] = 0, thing
        if dataclasses.is_dataclass(thing):
            state = {f.name: getattr(thing, f.name) for f in dataclasses.fields(thing) if f.compare}
        else:
            state = getattr(thing, "__dict__", {})
        described = self.describe([type(thing), state])
        del self._seen[id(thing)]
        return described

    def _function(self, function: FunctionType) -> str:
        names = function.__globals__ | _enclosed(function)
        code = [self._code(node, names) for node in definitions(function)]
        return f"{''.join(code)}{self.describe([function.__defaults__, function.__kwdefaults__])}"

    def _class(self, kind: type) -> str:
        names = dict(getattr(sys.modules.get(kind.__module__), "__dict__", {}))
        for part in vars(kind).values():
            if isinstance(part, FunctionType) and part.__code__.co_filename != "<string>":
                names |= _enclosed(inspect.unwrap(part))
        nodes = definitions(kind)
        if kind is Model:
            nodes = [
                part
                for node in nodes
                for part in ast.iter_child_nodes(node)
                if isinstance(part, ast.FunctionDef) and part.name not in _NO_PART_IN_CAPACITIES
            ]
        # A class made in a function may take its numbers from that function's arguments.
        numbers = {k: x for k, x in vars(kind).items() if isinstance(x, Real) and k[0] != "_"}
        bases = [base for base in kind.__bases__ if not _is_library(base)]
        code = "".join(self._code(node, names) for node in nodes)
        return code + self.describe([bases, sorted(numbers.items())])

    def _code(self, node: Definition, names: dict[str, Any]) -> str:
        names = names | _imported(node, names.get("__package__"))
        reached = []
        for first, *rest in dict.fromkeys(outer_names(node)):
            found = names.get(first, _MISSING)
            while rest and isinstance(found, ModuleType) and not _is_library(found):
                found = getattr(found, rest.pop(0), _MISSING)
            if found is not _MISSING and not first.startswith("__"):
                reached.append(found)
        return spelt(node) + self.describe(reached)


def _enclosed(function: FunctionType) -> dict[str, Any]:
    found = {}
    for name, cell in zip(function.__code__.co_freevars, function.__closure__ or (), strict=True):
        with contextlib.suppress(ValueError):  # not assigned yet
            found[name] = cell.cell_contents
    return found


def _imported(node: Definition, package: str | None) -> dict[str, Any]:
    """The names that the imports inside it would bind."""
    names: dict[str, Any] = {"__package__": package}
    for part in ast.walk(node):
        with contextlib.suppress(ImportError, AttributeError):
            if isinstance(part, ast.ImportFrom):
                source = "." * part.level + (part.module or "")
                module = importlib.import_module(source, package)
                for alias in part.names:
                    if not hasattr(module, alias.name):
                        importlib.import_module(f"{module.__name__}.{alias.name}")
                    names[alias.asname or alias.name] = getattr(module, alias.name)
            elif isinstance(part, ast.Import):
                for alias in part.names:
                    importlib.import_module(alias.name)
                    top = alias.name if alias.asname else alias.name.partition(".")[0]
                    names[alias.asname or top] = sys.modules[top]
    return names
