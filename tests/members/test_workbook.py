import datetime
import zipfile

import openpyxl
import pytest

from rc_fenicsx import InputError, parse_member, read_table
from rc_fenicsx.members.tables import workbook


@pytest.fixture
def book(keys):
    """A title, an empty row, the header in row 3 and two equal beams; d is in column F."""
    book = openpyxl.Workbook()
    for row in (["Beams"], [], [*keys()], [*keys().values()], [*keys().values()]):
        book.active.append(row)
    assert (book.active["F3"].value, book.active["H3"].value) == ("d", "rho_l")
    return book


@pytest.fixture
def read(book, tmp_path):
    def read(**options):
        book.save(tmp_path / "t.xlsx")
        return read_table(tmp_path / "t.xlsx", **options)

    return read


def members(table):
    return [table.member(row) for row in table.rows]


def test_numbers_and_numbers_stored_as_text_are_alike(keys, book, read):
    book.active["F5"], book.active["H5"] = "260", "0,015"
    assert members(read()) == [parse_member(keys())] * 2


def test_a_percentage_cell_is_not_divided_again_by_its_header(book, read):
    book.active["H3"], book.active["H5"] = "rho_l [%]", 1.5
    book.active["H4"].number_format = "0.0%"
    assert [member.rho_l for member in members(read())] == [0.015, 0.015]


def test_a_merged_range_gives_its_value_to_every_row(book, read):
    book.active["F4"] = 250
    book.active.merge_cells("F4:F5")
    assert [member.d for member in members(read())] == [250, 250]


@pytest.mark.parametrize(
    ("cell", "words"),
    [(datetime.date(2024, 5, 26), "made this cell a date"), ("=E4-40", "compute its formulas")],
)
def test_a_date_or_an_uncomputed_formula_is_no_number(book, read, cell, words):
    book.active["F4"] = cell
    table = read()
    with pytest.raises(InputError, match=f"row 4: d = .*{words}"):
        table.member(table.rows[0])
    assert table.member(table.rows[1]).d == 260


def test_a_computed_formula_gives_its_value(book, tmp_path):
    book.active["F4"] = "=E4-45"
    book.save(tmp_path / "raw.xlsx")
    with (
        zipfile.ZipFile(tmp_path / "raw.xlsx") as raw,
        zipfile.ZipFile(tmp_path / "t.xlsx", "w") as computed,
    ):
        for name in raw.namelist():
            data = raw.read(name).replace(b"<v />", b"<v></v>").replace(b"<v/>", b"<v></v>")
            computed.writestr(name, data.replace(b"</f><v></v>", b"</f><v>255</v>"))
    assert [member.d for member in members(read_table(tmp_path / "t.xlsx"))] == [255, 260]


def test_the_sheet_with_members_is_found_and_two_need_a_choice(book, read):
    beams = book.active
    book.create_sheet("Notes", 0).append(["Read me"])
    assert len(read().rows) == 2
    copy = book.copy_worksheet(beams)
    copy.title, copy["F4"] = "Other", 250
    with pytest.raises(InputError, match="Choose one with --sheet"):
        read()
    assert members(read(sheet="Other"))[0].d == 250
    with pytest.raises(InputError, match="no sheet 'Slabs'"):
        read(sheet="Slabs")


def test_a_workbook_that_unpacks_beyond_the_limit_is_refused(read, monkeypatch):
    monkeypatch.setattr(workbook, "MAX_UNPACKED_BYTES", 1000)
    with pytest.raises(InputError, match="unpacks to more than the limit"):
        read()


def test_a_strict_open_xml_workbook_is_read(keys, book, tmp_path):
    book.save(tmp_path / "raw.xlsx")
    with (
        zipfile.ZipFile(tmp_path / "raw.xlsx") as raw,
        zipfile.ZipFile(tmp_path / "t.xlsx", "w") as strict,
    ):
        for name in raw.namelist():
            text = raw.read(name).decode().replace("<workbook ", '<workbook conformance="strict" ')
            for part in ("spreadsheetml", "officeDocument", "drawingml"):
                old = f"schemas.openxmlformats.org/{part}/2006"
                text = text.replace(old, f"purl.oclc.org/ooxml/{part}")
            strict.writestr(name, text)
    assert members(read_table(tmp_path / "t.xlsx")) == [parse_member(keys())] * 2
