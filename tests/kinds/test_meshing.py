"""`check` accepts and refuses the members that `analyse` does."""

import importlib
import subprocess
import sys
from unittest import mock

import pytest
from hypothesis import given, reject, settings
from hypothesis import strategies as st

import rc_fenicsx as rc
from rc_fenicsx.kinds.meshing import mesh_refusals
from rc_fenicsx.kinds.registry import kind_of
from rc_fenicsx.models.rules import PRESET_RULES
from rc_fenicsx.schema.model_key import any_model_name

MATERIALS = {"fc": 30, "fy": 500}
BEAM = {"type": "beam", "b": 200, "h": 300, "d": 260, "a": 800, "rho_l": 0.015} | MATERIALS
SLAB = {"type": "slab", "h": 150, "d": 120, "rho_l": 0.01, "column": "rectangle", "c1": 200}
SLAB |= {"support": "four_edges", "span": 1600} | MATERIALS
COLUMN = {"type": "column", "b": 400, "h": 400, "d": 360, "length": 1200, "rho_l": 0.01} | MATERIALS
BOX = {"type": "hollow_column", "b": 600, "h": 600, "t": 100, "length": 3000, "bar_area": 500}
BOX |= {"cover": 50, "angle": 0} | MATERIALS


@pytest.mark.parametrize(
    ("keys", "key"),
    [
        (BEAM | {"delta_theta": 10}, "delta_theta"),
        (BEAM | {"delta_theta": 10, "model": "kai", "crack_model": "fixed"}, "delta_theta"),
        (SLAB | {"shear_retention": 0.1}, "shear_retention"),
        (BOX | {"shear_retention": 0.1, "method": "solid"}, "shear_retention"),
        (BEAM | {"mesh_size": 1}, "mesh_size"),
        (BEAM | {"h": 30, "d": 26, "a": 400_000}, "mesh_size"),
        (SLAB | {"mesh_size": 3}, "mesh_size"),
        (COLUMN | {"mesh_size": 5, "model": "kai"}, "mesh_size"),
        (BEAM | {"d": 299.99999, "method": "solid"}, "d"),
        (COLUMN | {"cutoff_height": 1199.99999}, "cutoff_height"),
        (SLAB | {"c1": 1599.99999}, "c1"),
        (BEAM | {"layers": [{"depth": 299.99999, "area": 100, "fy": 500}]}, "layers"),
        (SLAB | {"c2": 1599.99999}, "c2"),
        (BOX | {"cover": 99.99999, "method": "solid"}, "cover"),
        (BOX | {"t": 299.99999, "method": "solid"}, "t"),
        (BOX | {"mesh_size": 5}, "mesh_size"),
        (BOX | {"mesh_size": 5, "method": "solid"}, "mesh_size"),
    ],
)
def test_both_refuse_with_one_message(keys, key):
    errors = []
    for call in (rc.check, rc.analyse):
        with pytest.raises(rc.InputError) as caught:
            call(rc.parse_member(keys))
        errors.append((caught.value.key, str(caught.value)))
    assert errors[0] == errors[1] and errors[0][0] == key


def test_a_stored_member_is_shown_whatever_an_analysis_would_say():
    with any_model_name():
        stored = rc.parse_member(BEAM | {"mesh_size": 1})
    assert stored == rc.parse_member(BEAM | {"mesh_size": 1})
    assert rc.check(stored).to_dict() == rc.check(rc.parse_member(BEAM)).to_dict()


@st.composite
def members(draw):
    keys = dict(draw(st.sampled_from([BEAM, SLAB, COLUMN, BOX | {"method": "solid"}])))
    for key in sorted(keys.keys() & {"b", "a", "c1", "span", "length", "t"}):
        keys[key] *= draw(st.floats(0.3, 3))
    keys |= {"model": draw(st.sampled_from(list(PRESET_RULES)))}
    keys |= {"mesh_size": draw(st.none() | st.floats(40, 2000))}
    if keys["type"] == "slab":
        keys["column"] = draw(st.sampled_from(["rectangle", "circle"]))
        keys["support"] = draw(st.sampled_from(["two_edges", "four_edges", "circle"]))
    try:
        return rc.parse_member(keys)
    except rc.InputError:
        reject()


@settings(max_examples=40, derandomize=True, deadline=None)
@given(members())
def test_a_mesh_is_refused_by_the_count_that_gmsh_would_reach(member):
    rules = PRESET_RULES[member.model]
    mesh = importlib.import_module(f"rc_fenicsx.kinds.{member.type}.mesh").mesh
    cells, require_analysable = len(mesh(member, rules).cells), kind_of(member).require_analysable
    with mock.patch("rc_fenicsx.geometry.blocks.rehearse") as count_closely:
        require_analysable(member, rules, max_cells=cells - 1)
    count_closely.assert_called_once()  # so the quick bound is no less than the true count
    require_analysable(member, rules, max_cells=2 * cells)
    with pytest.raises(rc.InputError, match="choose a larger mesh size"), mesh_refusals():
        require_analysable(member, rules, max_cells=cells // 2)


def test_refusing_a_mesh_loads_neither_fenicsx_nor_gmsh():
    script = f"""
import sys
sys.modules.update(dict.fromkeys(["dolfinx", "ufl", "gmsh"]))
import rc_fenicsx as rc
rc.check(rc.parse_member({BEAM | {"mesh_size": 1.5}}))
rc.check(rc.parse_member({BEAM | {"mesh_size": 1.1}}))
"""
    run = subprocess.run([sys.executable, "-c", script], capture_output=True, text=True)
    assert "InputError: cells of 1.1 mm" in run.stderr
