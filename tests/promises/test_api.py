"""Whatever has been public keeps working. See public_api.py."""

import json
import re
import runpy
from pathlib import Path

import pytest

from rc_fenicsx.verification.catalogue import NAMES

TOOL = runpy.run_path(str(Path(__file__).with_name("public_api.py")))
PINNED = json.loads(TOOL["PINNED"].read_text("utf-8"))
accepts = TOOL["accepts"]


@pytest.fixture(scope="module")
def api():
    return TOOL["current"]()


def released(name):
    return json.loads((Path(__file__).with_name("released") / name).read_text("utf-8"))


@pytest.mark.parametrize("pinned", [PINNED, released("api.json")], ids=["pinned", "released"])
def test_no_name_is_lost_and_no_call_is_broken(api, pinned):
    assert sorted(pinned.keys() - api.keys()) == []
    assert {name: api[name] for name, old in pinned.items() if not accepts(api[name], old)} == {}


def test_no_command_option_route_or_study_is_lost_and_nothing_more_is_required():
    tool = runpy.run_path(str(Path(__file__).with_name("interface.py")))
    now = tool["commands"]() | tool["routes"]() | {"studies": NAMES}
    for name, then in released("interface.json").items():
        assert {word.rstrip("!") for word in then} <= {word.rstrip("!") for word in now[name]}, name
        assert {word for word in now[name] if word.endswith("!")} <= set(then), name


def test_every_exported_name_is_pinned_and_in_the_manual(api):
    manual = (Path(__file__).parents[2] / "docs" / "api.md").read_text("utf-8")
    modules = {f"rc_fenicsx{name}" for name in TOOL["MODULES"]}
    exported = [name for name in api if name.rpartition(".")[0] in modules]
    assert [name for name in exported if name not in PINNED] == [], (
        "run tests/promises/public_api.py"
    )
    words = set(re.findall(r"\w+", manual))
    assert [name for name in exported if name.rpartition(".")[2] not in words] == []


@pytest.mark.parametrize(
    ("now", "compatible"),
    [
        ("a b= *c=", True),
        ("a= b= d= c= *e=", True),
        ("b= a *c=", False),
        ("a *b= *c=", False),
        ("a b *c=", False),
        ("a b=", False),
        ("a b= *c= *d", False),
    ],
)
def test_only_additions_that_old_calls_can_ignore_are_compatible(now, compatible):
    assert accepts(now, "a b= *c=") == compatible
