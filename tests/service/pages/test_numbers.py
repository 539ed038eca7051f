import pytest
from hypothesis import given
from hypothesis import strategies as st

from clupea.pages.display import exact, json_text, rounded
from clupea.pages.forms.numbers import read_number, read_numbers
from clupea.web.json_text import parse_json

FLOATS = st.floats(allow_nan=False, allow_infinity=False)


@pytest.mark.parametrize(
    ("text", "number"),
    [
        ("0,5", 0.5),
        ("0,125", 0.125),
        ("12,50", 12.5),
        ("1.234", 1.234),
        ("−0,3", -0.3),
        ("1\u00a0200,5", 1200.5),
        ("2,5e6", 2.5e6),
        ("1234,567", 1234.567),
        (" 7 ", 7),
    ],
)
def test_a_number_is_read(text, number):
    assert read_number(text) == number


@pytest.mark.parametrize(
    "text",
    [
        "1,234",
        "1,234.5",
        "1.234,5",
        "1,2,3",
        "1 2",
        "nan",
        "inf",
        "1e999",
        "1_0",
        "٣",
        "5%",
        "10+",
        "9" * 500,
    ],
)
def test_an_unclear_number_is_refused(text):
    with pytest.raises(ValueError, match=r"number|may be"):
        read_number(text)


@pytest.mark.parametrize(
    ("text", "value"),
    [
        ("0,5", 0.5),
        ("0,5;", [0.5]),
        ("1,5; 2,5", [1.5, 2.5]),
        ("0.1, 0.2", [0.1, 0.2]),
        ("1,5\t2,5", [1.5, 2.5]),
        ("1,5 2,5", [1.5, 2.5]),
        ("[1,2]", [1, 2]),
        ("1 200; 3", [1200, 3]),
    ],
)
def test_a_list_is_read(text, value):
    assert read_numbers(text, takes_one=True) == value


@pytest.mark.parametrize("text", ["1,2", "1,2,3", "100 200", "1,2, 3", "1;;2", "1\t\t2"])
def test_an_unclear_list_is_refused(text):
    with pytest.raises(ValueError, match=r"number"):
        read_numbers(text, takes_one=True)


@given(st.lists(FLOATS, min_size=2, max_size=5))
def test_the_numbers_shown_in_a_form_read_back_exactly(values):
    assert list(map(float, read_numbers(exact(values), takes_one=True))) == values


@given(
    st.recursive(
        st.none() | st.booleans() | FLOATS | st.text('aś"\n'),
        lambda inner: st.lists(inner) | st.dictionaries(st.text('aś"'), inner),
        max_leaves=30,
    )
)
def test_the_json_shown_in_a_form_reads_back_exactly(document):
    assert parse_json(json_text(document)) == document


def test_rounding_keeps_years_and_small_numbers():
    values = [1983, 1983.25, 0.000012345678, -0.0, 1234567.8, 1 / 3, None]
    shown = ["1983", "1983.25", "1.2346e−05", "0", "1\u202f234\u202f568", "0.33333", ""]
    assert list(map(rounded, values)) == shown
