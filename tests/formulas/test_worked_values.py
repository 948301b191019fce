"""Each formula against a value from a paper, a published example or a calculation by hand."""

import subprocess
import sys
from math import pi

import pytest

from rc_fenicsx import check, parse_member
from rc_fenicsx import formulas as f
from rc_fenicsx.formulas import Bars

BEAM = {"b": 300, "d": 500, "a": 1500, "fc": 30, "rho_l": 0.01}
DEEP = BEAM | {"a": 500}
STIRRUPS = {"rho_v": 0.003, "fyv": 400}
SLAB = {"d": 200, "fc": 30, "rho_l": 0.01, "c1": 400}
ACI_SLAB = {"d": 200, "fc": 30, "c1": 400}
STUB = {"b": 300, "d": 300, "a": 150, "fc": 60, "rho_l": 0.03}
STRONG = {"b": 500, "d": 440, "fc": 100, "rho_l": 0.015, "rho_v": 0.002, "fyv": 420}
THIN_COLUMN = {"d": 300, "fc": 20, "rho_l": 0.015, "c1": 200, "column": "circle"}
SATO = {"b": 150, "a": 380, "r": 75, "fc": 35, "bars": [Bars(270, 1013, 400), Bars(150, 1013, 400)]}


def kilonewtons(expected):
    return pytest.approx(1000 * expected, rel=0.002)


@pytest.mark.parametrize(
    ("formula", "inputs", "expected"),
    [
        (f.niwa_slender, BEAM, 134.9),
        (f.niwa_slender, BEAM | STIRRUPS, 134.9 + 1.2 * 150 / 1.15),
        (f.niwa_deep, DEEP | {"r": 100}, 588.7),
        (f.sato_deep, SATO | STIRRUPS, 242.1),
        (f.jsce2002_beam, BEAM, 110.9),
        (f.jsce2002_beam, BEAM | STIRRUPS, 110.9 + 1.2 * 150 / 1.15),
        (f.jsce2007_deep, DEEP, 464.1),
        # βw = 4.2 × 0.6694 × 0.25 / 5.477 = 0.1283 beside βd = 1.1892
        (f.jsce2007_deep, DEEP | STIRRUPS, 464.1 * 1.3175 / 1.1892),
        (f.jsce2007_deep, DEEP | {"rho_v": 0.0019, "fyv": 400}, 464.1),
        (f.jsce2007_deep, STUB, 7.8 * 90),
        (f.jsce2007_deep, STUB | {"fc": 25}, 1.25 * 5 * 90),
        (f.mc90_beam, BEAM, 114.1),
        (f.aci318_19_beam, BEAM, 95.4),
        (f.aci318_19_beam, BEAM | {"b": 1000, "d": 150}, 116.8),
        (f.aci318_19_beam, BEAM | {"d": 1000, "a": 3000, "fc": 100}, 223.9),
        (f.aci318_19_beam, BEAM | STIRRUPS, (0.17 * 5.477 + 1.2) * 150),
        (f.aci318_19_beam, BEAM | {"rho_v": 0.003, "fyv": 600}, (0.17 * 5.477 + 1.26) * 150),
        (f.aci318_19_beam, BEAM | {"rho_v": 0.03, "fyv": 400}, (0.17 + 0.66) * 5.477 * 150),
        (f.aci318_19_beam, BEAM | {"h": 550, "N": -495e3}, 95.4 + 0.5 * 150),
        (f.kai, SLAB, 989.0),
        (f.kakuta, SLAB | {"fy": 500}, 991.0),
        (f.maeda_matsui, SLAB | {"h": 240}, 1073),
        (f.jsce2002_punching, SLAB, 973.4),
        (f.mc90_punching, SLAB, 920.2),
        (f.mc90_punching, SLAB | {"fc": 80}, 920.2 * (50 / 30) ** (1 / 3)),
        (f.ec2_2004_punching, SLAB, 920.2),
        (f.aci318_19_punching, ACI_SLAB, 867.6),
        (f.aci318_19_punching, ACI_SLAB | {"c1": 800, "c2": 200}, 0.255 * 5.477 * 2800 * 0.2),
        (f.aci318_19_punching, ACI_SLAB | {"c1": 1800}, 0.249 * 5.477 * 8000 * 0.2),
        (f.csct, SLAB | {"fy": 500, "span": 3000}, 827.1),
    ],
    ids=lambda value: getattr(value, "id", ""),
)
def test_nominal_values(formula, inputs, expected):
    assert formula(**inputs).nominal == kilonewtons(expected)


