"""Encodings, delimiters, quotes and numbers."""

import csv
import io

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

FISH = {"age": [1, 2], "length": [12.5, 13]}


@pytest.mark.parametrize(
    "text",
    [
        "age,length\n1,12.5\n2,13",
        "age;length\r\n1;12,5\r\n2;13\r\n",
        "age\tlength\r1\t12,5\r2\t13\r",
        "age|length\n1|12.5\n2|13\n",
        "  age length\n    1   12.5\n    2     13\n",
        "age length\n1 12,5\n2 13\n",
        "sep=;\nage;length\n1;12.5\n2;13\n",
        ' age , "length"\n 1 , "12,5"\n2,\xa013\n',
        "age,length,\n1,12.5,\n \n2,13,\n,,\n\x1a",
        ";age;length\n;1;1,25E+01\n;2;13\n",
        '"","age","length"\n"1",1,12.5\n"2",2,13\n',
        '"age" "length"\n"1" 1 12.5\n"2" 2 13\n',
        ",age,length\n0,1,12.5\n1,2,13\n",
        "```csv\nage,length\n1,12.5\n2,13\n```\n",
    ],
)
def test_forms_of_one_table_read_alike_and_without_warning(read, text):
    assert (read(text).table, read(text).warnings) == (FISH, {})


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32"])
def test_unicode(read, encoding):
    assert read("wiek\tdługość\n1\t12,5\n".encode(encoding)).table == {"wiek": [1], "długość": [12.5]}


@pytest.mark.parametrize(
    ("word", "encoding"),
    [
        *(
            (word, "cp1250")
            for word in ("długość", "płeć", "Gdańsk", "Łódź", "śledź", "Zatoka Pomorska Świną")
        ),
        *(
            (word, "cp1252")
            for word in ("Tromsø", "år", "vægt", "längd", "Þórshöfn", "Größe", "año", "°C m³")
        ),
        ("długość śledzią", "iso8859-2"),
        ("Třeboň", "cp1250"),
        ("Балтийское море сельдь весна", "cp1251"),
    ],
)
def test_code_pages(read, word, encoding):
    assert read(f"site;n\n{word};1\n".encode(encoding)).table["site"] == [word]


def test_a_doubtful_code_page_is_reported_and_can_be_set(read):
    content = "site;n\nPřerov;1\n".encode("cp1250")
    assert "Pøerov" in read(content).warnings["encoding_guessed"]
    assert read(content, encoding="windows-1250").table["site"] == ["Přerov"]
    assert read("długość;n\n1;1\n".encode("cp1250")).warnings == {}


def test_a_stray_byte_does_not_spoil_the_other_letters(read):
    found = read("site,n\nŁeba,1\nGdańsk,2\n".encode() + b"Bod\xf8,3\n")
    assert found.table["site"][:2] == ["Łeba", "Gdańsk"]
    assert "row 4" in found.warnings["damaged_text"]


@pytest.mark.parametrize("encoding", ["utf-8", "klingon", "hex", "unicode_escape", "a\0"])
def test_a_wrong_encoding_is_refused(refusal, encoding):
    assert refusal("site;n\nŁeba;1\n".encode("cp1250"), encoding=encoding).field == "encoding"


@pytest.mark.parametrize(
    ("text", "values"),
    [
        ("a;n\n1;1 234\n2;12\xa0345,5\n3;\u22124\n4;1'000", [1234, 12345.5, -4, 1000]),
        ("a;n\n1;1.234,5\n2;2.345", [1234.5, 2345]),
        ('a,n\n1,"1,234,567"\n2,"2,345"', [1234567, 2345]),
        ("a;n\n1;0,125\n2;1,234", [0.125, 1.234]),
        ("a;n\n1,5;1,234\n2;2,345", [1.234, 2.345]),
        ("a,n\n1,1.234\n2,950", [1.234, 950]),
        ("a,n\n1,4e+05\n2,.5\n3,+3\n4,7.", [400000, 0.5, 3, 7]),
        ("a,n\n1,\n2,NA\n3,-\n4,?\n5, n/a\n6,0", [None] * 5 + [0]),
        ("a,n\n1,9\n2,10 +\n3,1958 / 59\n4,1959\u20131960", [9, "10+", "1958/59", "1959-1960"]),
        ("n\n12,5\n14", [12.5, 14]),
    ],
)
def test_numbers(read, text, values):
    found = read(text)
    assert (found.table["n"], found.sheet.columns[-1].type, found.warnings) == (values, "number", {})


@pytest.mark.parametrize(
    ("text", "point", "comma"),
    [
        ('a,n\n1,"1,234"\n2,950', 1234, 1.234),
        ("a;n\n1;1.234\n2;2.345", 1.234, 1234),
        ("a;n\n1;1,234\n2;950", 1234, 1.234),
        ("a\tn\n1\t1,234\n2\t2,345", 1234, 1.234),
        ("a\tn\n1\t1.234\n2\t950", 1.234, 1234),
        ("a;n\n1;1.234\n2;2,5", 1.234, 1234),
        ("a;n\n12.05;1,234\n13.05;2,345", 1234, 1.234),
    ],
)
def test_thousands_or_decimals_is_left_to_the_user(read, refusal, text, point, comma):
    error = refusal(text)
    assert error.field == "decimal"
    assert "1.234 or 1234" in error.message or "1234 or 1.234" in error.message
    assert read(text, decimal="point").table["n"][0] == point
    assert read(text, decimal=",").table["n"][0] == comma


