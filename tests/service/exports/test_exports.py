import io
import math
from xml.etree import ElementTree

import openpyxl
import pandas as pd
import pytest

from clupea.exports import workbook
from clupea.exports.plots import render
from support.processes import post

FORMULAS = ["=1+1", "+1", "-1", "@SUM(A1)", "{=A1}", " =A1", "a;=A1", "\t=A1", "https://example.org"]


@pytest.fixture
def stocked(http):
    rows = [{"age": 1, "fish": 0.1 + 0.2, "origin": text} for text in FORMULAS]
    return post(http, {"stockings": rows, "fish": 1e-3, "z": 2}, params={"label": "=cmd"})


def test_json_csv_and_result_hold_the_same_numbers(http):
    run = post(http, {"years": 25_000, "z": 1e-4})
    href = run["tables"][0]["href"]
    rows = http.get(href).json()
    assert len(rows) == run["tables"][0]["row_count"] == 25_000
    assert rows[-1]["fish"] == pytest.approx(1000 * math.exp(-2.5))
    frame = pd.read_csv(io.BytesIO(http.get(f"{href}.csv").content), converters={"fish": float})
    assert frame.to_dict("records") == rows
    assert http.get(f"/v1/runs/{run['id']}/result").json() == {
        "summary": run["summary"],
        "warnings": [],
        "tables": {"years": rows},
    }
    for offset, limit in [(0, 1), (9_999, 2), (10_000, 10_000), (24_999, 50), (25_000, 1)]:
        assert (
            http.get(href, params={"offset": offset, "limit": limit}).json() == rows[offset : offset + limit]
        )
    assert http.get(f"{href}.csv?offset=25000").text == "year,fish\r\n"


def test_text_is_no_formula_in_csv(http, stocked):
    frame = pd.read_csv(io.BytesIO(http.get(f"/v1/runs/{stocked['id']}/tables/stockings.csv").content))
    assert list(frame.origin[:4]) == ["'=1+1", "'+1", "'-1", "'@SUM(A1)"]
    assert list(frame.origin[5:7]) == ["' =A1", "a;'=A1"]
    assert frame.year.isna().all()


def test_the_workbook_has_everything_with_units_and_no_formula(http, stocked):
    book = openpyxl.load_workbook(io.BytesIO(http.get(f"/v1/runs/{stocked['id']}/result.xlsx").content))
    assert book.sheetnames == ["summary", "warnings", "inputs", "years", "stockings", "provenance"]
    assert all(
        cell.data_type != "f" and not cell.hyperlink for sheet in book for row in sheet for cell in row
    )
    header, *rows = book["stockings"].values
    assert header == ("age (year)", "fish", "year", "origin")
    assert [row[3] for row in rows] == FORMULAS
    assert dict(book["inputs"].values)["stockings.0.origin"] == "=1+1"
    assert dict(book["provenance"].values)["label"] == "=cmd"
    assert book["summary"]["B2"].value == pytest.approx(stocked["summary"]["start"], rel=1e-15)
    assert book["warnings"]["A2"].value == "nearly_empty"


def test_rows_beyond_a_sheet_go_on_in_the_next(monkeypatch):
    monkeypatch.setattr(workbook, "EXCEL_ROWS", 3)
    file = io.BytesIO()
    with workbook.Workbook(file) as book:
        workbook._add(book, "long", ["n"], [[n] for n in range(5)], [10])
    sheets = pd.read_excel(file, sheet_name=None, engine="openpyxl")
    assert {name: list(sheet.n) for name, sheet in sheets.items()} == {
        "long": [0, 1],
        "long_2": [2, 3],
        "long_3": [4],
    }


def test_plots_come_as_svg_and_png_with_units(http, stocked):
    href = stocked["plots"][0]["href"]
    assert "Survivors (fish)" in "".join(ElementTree.fromstring(http.get(href).content).itertext())
    assert http.get(href.replace(".svg", ".png")).content.startswith(b"\x89PNG")
    assert http.get(href.replace("decline", "rise")).status_code == 404


@pytest.mark.parametrize("mark", ["line", "points", "bars", "horizontal_bars", "area"])
def test_names_in_a_plot_stay_text(mark):
    names = ["<script>x</script>", "$\\frac{$", "_north", "bell\x07"]
    table = {"x": [1, 1, 1, 1], "y": [1.0, None, 0.0, -2.0], "name": names}
    layer = {"mark": mark, "table": "t", "x": "x", "y": "y", "series": "name"}
    plot = {"name": "p", "title": "T", "x_label": "X", "y_label": "Y", "layers": [layer], "log_y": True}
    picture = ElementTree.fromstring(render(plot, {"t": table}, {"t": {}}, "svg"))
    assert not [node for node in picture.iter() if node.tag.endswith("script")]
    assert all(name in "".join(picture.itertext()) for name in names[:3])


@pytest.mark.parametrize("role", ["series", "panels"])
def test_rows_with_a_null_name_or_place_do_not_vanish_from_a_plot(role):
    table = {"x": [1, 1, None], "y": [1.0, 2.0, 3.0], "age": [3, None, 3]}
    layer = {"mark": "area", "table": "t", "x": "x", "y": "y", "series": "age" if role == "series" else None}
    plot = {"name": "p", "title": "T", "x_label": "X", "y_label": "Y", "layers": [layer]}
    plot["panels"] = "age" if role == "panels" else None
    text = "".join(ElementTree.fromstring(render(plot, {"t": table}, {"t": {}}, "svg")).itertext())
    assert "none" in text.rpartition("}")[2]
    assert "not drawn: 1 without x" in text