@pytest.mark.parametrize(
    ("formula", "inputs", "expected"),
    [
        (
            f.jsce2002_beam,
            {"b": 1000, "d": 504.5, "a": 1500, "fc": 24, "rho_l": 1435 / 504500},
            160.07,
        ),
        (f.jsce2002_beam, BEAM | STIRRUPS, 110.9 / 1.3 ** (4 / 3) + 1.2 * 150 / 1.15 / 1.1),
        (f.jsce2007_deep, DEEP, 464.1 / 1.3**0.5 / 1.2),
        (f.jsce2007_deep, STUB, 585.0),  # as the program WebDan
        (f.aci318_19_beam, STRONG, 419.1),
        (f.aci318_19_beam, STRONG | {"kind": "column"}, 371.4),
        (f.mc90_punching, THIN_COLUMN, 693.7),
        (f.ec2_2004_beam, BEAM, 91.30),
        (f.ec2_2004_beam, BEAM | {"h": 550, "N": 1e6}, 0),
        (f.aci318_19_beam, BEAM, 0.75 * 95.4),
        (f.jsce2002_punching, SLAB, 973.4 / 1.3**1.5),
        (f.mc90_punching, SLAB, 920.2 * 0.12 / 0.18),
        (f.ec2_2004_punching, SLAB, 920.2 / 1.5),
        (f.aci318_19_punching, ACI_SLAB, 0.75 * 867.6),
    ],
    ids=lambda value: getattr(value, "id", ""),
)
def test_design_values(formula, inputs, expected):
    assert formula(**inputs).design == kilonewtons(expected)


def test_a_check_tells_aci_whether_the_member_is_a_beam_or_a_column():
    keys = STRONG | {"h": 500, "fy": 420}
    beam, column = (
        check(parse_member(keys | own)).entries["aci318_19_beam"].design
        for own in ({"type": "beam", "a": 1500}, {"type": "column", "length": 1500})
    )
    assert (beam, column) == pytest.approx((419.1, 371.4), abs=0.05)


def test_niwas_deep_formula_gives_the_stress_that_yamaya_quotes_for_beam_2():
    capacity = f.niwa_deep(b=200, d=260, a=500, r=80, fc=23.0, rho_l=0.0371)
    assert capacity.values["v"] == pytest.approx(2.49, abs=0.005)


def test_ec2_punching_stresses_match_the_example_of_eurocodeapplied_com():
    """C30, d 345 and 754 mm²/m, as quoted in the verification suite of the program XC."""
    capacity = f.ec2_2004_punching(d=345, fc=30, rho_l=0.754 / 345, c1=400)
    design = {line.symbol: line.value for line in capacity.working(design=True)}
    assert design["vc"] == pytest.approx(0.448, abs=5e-4)
    assert design["VRmax"] / (1600 * 345) == pytest.approx(4.224, abs=5e-4)


def test_kais_formula_is_the_papers_in_kgf_and_cm():
    kgf = 9.80665
    stress = 0.16 * 5**0.42 * (30 / kgf * 100) ** 0.64
    assert f.kai(**SLAB).nominal == pytest.approx(stress * (160 + 80 * pi) * 20 * kgf)


def test_tamuras_formula_is_the_papers_in_kgf_and_cm():
    kgf = 9.80665
    stress = 0.9 * 2**0.25 * (0.75 + 1.4 / 3) * (30 / kgf * 100) ** (1 / 3)
    assert f.tamura(**BEAM).nominal == pytest.approx(stress * 30 * 50 * kgf, rel=0.002)
    assert f.tamura(**BEAM | {"a": 1000}).values["βa"] == pytest.approx(2.55)


