"""DATRAS and InterCatch files, keys by length and age, and second tables. All are invented."""

import pytest

HAULS = """RecordType,Survey,HaulNo,Year,StNo,HaulVal,DataType,SurTemp
HH,BITS,1,2020,41,V,R,-9.0
HH,BITS,2,2020,H-1,V,R,4.5
"""
LENGTHS = "RecordType,Survey,LngtCode,LngtClass,HLNoAtLngt\nHL,BITS,0,125,2.00\nHL,BITS,-9,-9,-9\n"
FISH = """RecordType,Survey,LngtCode,LngtClass,Sex,PlusGr,AgeRings
CA,BITS,1,40,M,-9,4
CA,BITS,.,232,F,-9,-9
CA,BITS,0,235,-9,+,2
CA,BITS,5,55,F,-9,6
"""
INTERCATCH = """01/02/2020 10:00:00
Invented stock. Data year 2019

TABLE 1.

Catches by stratum

Stock\tYear\tCATON
\t\tin kg

xyz\t2019\t5000
xyz\t2019\t700


TABLE 2.

Stock\tYear\tCATON\tAgeOrLength\tCANUM
\t\tin kg\t\t\tin numbers\tin numbers

xyz\t2019\t5000\t1\t546
xyz\t2019\t5000\t2\t331
"""


@pytest.mark.parametrize("text", [FISH, HAULS + LENGTHS + FISH, FISH + "\n" + HAULS])
@pytest.mark.parametrize("mark", ",;\t")
def test_fish_of_an_exchange_file_get_lengths_in_cm(read, text, mark):
    found = read(text.replace(",", mark), table="ca")
    assert found.table["length_cm"] == [40, 23.2, 23.5, 55]
    assert found.table["LngtCode"] == [1, ".", 0, 5]
    assert (found.table["Sex"], found.table["AgeRings"]) == (["M", "F", None, "F"], [4, None, 2, 6])
    first = text.splitlines().index("CA,BITS,1,40,M,-9,4") + 1
    assert (found.sheet.source_rows, found.warnings) == (list(range(first, first + 4)), {})


def test_the_other_record_types(read):
    text = HAULS + LENGTHS + FISH
    hauls = read(text, table="HH")
    assert (hauls.table["SurTemp"], hauls.warnings) == ([None, 4.5], {})
    assert read(text, table="HL").table["length_cm"] == [12.5, None]


def test_downloads_pasted_together_are_one_table(read):
    assert read((HAULS + FISH) * 2, table="CA").table["length_cm"] == [40, 23.2, 23.5, 55] * 2


def test_the_field_names_of_2025(read):
    text = (HAULS + FISH).replace("RecordType", "RecordHeader").replace("Lngt", "Length")
    assert read(text, table="CA").table["length_cm"] == [40, 23.2, 23.5, 55]


@pytest.mark.parametrize("options", [{}, {"table": "XX"}])
def test_a_refusal_lists_the_tables(refusal, options):
    error = refusal(HAULS + LENGTHS + FISH, **options)
    assert error.field == "table"
    assert all(text in error.message for text in ("HH (hauls, from row 2)", "HL", "CA", "row 8"))


def test_a_length_with_no_code_is_no_number_and_no_gap(read):
    found = read(FISH.replace(",.,", ",NA,"))
    assert isinstance(found.table["length_cm"][1], str)
    assert "row 3" in found.warnings["bad_cells"]


def test_records_of_no_known_type_are_kept(read):
    assert len(read(HAULS + FISH.replace("CA,BITS,1", "C A,BITS,1"), table="CA").rows) == 4
    assert read("RecordType,age\nfish,1\nfish,2\n").table == {"RecordType": ["fish"] * 2, "age": [1, 2]}


def test_minus_nine_stays_a_number_elsewhere(read):
    assert read("site,temperature\na,-9\nb,-3\n").table["temperature"] == [-9, -3]


def test_tables_of_intercatch(read, refusal):
    assert read(INTERCATCH, table="1").rows == [("xyz", 2019, 5000), ("xyz", 2019, 700)]
    assert read(INTERCATCH, table="2").table["CANUM"] == [546, 331]
    assert "2 (from row 15)" in refusal(INTERCATCH).message


def test_indices_and_keys_become_rows(read):
    indices = read("Survey,Year,Quarter,Age_0,Age_1\nBITS,2020,1,-9,5.5\nBITS,2020,4,7,3\n").table
    assert (indices["Quarter"], indices["age"], indices["value"]) == (
        [1, 1, 4, 4],
        [0, 1] * 2,
        [None, 5.5, 7, 3],
    )
    key = read("Survey,Year,Quarter,LngtClass,Age_0,Age_1\nBITS,2020,1,50,6,0\nBITS,2020,1,65,2,1\n").table
    assert (key["length_cm"], key["value"]) == ([5, 5, 6.5, 6.5], [6, 0, 2, 1])


@pytest.mark.parametrize("options", [{}, {"layout": "matrix"}])
def test_a_key_keeps_the_name_of_its_lengths(read, options):
    found = read("Length (cm),1,2,3\n12,4,0,0\n13,1,2,0\n14,0,1,5\n", **options)
    assert list(found.table) == ["Length (cm)", "age", "value"]
    assert found.rows[3:6] == [(13, 1, 1), (13, 2, 2), (13, 3, 0)]


def test_ages_from_three_readers_are_no_key(read):
    assert len(read("tl,age1,age2,age3\n12,1,1,2\n18,3,3,3\n").rows) == 2


@pytest.mark.parametrize(
    "second",
    [
        "age,weight\n1,20\n2,45\n",
        "haul,depth,ship\n1,20,A\n2,45,B\n",
        "Weights\nsite,gear\n1,20\n2,45\n",
        "year,1,2,3\n1990,5,3,1\n1991,6,2,1\n",
        "haul,depth,speed,time\n" + "1,20,3,30\n" * 30,
    ],
)
@pytest.mark.parametrize("gap", ["", "\n"])
def test_a_second_table_is_named_by_its_row(read, refusal, second, gap):
    text = "age,length\n1,12\n2,16\n3,18\n" + gap + second
    row = 5 + len(gap) + second.startswith("Weights")
    if second.startswith("Weights") and not gap:
        assert f"Row {row}" in read(text).warnings["possible_table"]
    else:
        assert f"Row {row} " in refusal(text).message
        assert "`last_row` to 4" in refusal(text).message
    assert read(text, last_row=4).table == {"age": [1, 2, 3], "length": [12, 16, 18]}


def test_a_row_of_bad_cells_is_no_table(read):
    assert list(read("age,length\n1,12\nlost,lost\n3,18\n4,20\n").warnings) == ["bad_cells"]
