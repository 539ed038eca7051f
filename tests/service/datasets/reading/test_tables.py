"""Headers, footnotes, totals and matrices."""

import pytest

BODY = "tl;otoage\n12,5;1\n13;2\n15;4\n"
ROWS = [(12.5, 1), (13, 2), (15, 4)]


@pytest.mark.parametrize(
    "above",
    [
        "Herring\n",
        "Herring;\n;\n",
        "Herring;Baltic\n",
        "Herring, Baltic, 2020\n",
        "Year;2020\nVessel;Baltica\n\n",
        "Haul:;12\nDepth:;40\nGear:;3\nCrew:;9\n",
        "# Exported: 2023-11-13\n",
        '"Herring" survey\n',
    ],
)
def test_titles_are_left_out_and_reported(read, above):
    found = read(above + BODY)
    first = above.count("\n") + 2
    assert (list(found.table), found.rows) == (["tl", "otoage"], ROWS)
    assert found.sheet.source_rows == [first, first + 1, first + 2]
    assert "row 1 " in found.warnings["rows_skipped"]


@pytest.mark.parametrize(
    "below",
    [
        "Total;7",
        "Razem:;7",
        ";7",
        "Mean;2,3\nSD;1,5",
        "\n* provisional\nŹródło: MIR;2020",
        "n = 3",
        "Measured in May;2020",
    ],
)
def test_totals_and_footnotes_are_left_out_and_reported(read, below):
    found = read(BODY + below)
    assert found.rows == ROWS
    assert "`last_row`" in found.warnings["rows_skipped"]


@pytest.mark.parametrize("last", ["Total,3,30", "All,,30", "Alle,3,30", ",Sum,30"])
def test_totals_under_a_column_of_text(read, last):
    assert read(f"site,age,n\nA,1,10\nB,2,20\n{last}").table["site"] == ["A", "B"]


@pytest.mark.parametrize(
    "text",
    [
        "age,n\n1,10\n2,20\n>10,5",
        "age,n\n1,10\n2,20\n3+,30",
        "age,n\n1,10\n2,20\n3,30",
        "age,n\n1,10\n2,20\n,5",
        "age,n\n1,10\n2,20\nNA,30",
        "age,n\n1,10\n2,20\n3*,5",
        "age,n\none,10\n2,20\n3,4",
        "site,n\nA,10\nB,20\nC,30",
        "site,n\nA,1\nB,2\nTotal Creek,2",
        "site,n\nA,1\nB,2\nSD 25,2",
        "site,tl\nA,lost\nB,12\nA,13",
        "site,age,n\nA,1,1\nB,2,5\nSt: 5,2,13",
        "site,age,n\nA,1,1\nB,2,5\n\nGulf of Riga north west,2,13",
        "sex,age,tl\nF,NA,NA\nM,1,12\nU,NA,NA",
        "sex,age,tl\nF,,\nM,1,12\nU,,",
        "age,tl,w,c,d\n1,,,,\n2,,,,\n3,4,5,6,7",
        "statistic,value\nmedian,1\nmode,5\nmean,2",
        "a,b\nx,y\nz,w\nu,v",
    ],
)
def test_odd_rows_of_data_are_kept(read, text):
    found = read(text)
    assert (",".join(found.table), len(found.rows)) == (text.split("\n")[0], 3)


def test_totals_among_the_data_are_pointed_out(read):
    assert "row 3" in read("site,n\nA,1\nTotal,1\nB,2\n").warnings["possible_totals"]


def test_each_row_guess_can_be_overridden(read, refusal):
    text = "a,b\nage,n\nyr,cm\n1,10\n2,20\nTotal,30\n"
    assert read(text).table == {"age": [1, 2], "n": [10, 20]}
    assert read(text, header_row=1, first_row=5, last_row=6).table == {"a": [2, "Total"], "b": [20, 30]}
    assert read(text, header_row=0, first_row=4).table == {"column_1": [1, 2], "column_2": [10, 20]}
    assert refusal(text, header_row=9).field == "header_row"
    assert refusal(text, header_row=2, first_row=2).field == "first_row"


@pytest.mark.parametrize("head", ["Catch,Baltic\nage,n", "age,n\nyear,thousands", "age,n\n,(1000)"])
def test_units_and_names_are_told_apart(read, head):
    assert read(f"{head}\n1,5\n2,6").table == {"age": [1, 2], "n": [5, 6]}


def test_a_table_without_header_loses_no_row(read):
    found = read("1,12\n2,13\n")
    assert (found.rows, list(found.warnings)) == ([(1, 12), (2, 13)], ["no_header"])


