import io
import math
import zipfile

import openpyxl
import pandas as pd
import pytest
from xlsxwriter import Workbook

from clupea.exports import sheets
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
    assert book.sheetnames == ["summary", "warnings", "inputs", "years", "stockings", "provenance", "answer"]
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


def test_the_workbook_opens_at_the_answer_with_its_plots(http):
    rows = [
        {"age": age, "size": top * -math.expm1(-0.4 * age) + 0.1 * (-1) ** age, "group": sex}
        for sex, top in (("F", 30), ("M", 20))
        for age in range(1, 9)
    ]
    run = http.post(
        "/v1/models/growth-curve/runs", json={"observations": rows}, headers={"Prefer": "wait=60"}
    ).json()
    content = http.get(f"/v1/runs/{run['id']}/result.xlsx").content
    sheet = openpyxl.load_workbook(io.BytesIO(content)).active
    assert (sheet.title, sheet["A1"].value) == ("answer", run["answer"])
    assert {"F", "M"} <= {row[0] for row in sheet.values}
    assert "xl/media/image1.png" in zipfile.ZipFile(io.BytesIO(content)).namelist()


def test_a_workbook_sets_runs_side_by_side(http):
    runs = [post(http, {"z": z}, params={"label": f"=z {z}"}) for z in (0.1, 0.2, 0.4)]
    reply = http.get(
        f"/v1/runs/{runs[0]['id']}/result.xlsx", params={"with": [run["id"] for run in runs[1:]]}
    )
    book = openpyxl.load_workbook(io.BytesIO(reply.content))
    header, _, survivors = book["summary"].values
    assert header == ("name", "unit", "=z 0.1", "=z 0.2", "=z 0.4")
    assert survivors[2:] == pytest.approx([1000 * math.exp(-3 * z) for z in (0.1, 0.2, 0.4)])
    assert ("z", 0.1, 0.2, 0.4) in book["inputs"].values
    assert all(cell.data_type != "f" for sheet in book for row in sheet for cell in row)


def test_rows_beyond_a_sheet_go_on_in_the_next(monkeypatch):
    monkeypatch.setattr(sheets, "EXCEL_ROWS", 3)
    file = io.BytesIO()
    with Workbook(file) as book:
        sheets.add_sheet(book, "long", ["n"], [[n] for n in range(5)], [10])
    frames = pd.read_excel(file, sheet_name=None, engine="openpyxl")
    assert {name: list(sheet.n) for name, sheet in frames.items()} == {
        "long": [0, 1],
        "long_2": [2, 3],
        "long_3": [4],
    }
