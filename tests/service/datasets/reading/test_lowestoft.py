import pytest


def table(layout, values):
    return f"\tA stock, invented\t\r\n1\t4\t\r\n1990 1991\r\n0 1\r\n{layout} \r\n{values}"


FLEETS = """Surveys
102
Trawl Q1\t\t
1990 1991
1 1 0.0 0.25
1 2
2 10 -1
0 30 40
2nd ship
1991 1991
1 1 0.5 0.75
0 0
100 4e+05
"""


@pytest.mark.parametrize(
    ("layout", "text", "values"),
    [
        (1, "1.234\t0\r\n-1.000  4e+05\r\n\r\n", [1.234, 0, None, 400000]),
        (1, "1\n2\n3\n4", [1, 2, 3, 4]),
        (2, "0,1 0,2", [0.1, 0.2, 0.1, 0.2]),
        (3, "0.67", [0.67] * 4),
    ],
)
def test_layouts(read, layout, text, values):
    found = read(table(layout, text))
    assert found.table == {"year": [1990, 1990, 1991, 1991], "age": [0, 1, 0, 1], "value": values}
    assert (found.reading["title"], found.warnings) == ("A stock, invented", {})


@pytest.mark.parametrize("text", ["50\n60\n", "50 60"])
def test_a_yearly_total_has_no_age(read, text):
    assert read(table(5, text)).rows == [(1990, None, 50), (1991, None, 60)]


@pytest.mark.parametrize("mark", ",;")
def test_a_table_saved_from_a_spreadsheet(read, mark):
    text = "Title,,\n1,2,\n1990,1990,\n1,3,\n1,,\n5,,7\n".replace(",", mark)
    assert read(text).table["value"] == [5, None, 7]


def test_a_blank_title(read):
    assert read("\n1 2\n1990 1990\n1 1\n1\n5\n").rows == [(1990, 1, 5)]


def test_surplus_rows_and_columns_are_reported(read):
    found = read(table(1, "1 2 9\n3 4\n5 6\n"))
    assert (found.table["value"], found.sheet.source_rows) == ([1, 2, 3, 4], [6, 6, 7, 7])
    assert "row 6" in found.warnings["surplus_columns"]
    assert "row 8" in found.warnings["surplus_rows"]


@pytest.mark.parametrize(
    ("text", "says"),
    [
        (table(1, "1 2\n"), "2 are declared"),
        (table(1, "1 2 3\n4\n"), "Row 7"),
        (table(4, "1 2\n3 4\n"), "1, 2, 3 or 5"),
        ("T\n1 2\n1990 1992\n1 1\n1\n1990 5\n1991 6\n1992 7\n", "starts with its year"),
        ("T\n1\nla.dat\ncn.dat\ncw.dat\n****\nnm.dat\n", "cn.dat"),
        (FLEETS.replace("0 30 40\n", ""), "Trawl Q1"),
    ],
)
def test_what_cannot_be_placed_is_refused(refusal, text, says):
    assert says in refusal(text).message


def test_fleets(read):
    found = read(FLEETS)
    assert list(found.table) == ["fleet", "year", "age", "effort", "catch", "index", "start", "end"]
    assert [row[6:] for row in found.rows] == [(0, 0.25)] * 4 + [(0.5, 0.75)]
    assert [row[:6] for row in found.rows] == [
        ("Trawl Q1", 1990, 1, 2, 10, 5),
        ("Trawl Q1", 1990, 2, 2, None, None),
        ("Trawl Q1", 1991, 1, 0, 30, None),
        ("Trawl Q1", 1991, 2, 0, 40, None),
        ("2nd ship", 1991, 0, 100, 400000, 4000),
    ]
    assert (found.sheet.source_rows, list(found.warnings)) == ([7, 7, 8, 8, 13], ["zero_effort"])


def test_faults_in_a_fleet_file_are_reported(read):
    text = FLEETS.replace("102", "101").replace("0 30 40", "1 3O 40\n1 5 6").replace("2nd ship", "Trawl Q1")
    found = read(text)
    assert set(found.warnings) == {"fleet_count", "surplus_rows", "fleets_renamed", "bad_cells"}
    assert found.table["index"] == [5, None, "3O", 40, 4000]


def test_added_missing_markers_leave_minus_one_missing(read):
    assert "possible_missing" in read(table(2, "-9 -1")).warnings
    assert read(table(2, "-9 -1"), missing="-9").table["value"] == [None] * 4


def test_an_effort_that_looks_like_a_year_starts_no_fleet(read):
    rows = "900 1 2 3\n2000 1500 3.5 4\n2100 7 8 9\n2200 0.5 1 1\n"
    found = read(f"T\n101\nTrawl\n1990 1993\n1.0 1.0 0.0 1.0\n1 3\n{rows}")
    assert (found.table["effort"][::3], found.warnings) == ([900, 2000, 2100, 2200], {})
