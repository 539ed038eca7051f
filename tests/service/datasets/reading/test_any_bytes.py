"""The promises that hold for every file, and the limits."""

import math
import pickle
import re
from pathlib import Path

import orjson
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from clupea.datasets import reading
from clupea.datasets.reading import FileTooLargeError, ReadOptions, UnreadableFileError, read_file

SAMPLES = [
    'Title\n\n"";age;length\n1;1;12,5\n2;10+;1 234\nTotal;;5\n',
    "year,1,2+\n1990,5.5,6\n1991,,8\n",
    "age\t1990\t1991\n1\t5\t6\n2\t7\t8\n",
    "T\n1 2\n1990 1991\n1 2\n1\n1 2\n3 -1\n",
    "T\n101\nF\n1990 1990\n1 1 0 1\n1 2\n2 3 4\n",
    '[{"a": 1, "b": "x"}, {"a": 2.5, "b": null}]',
    '[["a", "b"], [1, 2]]',
    "",
]
PIECES = [*"\n\r\t ,;\"'.-+#019e[]{}:\0\xa0ß", "NA", "1e308", "9" * 19, "Total", "year", "1958/59", "\\ud800"]
CHOICES = {
    "format": st.sampled_from(["csv", "json", "lowestoft"]),
    "encoding": st.sampled_from(["utf-8", "utf-16", "cp1250"]),
    "delimiter": st.sampled_from(["comma", "semicolon", "tab", "space"]),
    "decimal": st.sampled_from(["point", "comma", "either"]),
    "header_row": st.integers(0, 4),
    "first_row": st.integers(1, 4),
    "last_row": st.integers(1, 6),
    "row_names": st.booleans(),
    "layout": st.sampled_from(["rows", "matrix"]),
    "years": st.sampled_from(["down", "across"]),
    "missing": st.sampled_from([",", "1", "x,-1"]),
}
OPTIONS = st.lists(
    st.one_of(st.tuples(st.just(name), value) for name, value in CHOICES.items()), max_size=2
).map(dict)


@st.composite
def damaged_files(draw):
    content = draw(st.sampled_from(SAMPLES)).encode()
    for _ in range(draw(st.integers(0, 6))):
        at = draw(st.integers(0, len(content)))
        piece = draw(st.sampled_from(PIECES).map(str.encode) | st.binary(max_size=3))
        content = content[:at] + piece + content[at + draw(st.integers(0, 3)) :]
    return content


def check_promises(content, options):
    try:
        sheet = read_file(content, ReadOptions(**options))
    except UnreadableFileError as error:
        assert error.__cause__ is None
        assert error.field in {"file", *ReadOptions.model_fields}
        assert b"\0" not in error.message.encode()
        return
    names = [column.name for column in sheet.columns]
    assert len({name.casefold() for name in names}) == len(names) == len(sheet.cells) > 0
    assert all(name and name == name.strip() for name in names)
    assert {len(cells) for cells in sheet.cells} == {len(sheet.source_rows)} != {0}
    for cell in (cell for cells in (names, *sheet.cells) for cell in cells):
        assert (
            cell is None
            or (type(cell) is str and cell and b"\0" not in cell.encode())
            or (type(cell) is int and abs(cell) < 2**63)
            or (type(cell) is float and math.isfinite(cell))
        )
    stored = orjson.loads(orjson.dumps([sheet.reading, sheet.warnings]))[0]
    again = read_file(content, ReadOptions(**{name: stored.get(name) for name in ReadOptions.model_fields}))
    assert (again.columns, again.cells, again.source_rows) == (sheet.columns, sheet.cells, sheet.source_rows)


@settings(max_examples=400)
@given(damaged_files(), OPTIONS)
def test_any_file_gives_a_sound_sheet_or_a_refusal(content, options):
    check_promises(content, options)


@pytest.mark.parametrize(
    ("content", "says"),
    [
        (b" \n", "empty"),
        (b"age,length\n", "no rows"),
        (b"%PDF-1.7\n", "PDF"),
        (b"<html><table>", "HTML"),
        (bytes(range(256)), "neither text nor a workbook"),
    ],
    ids=range(5),
)
def test_files_without_a_table(refusal, content, says):
    assert says in refusal(content).message


@pytest.mark.parametrize(
    "make",
    [
        lambda: bytes(reading.MAX_FILE_BYTES + 1),
        lambda: b"1\n" * (2 * reading.MAX_ROWS),
        lambda: b"1," * reading.MAX_COLUMNS + b"1\n",
        lambda: b"x" * 2_000_000,
        lambda: b"T\n1 2\n1000 2999\n0 9999\n3\n1\n",
        lambda: orjson.dumps([{str(key): 1} for key in range(reading.MAX_COLUMNS + 1)]),
    ],
)
def test_limits(refusal, make):
    error = refusal(make())
    assert isinstance(error, FileTooLargeError)
    assert "limit" in error.message


@pytest.mark.parametrize("kind", [UnreadableFileError, FileTooLargeError])
def test_errors_cross_processes(kind):
    copy = pickle.loads(pickle.dumps(kind("sheet", "No such sheet.")))
    assert (type(copy), copy.field, copy.message) == (kind, "sheet", "No such sheet.")


def test_options_come_as_a_form_sends_them(read):
    assert ReadOptions(delimiter=";", header_row="2", sheet="") == ReadOptions(
        delimiter="semicolon", header_row=2
    )
    assert "`sheet`" in read("a,b\n1,2\n", sheet="Fish").warnings["unused_option"]


def test_the_manual_has_every_option_and_warning():
    manual = (Path(__file__).parents[4] / "docs/files.md").read_text(encoding="utf-8")
    source = "".join(path.read_text(encoding="utf-8") for path in Path(reading.__file__).parent.glob("*.py"))
    codes = set(re.findall(r'\.warn\(\s*"(\w+)"', source))
    assert "bad_cells" in codes
    assert [name for name in (*ReadOptions.model_fields, *codes) if f"`{name}`" not in manual] == []