@pytest.mark.parametrize(
    ("rho_l", "ratio", "printed"),
    [
        (0.03, -0.09, 0.91),
        (0.03, -0.18, 0.82),
        (0.015, -0.09, 0.91),
        (0.015, -0.18, 0.82),
        (0.0075, -0.09, 0.84),
        (0.0075, -0.18, 0.68),
    ],
)
def test_tamuras_table_of_the_tension_factor(rho_l, ratio, printed):
    column = {"b": 3000, "d": 2800, "h": 3000, "a": 10_000, "fc": 24, "rho_l": rho_l}
    pulled = f.tamura(**column, N=1e7, Mu=2 * (-1e7 * 3000 / 6) / ratio)
    assert pulled.nominal / f.tamura(**column).nominal == pytest.approx(printed, abs=0.005 + 1e-12)


@pytest.mark.parametrize(("a", "flagged"), [(1400, True), (1600, True), (2000, False)])
def test_tamura_flags_the_jump_at_a_shear_span_of_three_depths(a, flagged):
    capacity = f.tamura(**BEAM | {"a": a}, h=550, N=1e5, Mu=3e8)
    assert ("near 3" in "".join(capacity.out_of_range)) == flagged


@pytest.mark.parametrize(("N", "times"), [(-300e3, 1), (100e3, 2)])
def test_jsces_axial_factor_is_that_of_the_moment_at_failure(N, times):
    V = f.jsce2002_beam(**BEAM, h=550, N=N).nominal
    assert (1 + times * (-N * 550 / 6) / (V * 1500)) * 110.9e3 == pytest.approx(V, rel=0.002)


def test_jsces_design_value_under_tension_takes_the_moment_of_the_design_action():
    capacity = f.jsce2002_beam(**BEAM, h=600, N=30e3, V_Ed=40e3)
    assert capacity.design == pytest.approx((1 - 6e6 / 60e6) * f.jsce2002_beam(**BEAM).design)


def test_satos_stirrups_add_nothing_to_a_very_short_span():
    short = SATO | {"a": 150}
    assert f.sato_deep(**short | STIRRUPS).nominal == f.sato_deep(**short).nominal


def test_satos_stirrup_factor_stops_growing_at_the_end_of_its_range():
    capacity = f.sato_deep(**SATO | STIRRUPS | {"a": 810})
    assert capacity.values["g"] == pytest.approx(1 + 0.2 * 1.26 * 1.2**0.5)


def test_satos_smeared_web_bars_equal_many_layers():
    main, web = Bars(270, 1013, 400), [Bars(i + 0.5, 0.005 * 150, 400) for i in range(270)]
    layered = f.sato_deep(**SATO | {"bars": [main, *web]})
    smeared = f.sato_deep(**SATO | {"bars": [main]}, rho_h=0.005)
    assert smeared.nominal == pytest.approx(layered.nominal, rel=1e-4)


def test_the_box_of_yamamotos_paper_has_its_torsional_capacity():
    assert f.jsce_torsion(b=100, h=150, t=20, fc=35).nominal == pytest.approx(1.2e6, abs=0.05e6)


@pytest.mark.parametrize(
    ("formula", "inputs", "limit"),
    [
        (f.jsce2002_beam, BEAM | {"fc": 60}, "fvcd ≤ 0.72"),
        (f.jsce2002_beam, BEAM | {"rho_v": 0.03, "fyv": 400}, "web crushing"),
        (f.aci318_19_beam, BEAM | {"fc": 100}, "√fc ≤ 8.3"),
        (f.ec2_2004_beam, BEAM | {"rho_l": 0.03}, "p ≤ 2"),
        (f.ec2_2004_beam, BEAM | STIRRUPS, "stirrup yield"),
        (f.ec2_2004_punching, SLAB | {"c1": 100}, "crushing at the column's face"),
        (f.jsce2007_deep, STUB, "web crushing"),
        (f.aci318_19_beam, STRONG | {"kind": "column"}, "√fc ≤ 8.3"),
        (f.mc90_punching, THIN_COLUMN, "crushing at the column's face"),
        (f.mc90_punching, SLAB | {"fc": 60}, "fck ≤ 50"),
        (f.kai, SLAB | {"d": 100}, "α ≤ 0.36"),
        (f.kakuta, SLAB | {"fy": 1000}, "x ≤ 1.04"),
        (f.csct, SLAB | {"fy": 300, "span": 3000, "rho_l": 0.002}, "flexure"),
    ],
)
def test_the_limit_that_governed_is_named(formula, inputs, limit):
    assert limit in formula(**inputs).limits


