"""ACI 318-19's one-way shear against the library mento."""

import pytest
from hypothesis import example, given
from hypothesis import strategies as st
from mento.codes.aci_318_19.equations import shear

from rc_fenicsx.formulas import aci318_19_beam


@pytest.mark.parametrize("kind", ["beam", "column"])
@given(
    d=st.floats(100, 2000),
    fc=st.floats(17, 140),
    rho_l=st.floats(0.002, 0.05),
    rho_v=st.just(0.0) | st.floats(0.0003, 0.03),
    fyv=st.floats(250, 700),
    compression=st.just(0.0) | st.floats(-8, 40),
)
@example(d=440, fc=100, rho_l=0.015, rho_v=0.002, fyv=420, compression=0)
@example(d=440, fc=100, rho_l=0.03, rho_v=0.02, fyv=500, compression=30)  # every limit
def test_aci_one_way_shear(kind, d, fc, rho_l, rho_v, fyv, compression):
    b, h = 400, 1.1 * d
    fyt = shear.max_yield_strength_for_shear(fyv)
    case = {
        "has_min_rebar": rho_v * b >= shear.min_shear_reinforcement_ratio(fc, fyt, b),
        "allow_high_strength": kind == "beam",
    }
    axial = shear.axial_stress_influence(compression * b * h, b * h, fc)
    vc = shear.concrete_shear_stress(fc, 1, rho_l, axial, shear.size_effect_factor(d), **case)
    concrete = min(max(vc, 0), shear.max_concrete_shear_stress(fc, 1, **case)) * b * d
    stirrups = min(
        shear.shear_strength_of_reinforcement(rho_v * b, fyt, d),
        shear.shear_stress_capacity_increment(fc, 1) * b * d,
    )
    ours = aci318_19_beam(
        b=b, d=d, h=h, fc=fc, rho_l=rho_l, rho_v=rho_v, fyv=fyv, N=-compression * b * h, kind=kind
    )
    assert ours.nominal == pytest.approx(concrete + stirrups, rel=1e-9, abs=1e-6)
