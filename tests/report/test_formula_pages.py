"""The formulas' table, the calculation sheet and a table's statistics, as they are read."""

import csv
import html
import re
from xml.etree import ElementTree

import pytest
from rich.console import Console

from rc_fenicsx import check, parse_member
from rc_fenicsx.batch.statistics.ratios import table_statistics
from rc_fenicsx.batch.statistics.report import terminal_statistics, write_statistics
from rc_fenicsx.formulas import register_formula, unregister_formula
from rc_fenicsx.report.formulas.rows import utilisation
from rc_fenicsx.report.formulas.table import html_table, terminal_table

BEAM = {"type": "beam", "b": 300, "h": 550, "d": 500, "a": 1500, "fc": 30, "fy": 500, "rho_l": 0.01}
MARKUP = "<script>[red]$x$"


def shown(renderable, width=80):
    console = Console(width=width, color_system=None)
    with console.capture() as captured:
        console.print(renderable)
    return captured.get()


def words(page):
    return html.unescape(re.sub(r"<[^>]+>", "", str(page)))


@pytest.fixture
def formula_with_markup():
    @register_formula(kinds="beam", source=MARKUP, title=MARKUP)
    def mine(w, b, d):
        return w.let(MARKUP, b * d, MARKUP, MARKUP)

    yield
    unregister_formula("mine")


@pytest.mark.parametrize("width", [80, 130])
def test_the_terminal_keeps_each_formula_on_one_line_beside_fe(width):
    checked = check(parse_member(BEAM | {"V_Ed": 80, "V_test": 150}))
    text = shown(terminal_table(checked, 120), width)
    in_range, out_of_range = text.split("Out of range")
    assert re.search(r"Finite elements +120\.0 +1\.25", in_range)
    assert re.search(r"ACI 318-19, beam +95\.4 +1\.26 +1\.57 +71\.5 +1\.12 +FAIL", in_range)
    assert re.search(r"Niwa, deep beam +[\d.]+ +a/d = 3 is above 2\.5", out_of_range)
    assert "FAIL under V_Ed = 80.0 kN" in text
    assert ("bar yield" in text) == (width > 80)


def test_the_html_table_has_a_cell_under_every_heading():
    checked = check(parse_member(BEAM | {"V_Ed": 80, "V_test": 150}))
    table = str(html_table(checked, 120)).split("</table>")[0].replace("<br>", " ")
    rows = ElementTree.fromstring(f"{table}</table>").iter("tr")
    cells = [[cell.text for cell in row] for row in rows if row.get("class") != "group"]
    by_title = {row[0]: dict(zip(cells[0], row, strict=True)) for row in cells}
    assert by_title["Niwa, slender beam"]["FE / formula"] == "0.89"
    assert by_title["EC2:2004, beam"]["Design kN"] == "91.3"


def test_a_member_that_just_fails_does_not_show_a_utilisation_of_one():
    assert [utilisation(value) for value in (1.0, 1.001, None)] == ["1.00", "1.01", "∞"]


def test_the_sheet_substitutes_the_members_numbers(tmp_path):
    checked = check(parse_member(BEAM))
    page = checked.save(tmp_path / "check.html").read_text(encoding="utf-8")
    assert re.findall(r'id="formula-(\w+)"', page)[0] == "niwa_slender"
    assert page.count("<article") == len(checked.entries)
    for expected in ("0.75 + 1.4 × 500 / 1500", "134.9 kN", "Out of range: a/d = 3 is above 2.5"):
        assert expected in words(page)


def test_users_text_stays_text(formula_with_markup, tmp_path):
    checked = check(parse_member(BEAM | {"name": MARKUP}))
    statistics = table_statistics([BEAM | checked.to_dict() | {"status": "ok", "V_test": 150}])
    for path in (checked.save(tmp_path / "check.html"), write_statistics(statistics, tmp_path)):
        page = path.read_text(encoding="utf-8")
        assert "<script" not in page
        assert MARKUP in words(page)
    assert MARKUP in "".join(ElementTree.parse(tmp_path / "scatter.svg").getroot().itertext())
    assert MARKUP in shown(terminal_table(checked))
    assert MARKUP in shown(terminal_statistics(statistics))


def test_the_statistics_files_hold_the_figures_and_a_point_for_each_row(tmp_path):
    formula = {"status": "ok", "V_niwa_slender": 100.0, "in_range_niwa_slender": True}
    statistics = table_statistics(BEAM | formula | {"V_test": V} for V in (90.0, 110.0, 130.0))
    write_statistics(statistics, tmp_path)
    with (tmp_path / "statistics.csv").open(encoding="utf-8") as file:
        (record,) = csv.DictReader(file)
    assert [float(record[key]) for key in ("count", "mean", "p05")] == pytest.approx([3, 1.1, 0.92])
    assert re.search(r"beam +0 +3 +1\.10 +18\.2% +0\.92", shown(terminal_statistics(statistics)))
    points = re.findall(r"M([\d.]+),([\d.]+)h0", (tmp_path / "scatter.svg").read_text("utf-8"))
    assert (len({x for x, _ in points}), len({y for _, y in points})) == (1, 3)
    assert (tmp_path / "trends.svg").read_text("utf-8").count("h0") == 3 * 4


def test_a_table_with_nothing_to_plot_still_reports_its_failures(tmp_path):
    rows = [{"type": "slab", "status": "not_converged", "V_test": 100.0}]
    page = write_statistics(table_statistics(rows), tmp_path).read_text(encoding="utf-8")
    assert re.search(r"Finite elements\s*1\s*0\s*–", words(page))
