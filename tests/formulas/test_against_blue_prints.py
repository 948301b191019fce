"""Eurocode 2's punching against the library blue-prints, nominal and design."""

from math import pi

import pytest
from blueprints.codes.eurocode.en_1992_1_1_2004.chapter_6_ultimate_limit_state import (
    formula_6_3n,
    formula_6_6n,
    formula_6_47,
    formula_6_47_subs,
)
from hypothesis import example, given
from hypothesis import strategies as st

from rc_fenicsx import check, parse_member

ratios = st.floats(0.001, 0.04)


@pytest.mark.parametrize(("value", "gamma_c"), [("nominal", 1), ("design", 1.5)])
@given(st.floats(80, 600), st.floats(12, 90), ratios, ratios, st.floats(0.5, 5), st.booleans())
@example(150, 80, 0.001, 0.001, 3, False)  # the least stress
@example(300, 20, 0.03, 0.02, 0.5, True)  # crushing at the column's face
def test_ec2_punching(value, gamma_c, d, fc, rho_x, rho_y, column_over_depth, circle):
    c1 = column_over_depth * d
    k = formula_6_47_subs.SubForm6Dot47FactorK(d)
    stress = formula_6_47.Form6Dot47PunchingShearResistance(
        c_rd_c=0.18 / gamma_c,
        k=k,
        rho_l=formula_6_47_subs.SubForm6Dot47FactorRhoL(rho_x, rho_y),
        f_ck=fc,
        k_1=0.1,
        sigma_cp=0,
        v_min=formula_6_3n.Form6Dot3nShearCapacityWithoutRebar(k, fc),
    )
    at_the_face = 0.4 * formula_6_6n.Form6Dot6nStrengthReductionFactor(fc) * fc / gamma_c
    face = pi * c1 if circle else 4 * c1
    expected = min(stress * (face + 4 * pi * d), at_the_face * face) * d

    keys = {"type": "slab", "d": d, "h": 1.2 * d, "span": 20 * d, "fc": fc, "fy": 500, "c1": c1}
    keys |= {"rho_x": rho_x, "rho_y": rho_y, "column": "circle" if circle else "rectangle"}
    keys["support"] = "four_edges"
    ours = check(parse_member(keys)).entries["ec2_2004_punching"]
    assert 1000 * getattr(ours, value) == pytest.approx(expected, rel=1e-9)
