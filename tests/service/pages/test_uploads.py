import io
import json

import openpyxl
import pytest

from support.processes import post

FISH = "in.observations"
MATCHED = {f"{FISH}:column:age": "Wiek", f"{FISH}:column:size": "Długość (cm)"}


def upload(page, content, table=FISH, name="śledź.csv"):
    return page.send(action="upload", files={f"{table}:file": (name, content)})


def test_a_polish_file_is_shown_matched_filtered_and_scaled(visit, polish_file):
    page = upload(visit("/models/growth-curve"), polish_file)
    for shown in ("cp1250", "semicolon", "decimal comma", "żeńska", "The first 5 of 16 rows"):
        assert shown in page.text
    assert [page.fields[name] for name in MATCHED] == ["", ""]
    assert page.send().errors.keys() == MATCHED.keys()
    choices = {
        f"{FISH}:scale:size": "10",
        f"{FISH}:filter:0:column": "Płeć",
        f"{FISH}:filter:0:values": "męska",
        f"{FISH}:filter:1:column": "Wiek",
        f"{FISH}:filter:1:low": "1,5",
    }
    run = page.send(MATCHED | choices).finished
    assert run["summary"]["n"] == 7
    assert run["summary"]["asymptote"] == pytest.approx(265, abs=0.01)
    again = visit(f"/models/growth-curve?run={run['id']}")
    assert again.send().stored["scenario"] == run["scenario"]
    assert again.send({f"{FISH}:filter:0:column": ""}).finished["summary"]["n"] == 14


def test_only_a_required_namesake_is_chosen_and_a_new_file_never_runs_unseen(visit):
    page = visit("/models/pond?example=small").send(
        files={"in.stockings:file": ("a.csv", b"AGE,Fish,year\n1,5,1990\n")}
    )
    assert [page.fields[f"in.stockings:column:{name}"] for name in ("age", "fish", "year")] == [
        "AGE",
        "Fish",
        "",
    ]
    assert page.send().stored["summary"]["start"] == 105


def test_a_bad_cell_is_named_beside_its_column(visit):
    page = upload(visit("/models/pond?example=small"), b"age,fish\n1,5\n2,-5\n", "in.stockings").send()
    assert "Row 3 of the file" in page.errors["in.stockings:column:fish"]


def test_the_readers_question_is_answered_without_choosing_the_file_again(visit):
    option, unclear = "in.stockings:option:decimal", b"age\tfish\n1\t1,234\n"
    page = upload(visit("/models/pond?example=small"), unclear, "in.stockings")
    assert list(page.errors) == [option]
    assert list(page.send().errors) == [option]
    assert page.send(action="discard in.stockings").send().stored["summary"]["start"] == 100
    page = page.send({option: "comma"}, "upload")
    assert page.send().stored["summary"]["start"] == 101.234
    assert page.send({option: "point"}).send().stored["summary"]["start"] == 1334
    assert list(upload(page, unclear, "in.stockings").errors) == [option]


def test_another_sheet_is_offered(visit):
    book, file = openpyxl.Workbook(), io.BytesIO()
    for sheet, fish in ((book.active, 1), (book.create_sheet("Wiosna"), 2)):
        sheet.append(["age", "ryby"])
        sheet.append([1, fish])
    book.save(file)
    page = upload(visit("/models/pond?example=small"), file.getvalue(), "in.stockings", "a.xlsx")
    assert page.options["in.stockings:option:sheet"] == ["", "Sheet", "Wiosna"]
    page = page.send({"in.stockings:option:sheet": "Wiosna", "in.stockings:column:fish": "ryby"}, "upload")
    assert page.send().stored["summary"]["start"] == 102


def test_an_examples_settings_are_named_before_they_meet_a_users_file(visit, polish_file):
    assert "still come from" not in upload(visit("/models/growth-curve"), polish_file).text
    page = upload(visit("/models/growth-curve?example=baltic-1981"), polish_file)
    assert "will be used with your file: Errors: lognormal" in page.text
    scenario = json.loads(page.send(MATCHED, "reset").send(action="json").fields["document"])
    assert scenario["errors"] == "additive"
    assert scenario["observations"]["columns"] == {"age": "Wiek", "size": "Długość (cm)"}


def test_a_run_is_changed_after_its_dataset_was_deleted(http, visit):
    dataset = http.post("/v1/datasets", content=b"age,n,m\n1,5,6\n2,7,8\n").json()["id"]
    reference = {"dataset": dataset, "columns": {"fish": "N"}, "where": {"age": 2}}
    parent = post(http, {"stockings": reference})
    opened_before = visit(f"/models/pond?run={parent['id']}")
    assert opened_before.send().stored["scenario"] == parent["scenario"]
    http.delete(f"/v1/datasets/{dataset}")
    assert "deleted" in opened_before.send({"in.stockings:column:fish": "m"}).errors["in.stockings"]
    run = visit(f"/models/pond?run={parent['id']}").send({"in.fish": "1"}).stored
    assert (run["summary"]["start"], run["scenario"]["stockings"]) == (8, parent["scenario"]["stockings"])


@pytest.mark.parametrize("content", [b"", b"%PDF-1.4", b"\0\xff" * 50])
def test_an_unreadable_file_loses_nothing(visit, content):
    page = visit("/models/pond?example=small").send(
        {"in.fish": "3,5"}, files={"in.stockings:file": ("a.csv", content)}
    )
    assert page.fields["in.fish"] == "3,5"
    assert page.send().status == 422