@pytest.mark.parametrize(
    ("text", "values"),
    [
        ("a;n\n1;1,234\n2;2,345", [1.234, 2.345]),
        ('a,n\n1.5,"1,234"\n2,950', [1234, 950]),
        ("a;n\n1;12.5\n2;13,5", [12.5, 13.5]),
    ],
)
def test_a_likely_decimal_mark_is_taken_with_a_warning(read, text, values):
    assert (read(text).table["n"], list(read(text).warnings)) == (values, ["decimal_guessed"])


@pytest.mark.parametrize(
    "bad", ["ca 12", "inf", "1e999", "1_000", "12 5", "1.2.3", "9" * 20, "(3)", "12.maj"]
)
def test_a_bad_cell_keeps_its_text_and_is_named(read, bad):
    found = read(f"age;length\n\n1;{bad}\n2;13\n3;{bad}\n4;14\n5;{bad}\n6;15\n")
    assert found.table["length"][:2] == [bad, 13]
    assert f'"length" holds numbers, but also "{bad}" in row 3' in found.warnings["bad_cells"]


def test_codes_survive(read):
    found = read("id,sex,square,age,haul\n007,T,37E5,01,12\n123,F,38G5,02,A\n124,F,38G5,02,B")
    assert found.rows[:2] == [("007", "T", "37E5", 1, 12), ("123", "F", "38G5", 2, "A")]
    assert [column.type for column in found.sheet.columns] == ["text", "text", "text", "number", "text"]


def test_codes_that_are_one_number_get_a_warning(read):
    found = read("area,weight\n27.1,3.5\n27.10,3.50\n27.2,4\n")
    assert found.warnings.keys() == {"possible_codes"}
    assert found.warnings["possible_codes"].count("has both") == 1
    assert '"area" has both 27.1 and 27.10' in found.warnings["possible_codes"]


def test_missing_markers_can_be_replaced(read):
    text = "area,length\nNA,-9\nNS,-9.0\nNS,12\n"
    assert "-9" in read(text).warnings["possible_missing"]
    assert read(text, missing="-9").rows == [("NA", None), ("NS", None), ("NS", 12)]


@pytest.mark.parametrize(
    "text",
    [
        "age,length\n1,12,5\n2,13,5\n3,14,5",
        "age,length\n1,12,5\n2,13\n",
        "age,length,note\n1,12,5,\n2,13,\n",
    ],
)
def test_decimal_commas_between_commas_are_refused(refusal, text):
    message = refusal(text).message
    assert "row 2" in message.lower()
    assert "decimal commas" in message


def test_a_header_one_name_short_is_settled_by_row_names(read, refusal):
    text = "year;catch\n1990;5;7\n1991;6;8\n"
    assert refusal(text).field == "row_names"
    assert read(text, row_names=False).table == {"year": [1990, 1991], "catch": [5, 6], "column_3": [7, 8]}
    assert read(text, row_names=True).table == {"row_name": [1990, 1991], "year": [5, 6], "catch": [7, 8]}


def test_short_rows(read, refusal):
    found = read("age,length,weight\n1,12,5\n2,13\n3,14,7\n")
    assert found.table["weight"] == [5, None, 7]
    assert "row 3" in found.warnings["ragged_rows"]
    assert "row 3" in refusal("age length weight\n1 12 5\n2    6\n3 14 7\n").message


def test_quotes(read, refusal):
    found = read('age,note\n1,"two\nlines"\n2,5" mesh\n')
    assert (found.table["note"], found.sheet.source_rows) == (["two\nlines", '5" mesh'], [2, 4])
    assert "Row 3" in refusal('age,note\n1,a\n2,"open\n3,b\n').message
    assert "row 2" in read('age,n,note\n1,5,"\n2,6,"\n3,7,b\n').warnings["rows_joined"]


@settings(max_examples=150)
@given(
    rows=st.lists(
        st.tuples(
            st.sampled_from(["Łeba", "Gulf of Riga, north", "a; b", "SD 25", 'the "Deep"', "St: 5"]),
            st.integers(0, 30),
            st.none() | st.integers(-(10**6), 10**7).map(lambda hundredths: hundredths / 100),
        ),
        min_size=1,
        max_size=8,
    ),
    form=st.sampled_from([",.", ",,", ";,", ";.", "\t.", "\t,"]),
    order=st.permutations(range(3)),
    title=st.sampled_from(["", "Survey of 2020, spring\n\n", "# Exported: 2023-11-13\n"]),
    note=st.sampled_from(["", "\nSource: the institute\n"]),
    encoding=st.sampled_from(["utf-8", "utf-16", "cp1250"]),
)
def test_what_the_csv_module_writes_is_read_back(read, rows, form, order, title, note, encoding):
    out = io.StringIO()
    written = [
        (site, age, "" if size is None else str(size).replace(".", form[1])) for site, age, size in rows
    ]
    csv.writer(out, delimiter=form[0]).writerows(
        [row[at] for at in order] for row in [("site", "age", "tl"), *written]
    )
    found = read((title + out.getvalue() + note).encode(encoding))
    assert list(zip(*(found.table[name] for name in ("site", "age", "tl")), strict=True)) == rows
