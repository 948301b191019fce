"""Results in a notebook: as HTML, on Matplotlib's axes and as pandas tables."""

import base64
import re
import sys
from dataclasses import replace

import pytest
from matplotlib.figure import Figure

from rc_fenicsx import SetupError, check, laws, run_batch
from rc_fenicsx.plugin import drive

NAME = "_$x_$ <script>"
TABLE = """type,name,b,h,d,a,rho_l,fc,fy,year,lab,id,note
beam,=1+1,200,300,260,800,0.02,30,400,1990,007,1.1,'=kept
beam,NA,200,300,deep,800,0.02,30,400,,12,1.10,<b>
"""


def is_contained(html):
    return not re.search(r"<(script|style|link|html|b>)|https?:", html)


def test_a_result_and_a_check_show_their_figures_and_escape_names(made_up):
    member = made_up.member.model_copy(update={"name": NAME, "V_Ed": 900})
    result, checked = replace(made_up, member=member)._repr_html_(), check(member)
    for html in (result, checked._repr_html_()):
        assert is_contained(html) and "&lt;script&gt;" in html
    assert "Capacity 150.0 kN" in result
    assert b"Shear V (kN)" in base64.b64decode(re.search('base64,([^"]+)', result)[1])
    assert f"{checked.flexure.nominal:.1f}" in checked._repr_html_()
    assert "FAIL under" in checked._repr_html_()


def test_results_share_axes_and_one_without_a_capacity_says_so(made_up):
    named = replace(made_up, member=made_up.member.model_copy(update={"name": NAME}))
    ax = Figure().subplots()
    assert named.plot(ax) is replace(made_up, status="no_peak", V_fe=None).plot(ax=ax) is ax
    curve, capacity, _ = ax.lines
    assert list(curve.get_ydata()) == [0, 40, 80, 120, 150, 90]
    assert capacity.get_xydata().tolist() == [[2, 150]]
    assert [text.get_text()[-8:] for text in ax.get_legend().texts] == ["150.0 kN", "capacity"]
    ax.figure.draw_without_rendering()  # $x_$ is no valid mathematics


def test_the_curve_as_a_table(made_up):
    frame = made_up.to_pandas()
    assert frame.loc[3, ["deflection", "V"]].tolist() == [2, 150]
    assert frame.iterations.dtype == "int64"
    assert replace(made_up, steps=[]).to_pandas().V.empty


def test_a_batch_as_a_table_keeps_text_and_numbers(tmp_path):
    (tmp_path / "beams.csv").write_text(TABLE)
    summary = run_batch(tmp_path / "beams.csv", tmp_path / "out", formulas_only=True, jobs=1)
    frame = summary.to_pandas()
    text = frame[["name", "status", "lab", "id", "note"]].to_numpy().tolist()
    assert text == [["=1+1", "ok", "007", "1.1", "'=kept"], ["NA", "invalid", "12", "1.10", "<b>"]]
    assert set(frame[["d", "year", "V_fe", "V_flexure"]].dtypes.map(str)) == {"float64"}
    assert frame.in_range_flexure.dtype == "boolean"
    assert frame.d.isna().tolist() == [False, True] and "deep" in frame.message[1]
    assert is_contained(html := summary._repr_html_()) and "2 rows: 1 ok, 1 invalid" in html


@pytest.mark.parametrize(
    ("module", "call"), [("pandas", "to_pandas"), ("matplotlib.pyplot", "plot")]
)
def test_a_missing_library_is_named(made_up, monkeypatch, module, call):
    monkeypatch.setitem(sys.modules, module, None)
    with pytest.raises(SetupError, match=f"pip install {module.partition('.')[0]}"):
        getattr(made_up, call)()


def test_a_law_is_drawn_on_axes_and_as_svg_without_them():
    path, ax = drive(laws.ElasticPlasticSteel(200_000, 500), [0, 1e-3, 1e-2]), Figure().subplots()
    assert path.plot(ax) is ax and path.plot().startswith("<svg")
    assert ax.lines[0].get_xydata().tolist() == [[0, 0], [1, 200], [10, 500]]
