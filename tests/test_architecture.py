"""The layout of docs/architecture.md."""

import ast
import re
from collections import Counter
from pathlib import Path

import pytest

from rc_fenicsx.kinds.registry import all_kinds

ROOT = Path(__file__).parents[1]
PACKAGE = ROOT / "rc_fenicsx"
ORDER = re.findall(r"^\| `(\w+)/` ", (ROOT / "docs" / "architecture.md").read_text("utf-8"), re.M)
ON_THEIR_OWN = ("base", "formulas", "geometry", "laws")
# The file and the function: a result prints and saves itself.
SHOWING = ("save", "plot", "__str__", "_repr_html_")
MAY_LOOK_DOWN = {(file, name) for file in ("result", "check") for name in SHOWING}


def modules(folder):
    return sorted((PACKAGE / folder).resolve().rglob("*.py"))


def imports(node, package, function=None):
    """Each folder of the project that is imported under `node`, with the enclosing function."""
    if isinstance(node, ast.Import | ast.ImportFrom):
        start = list(package[: len(package) + 1 - node.level]) if getattr(node, "level", 0) else []
        for alias in node.names:
            path = [
                *start,
                *filter(None, f"{getattr(node, 'module', '') or ''}.{alias.name}".split(".")),
            ]
            if path[0] == "rc_fenicsx":
                yield path[1], function
    for child in ast.iter_child_nodes(node):
        yield from imports(
            child, package, node.name if isinstance(node, ast.FunctionDef) else function
        )


def against_the_order(folder, name, source, depth=0):
    allowed = [folder] if folder in ON_THEIR_OWN else ORDER[: ORDER.index(folder) + 1]
    found = imports(ast.parse(source), ("rc_fenicsx", folder, *["inner"] * depth))
    return [to for to, at in found if to not in allowed and (name, at) not in MAY_LOOK_DOWN]


def test_the_manual_lists_every_folder_once():
    folders = [file.parent.name for file in PACKAGE.glob("*/__init__.py")]
    assert sorted(ORDER) == sorted(folders)


@pytest.mark.parametrize(
    "source",
    [
        "from ..cli import main",
        "from .. import cli",
        "import rc_fenicsx.cli",
        "def f():\n from ..cli import x",
    ],
)
def test_an_import_from_below_is_noticed(source):
    assert against_the_order("solver", "any", source) == ["cli"]


@pytest.mark.parametrize("folder", ORDER)
def test_a_folder_imports_only_from_those_above_it(folder):
    for file in modules(folder):
        depth = len(file.relative_to((PACKAGE / folder).resolve()).parts) - 1
        assert against_the_order(folder, file.stem, file.read_text("utf-8"), depth) == [], file


def test_no_folder_is_a_heap_of_prefixed_names():
    """A preset's earlier version has the name that users give it, such as `recommended_v1`."""
    names = Counter(
        (file.parent, file.stem.partition("_")[0])
        for folder in ORDER
        for file in modules(folder)
        if file.stem != "__init__" and not re.search(r"_v\d+$", file.stem)
    )
    assert [key for key, count in names.items() if count > 1] == []


def test_nothing_outside_kinds_asks_which_kind_a_member_is():
    """The formulas say which kinds they are for, and the verification has specimens of each."""
    names = {*all_kinds(), *(kind.member.__name__ for kind in all_kinds().values())}
    for folder in set(ORDER) - {"kinds", "formulas", "verification"}:
        for file in modules(folder):
            for node in ast.walk(ast.parse(file.read_text("utf-8"))):
                asks = isinstance(node, ast.Compare | ast.MatchClass | ast.MatchValue) or (
                    isinstance(node, ast.Call) and getattr(node.func, "id", "") == "isinstance"
                )
                if asks:
                    named = {
                        getattr(x, "id", "") for x in ast.walk(node) if isinstance(x, ast.Name)
                    }
                    words = {x.value for x in ast.walk(node) if isinstance(x, ast.Constant)}
                    # A slab has a key `column`, and a table has columns.
                    found = (named - set(all_kinds()) | words - {"column"}) & names
                    assert not found, f"{file}:{node.lineno}"
