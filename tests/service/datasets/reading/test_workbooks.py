"""Workbooks and JSON."""

import datetime
import io
import zipfile

import openpyxl
import pytest

from clupea.datasets.reading import FileTooLargeError

FISH = [["age", "length"], [1, 12.5], [2, 13], ["3+", 1.234], [4, 20]]


def workbook(edit=None, **sheets):
    book = openpyxl.Workbook()
    book.remove(book.active)
    for name, rows in sheets.items():
        sheet = book.create_sheet(name)
        for row in rows:
            sheet.append(row)
    if edit:
        edit(book)
    out = io.BytesIO()
    book.save(out)
    return out.getvalue()


def test_a_table_away_from_the_corner_keeps_its_row_numbers(read):
    found = read(
        workbook(Fish=[[], [None, "Herring"], [], *([None, *row] for row in FISH), [None, "Mean", 9]])
    )
    assert found.table == {"age": [1, 2, "3+", 4], "length": [12.5, 13, 1.234, 20]}
    assert found.sheet.source_rows == [5, 6, 7, 8]
    assert type(found.table["age"][0]) is int


def test_the_choice_of_sheet(read, refusal):
    content = workbook(Notes=[["Read me"], ["Year", 2020]], Śledź=FISH, Sprat=[["age", "n"], [7, 8]])
    assert read(content).reading["sheet"] == "Śledź"
    assert "Sprat" in read(content).warnings["other_sheets"]
    assert read(content, sheet="sprat").rows == read(content, sheet=3).rows == [(7, 8)]
    error = refusal(content, sheet="Cod")
    assert (error.field, "Śledź" in error.message) == ("sheet", True)


def test_dates_errors_and_bare_formulas_never_pass_for_numbers_or_blanks(read):
    odd = [datetime.date(2024, 5, 12), "#DIV/0!", "=1+1", True]
    found = read(workbook(Fish=[["age", "length"], *enumerate([*odd, "12,5", 1, 2, 3, 4])]))
    assert found.table["length"][:5] == ["2024-05-12", "#DIV/0!", "formula without a value", "TRUE", 12.5]
    assert "into dates" in found.warnings["bad_cells"]


def test_cells_merged_downwards_fill_their_rows(read):
    rows = [["year", "age", "n"], [1990, 1, 5], [None, 2, 6], [1991, 1, 7]]
    found = read(workbook(lambda book: book["Fish"].merge_cells("A2:A3"), Fish=rows))
    assert (found.table["year"], list(found.warnings)) == ([1990, 1990, 1991], ["merged_cells"])


def test_a_matrix_with_numbers_in_its_header(read):
    assert read(workbook(Catch=[[None, 0, 1], [1990, 5, 6]])).rows == [(1990, 0, 5), (1990, 1, 6)]


@pytest.mark.parametrize("cell", ["XFD1048576", "XFD2"])
def test_a_far_away_cell_is_refused(refusal, cell):
    error = refusal(workbook(lambda book: book["Fish"].__setitem__(cell, 1), Fish=FISH))
    assert isinstance(error, FileTooLargeError)
    assert "stray cell" in error.message


def test_a_workbook_that_unpacks_to_too_much_is_refused(refusal, monkeypatch):
    monkeypatch.setattr("clupea.datasets.reading.workbook.MAX_UNPACKED_BYTES", 2**20)
    out = io.BytesIO(workbook(Fish=FISH))
    with zipfile.ZipFile(out, "a", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("xl/worksheets/sheet2.xml", b" " * 2**20)
    assert "unpacks" in refusal(out.getvalue()).message


def test_broken_workbooks(refusal):
    content = workbook(Fish=FISH)
    assert "damaged" in refusal(content[:-100]).message
    assert "damaged" in refusal(b"\xd0\xcf\x11\xe0" + bytes(600)).message
    assert "empty" in refusal(workbook(Fish=[])).message
    assert refusal(content, format="csv").field == refusal(b"a,b\n1,2", format="xlsx").field == "format"


@pytest.mark.parametrize(
    "text",
    [
        '[{"age": 1, "tl": 12.5}, {"tl": null, "age": 2}]',
        '[{" age": "1", "tl": "12,5"}, {" age": 2}]',
        '[{"age": 1, "tl": 12.5}, {"age": 2, "tl": NaN}]',
        '{"age": 1, "tl": 12.5}\n{"age": 2, "tl": "NA"}\n',
        '{"name": "x", "rows": [{"age": 1, "tl": 12.5}, {"age": 2}]}',
        '{"age": [1, 2], "tl": [12.5, null]}',
        '[["age", "tl"], [1, 12.5], [2, null]]',
    ],
)
def test_json(read, text):
    assert (read(text).table, read(text).warnings) == ({"age": [1, 2], "tl": [12.5, None]}, {})


def test_json_values_that_are_no_plain_cells_become_text(read):
    found = read('[{"a": true, "b": [1], "c": 18446744073709551615, "d": "x\\ud800\\u0000y", "e": Infinity}]')
    assert found.rows == [("true", "[1]", "18446744073709551615", "x\ufffd\ufffdy", "inf")]


@pytest.mark.parametrize(
    ("text", "says"),
    [
        ('[{"a": 1},\n]', "line 2"),
        ("[]", "array of rows"),
        ('[{"a": 1}, 2]', "Row 2"),
        ("[" * 5000, "nested"),
    ],
    ids=range(4),
)
def test_broken_json(refusal, text, says):
    assert says in refusal(text).message