@pytest.mark.parametrize(
    ("formula", "inside", "change", "reason"),
    [
        (f.niwa_slender, BEAM, {"a": 1000}, "a/d = 2 is below 2.5"),
        (f.niwa_slender, BEAM | STIRRUPS, {"fyv": 1e5}, "web would crush"),
        (f.niwa_deep, DEEP | {"r": 100}, {"a": 1500}, "a/d = 3 is above 2.5"),
        (f.sato_deep, SATO, {"a": 600}, "above 2"),
        (f.jsce2007_deep, DEEP, {"a": 1000}, "not below 2"),
        (f.ec2_2004_beam, BEAM, {"fc": 100}, "fc = 100 is above 90"),
        (f.ec2_2004_beam, BEAM | STIRRUPS, {"fyv": 1200}, "fyv = 1200 is above 600"),
        (f.mc2010_beam, BEAM | STIRRUPS, {"fyv": 1200}, "fyv = 1200 is above 600"),
        (f.mc90_punching, SLAB, {"clearance": 300}, "past a support"),
        (f.csct, SLAB | {"fy": 500, "span": 3000}, {"fy": 1e5}, "cannot yield"),
        (f.mc2010_punching, SLAB | {"fy": 500, "span": 3000}, {"support": "two_edges"}, "round"),
    ],
)
def test_a_member_out_of_range_is_flagged_with_the_reason(formula, inside, change, reason):
    assert formula(**inside).in_range
    assert reason in "".join(formula(**inside | change).out_of_range)


@pytest.mark.parametrize(
    ("formula", "inputs", "message"),
    [
        (f.niwa_slender, BEAM | {"fc": 30e6}, "fc = .*expected MPa"),
        (f.niwa_slender, BEAM | {"d": 0.5}, "d = 0.5; expected mm"),
        (f.niwa_slender, BEAM | {"rho_l": 1.5}, "a fraction"),
        (f.niwa_slender, BEAM | {"fc": float("nan")}, "a finite number"),
        (f.niwa_slender, BEAM | {"fc": "30"}, "a finite number"),
        (f.niwa_slender, BEAM | {"b": -300}, "above zero"),
        (f.niwa_slender, BEAM | {"rho_v": 0.002}, "fyv"),
        (f.mc2010_beam, BEAM | {"rho_l": 0}, "above zero"),
        (f.ec2_2004_beam, BEAM | {"N": 1e5}, "depth h"),
        (f.ec2_2004_beam, BEAM | {"h": 450}, "less than h"),
        (f.aci318_19_beam, BEAM | {"kind": "pier"}, "'beam' or 'column'"),
        (f.sato_deep, SATO | {"bars": []}, "at least one layer"),
        (f.kai, SLAB | {"column": "square"}, "'rectangle' or 'circle'"),
        (f.slab_flexure, SLAB | {"fy": 500, "span": 400}, "less than span"),
        (f.slab_flexure, SLAB | {"fy": 500, "span": 3000, "support": "ring"}, "two_edges"),
        (f.jsce_torsion, {"b": 100, "h": 150, "t": 50, "fc": 35}, "half of b"),
    ],
)
def test_bad_arguments_are_refused_with_the_cause(formula, inputs, message):
    with pytest.raises(ValueError, match=message):
        formula(**inputs)


def test_arguments_go_by_keyword():
    with pytest.raises(TypeError, match="keyword arguments only: b, d, a"):
        f.niwa_slender(300, 500, 1500, 30, 0.01)


def test_a_check_loads_neither_fenicsx_nor_numpy():
    script = (
        "import sys, rc_fenicsx as rc\n"
        "keys = dict(type='beam', b=300, h=550, d=500, a=1500, fc=30, fy=500, rho_l=0.01)\n"
        "print(rc.check(rc.parse_member(keys)))\n"
        "print({'dolfinx', 'ufl', 'mpi4py', 'gmsh', 'numpy'} & set(sys.modules))"
    )
    printed = subprocess.check_output([sys.executable, "-c", script], encoding="utf-8")
    assert "134.9" in printed
    assert printed.endswith("set()\n")
