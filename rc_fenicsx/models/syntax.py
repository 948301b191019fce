"""What a function or class says, without its comments, docstrings, annotations and layout."""

import ast
import functools
import linecache
import sys
from collections.abc import Iterator
from types import FunctionType
from typing import Any

_SCOPES = (ast.FunctionDef, ast.Lambda, ast.ListComp, ast.SetComp, ast.DictComp, ast.GeneratorExp)
_UNSAID = ("annotation", "returns", "type_comment", "type_params", "ctx", "kind")

type Definition = ast.FunctionDef | ast.Lambda | ast.ClassDef


def definitions(defined: FunctionType | type) -> list[Definition]:
    """There is none without a source file, and several only where the file leaves it open."""
    if isinstance(defined, type):
        file = getattr(sys.modules.get(defined.__module__), "__file__", None) or ""
        nodes = _definitions_in(_source(file))
        return [n for n in nodes if isinstance(n, ast.ClassDef) and n.name == defined.__name__]
    code = defined.__code__
    found = [
        node
        for node in _definitions_in(_source(code.co_filename))
        if getattr(node, "name", "<lambda>") == code.co_name
        and min(n.lineno for n in (node, *getattr(node, "decorator_list", ())))
        == code.co_firstlineno
    ]
    # Of the lambdas on one line, it is the innermost whose body spans its instructions.
    ends = [(line, end) for _, line, _, end in code.co_positions() if line and end]
    spanning = (n for n in reversed(found) if isinstance(n, ast.Lambda) and _spans(n.body, ends))
    return [innermost] if (innermost := next(spanning, None)) else found


def _spans(body: ast.expr, ends: list[tuple[int, int]]) -> bool:
    start, stop = (body.lineno, body.col_offset), (body.end_lineno or 0, body.end_col_offset or 0)
    return bool(ends) and all(start <= end <= stop for end in ends)


def _source(file: str) -> str:
    linecache.checkcache(file)
    return "".join(linecache.getlines(file))


@functools.lru_cache(maxsize=64)
def _definitions_in(source: str) -> list[Definition]:
    kinds = ast.FunctionDef | ast.Lambda | ast.ClassDef
    return [node for node in ast.walk(ast.parse(source)) if isinstance(node, kinds)]


def spelt(node: Any) -> str:
    """Unlike `ast.dump`, the same in every version of Python."""
    if isinstance(node, list):
        return f"[{','.join(map(spelt, node))}]"
    if isinstance(node, ast.Constant):
        return ascii(node.value)
    if not isinstance(node, ast.AST):
        return ascii(node)
    return f"{type(node).__name__}({','.join(f'{k}={spelt(x)}' for k, x in _parts(node))})"


def outer_names(node: Any, bound: frozenset[str] = frozenset()) -> Iterator[tuple[str, ...]]:
    """The dotted names that it takes from outside itself, in their order."""
    if isinstance(node, list):
        for each in node:
            yield from outer_names(each, bound)
    elif name := _dotted(node):
        if name[0] not in bound:
            yield name
    elif isinstance(node, ast.AST):
        if isinstance(node, _SCOPES):
            bound |= set(_assigned(node))
        for _, part in _parts(node):
            yield from outer_names(part, bound)


def _parts(node: ast.AST) -> Iterator[tuple[str, Any]]:
    if isinstance(node, ast.Raise):  # the wording of an error decides no result
        return
    for key, part in sorted(ast.iter_fields(node)):
        if isinstance(part, list):
            part = [each for each in part if not _is_idle(each)]
        if isinstance(node, ast.JoinedStr):  # some versions of Python pad it with empty pieces
            part = [piece for piece in part if getattr(piece, "value", None) != ""]
        if key not in _UNSAID and part not in (None, []):
            yield key, part


def _is_idle(node: Any) -> bool:
    docstring = isinstance(node, ast.Expr) and isinstance(node.value, ast.Constant)
    return docstring or isinstance(node, ast.Pass)


def _dotted(node: Any) -> tuple[str, ...]:
    if isinstance(node, ast.Attribute) and (start := _dotted(node.value)):
        return (*start, node.attr)
    return (node.id,) if isinstance(node, ast.Name) and isinstance(node.ctx, ast.Load) else ()


def _assigned(node: ast.AST) -> Iterator[str]:
    for child in ast.iter_child_nodes(node):
        if isinstance(child, ast.arg):
            yield child.arg
        elif isinstance(child, ast.Name) and isinstance(child.ctx, ast.Store):
            yield child.id
        elif isinstance(child, ast.FunctionDef):
            yield child.name
        elif not isinstance(child, _SCOPES):
            yield from _assigned(child)