def test_details_above_a_narrow_table_and_a_title_above_spaces(read):
    assert read("Year;2020\nHaul;12\n\nsite;tl\nA;12\n").table == {"site": ["A"], "tl": [12]}
    assert read("Table 3 Catch 1990 2000\nage n\n1 12\n2 13").table == {"age": [1, 2], "n": [12, 13]}


def test_names_are_trimmed_and_unique(read):
    found = read('Len , len,"Len_2",,"two\nlines"\n1,2,3,4,5\n')
    assert list(found.table) == ["Len", "len_3", "Len_2", "column_4", "two lines"]
    assert "columns_renamed" in found.warnings


def test_stacked_tables(read, refusal):
    assert read("age,n\n1,12\n\n# spring\nAge,n\n2,13\n").rows == [(1, 12), (2, 13)]
    text = "age,n\n1,12\n2,13\n\nCatches\nyear,catch\n1990,5\n"
    assert refusal(text).field == "last_row"
    assert read(text, last_row=3).rows == [(1, 12), (2, 13)]
    assert read(text, header_row=6).table == {"year": [1990], "catch": [5]}


@pytest.mark.parametrize(
    "text",
    [
        "year,1,2+\n1990,5.5,6\n1991,,8",
        "Rok;wiek 1;wiek 2+\n1990;5,5;6\n1991;-;8",
        ",1,+gp\n1990,5.5,6\n1991,,8",
        '"","X1","X2."\n"1990",5.5,6\n"1991",NA,8',
        '"1" "2+"\n"1990" 5.5 6\n"1991" NA 8',
        '"","year","1","2+"\n"1",1990,5.5,6\n"2",1991,NA,8',
        "Catch at age\nYear,Age,\n,1,2+\n1990,5.5,6\n1991,,8",
        "Catch,,,\n,Age,,\nYear,1,2+,Total\n1990,5.5,6,11.5\n1991,,8,8",
        "Age\\Year\t1990\t1991\n1\t5.5\t\n2+\t6\t8\nTotal\t11.5\t8",
        ",X1990,X1991\nage 1,5.5,\nage 2+,6,8",
        '[{"year": 1990, "1": 5.5, "2+": 6}, {"year": 1991, "2+": 8}]',
    ],
)
def test_matrices_become_rows(read, text):
    assert read(text).table == {
        "year": [1990, 1990, 1991, 1991],
        "age": [1, "2+"] * 2,
        "value": [5.5, 6, None, 8],
    }


def test_a_matrix_keeps_seasons_other_columns_and_the_place_of_bad_cells(read):
    found = read("fleet,season,age0,age1\nA,1958/59,1,x\nB,1958/59,3,4\n")
    assert found.rows[1:3] == [("1958/59", 1, "x", "A"), ("1958/59", 0, 3, "B")]
    assert found.sheet.source_rows == [2, 2, 3, 3]
    assert '"age1" holds numbers, but also "x" in row 2' in found.warnings["bad_cells"]


@pytest.mark.parametrize(
    "text",
    [
        "year,age,value\n1990,1,1\n1991,2,3",
        "year,age1,age2\n1990,1,1\n1990,2,3",
        "year,M1,M2\n1990,1,1\n1991,2,3",
        "year,age,x1,x2\n1990,1,1,2\n1991,2,3,4",
        "year,10,15,20\n1990,1,2,3\n1991,1,2,3",
        "length,1990,1991\n10,1,2\n11,3,4",
        "year class,1,2\n1990,1,2\n1991,3,4",
    ],
)
def test_other_tables_are_not_taken_for_matrices(read, text):
    assert ",".join(read(text).table) == text.split("\n")[0]


def test_the_layout_can_be_set(read, refusal):
    quarters = "year,1,2,3,4\n1990,5,6,7,8\n"
    assert "matrix_guessed" in read(quarters).warnings
    assert read(quarters, layout="rows").rows == [(1990, 5, 6, 7, 8)]
    assert read("yr,2,4\n90,5,6\n", layout="matrix").rows == [(90, 2, 5), (90, 4, 6)]
    assert refusal("age,tl\n1,2\n", layout="matrix").field == "layout"


def test_a_row_of_sums_leaves_no_trace_in_the_columns(read):
    found = read("age,n,w\n1,10,1\n2,20,2\nInsgesamt,30,3")
    assert (found.table["age"], list(found.warnings)) == ([1, 2], ["rows_skipped"])
    assert read(",age,n\n1,1,10\n2,2,20\n,,30").table == {"age": [1, 2], "n": [10, 20]}


def test_a_long_row_does_not_make_a_header_of_the_row_above(refusal):
    assert "Row 3 has 4 cells" in refusal(",age,tl\n0,1,12\n,,2,13").message
