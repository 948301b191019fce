"""Columns near their squash load."""

import pytest

import rc_fenicsx as rc
from rc_fenicsx.members import Column, HollowColumn

MATERIALS = {"fc": 35, "fy": 400}
WEAKER = MATERIALS | {"model": "recommended_v1"}  # its laws get 79 % of this fc
BOX = {"b": 500, "h": 500, "t": 80, "length": 2500, "bar_area": 400, "cover": 40, "angle": 0}
SOLID = {"b": 300, "h": 300, "d": 260, "length": 1500, "rho_l": 0.01, "rho_v": 0.005, "fyv": 400}


def weakened(result):
    return any("effective fc" in warning for warning in result.warnings)


@pytest.mark.parametrize(
    "member",
    [HollowColumn(**BOX, **WEAKER, N=-3300), Column(**SOLID, **WEAKER, N=-2300)],
    ids=["hollow", "solid"],
)
def test_a_crushed_section_is_named_so_and_the_effective_strength_is_warned_of(member):
    result = rc.analyse(member)
    assert result.failure_mode == "flexural_crushing" and weakened(result)


def test_the_whole_strength_comes_near_the_stress_block():
    result = rc.analyse(HollowColumn(**BOX, **MATERIALS, N=-3300, model="yamaya"))
    assert result.V_fe == pytest.approx(result.to_dict()["V_flexure"], rel=0.2)
    assert not weakened(result)


def test_a_force_beyond_the_effective_squash_load_is_explained():
    result = rc.analyse(HollowColumn(**BOX, **WEAKER, N=-4800))
    assert result.V_fe is None and weakened(result)


def test_a_light_compression_leaves_the_bars_to_govern():
    result = rc.analyse(HollowColumn(**BOX, **MATERIALS, N=-300))
    assert result.failure_mode == "flexure" and not weakened(result)
