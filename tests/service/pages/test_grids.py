import json

from support.processes import post

BALTIC = "/models/multispecies?example=baltic-1974-1984"
COD = "in.species.cod"


def document(page, changes=None):
    return json.loads(page.send(changes, "json").fields["document"])


def test_lists_have_headings_and_a_diet_is_no_json(visit):
    page = visit(BALTIC)
    assert "1974 1975 1976" in page.text
    assert "Age 0 Age 1 Age 2" in page.text
    assert "As JSON" not in page.text
    before = document(page)["species"]["cod"]
    changes = {f"{COD}.f:cell:1": "0,75", f"{COD}.prey.sprat.log_weight_ratio": "4,5"}
    after = document(page, changes)["species"]["cod"]
    assert after["f"] == [before["f"][0], 0.75, *before["f"][2:]]
    assert after["prey"] == before["prey"] | {"sprat": before["prey"]["sprat"] | {"log_weight_ratio": 4.5}}
    assert "gap" in page.send({f"{COD}.f:cell:1": ""}).errors[f"{COD}.f:cell:1"]
    assert page.send({f"{COD}.f:cell:2": "-1"}).errors.keys() == {f"{COD}.f:cell:2"}


def test_one_number_is_spread_over_the_years_and_back(visit):
    name = f"{COD}.f_multiplier"
    page = visit(BALTIC).send({name: "0,5"}, f"spread {name}")
    assert document(page, {f"{name}:cell:10": "2"})["species"]["cod"]["f_multiplier"] == [0.5] * 10 + [2]
    assert document(page.send(action=f"clear {name}"), {name: "3"})["species"]["cod"]["f_multiplier"] == 3


def test_one_number_is_spread_over_the_ages_that_the_other_lists_have(visit):
    cod = document(visit(BALTIC).send(action=f"spread {COD}.m1"))["species"]["cod"]
    assert cod["m1"] == [0.25] * len(cod["selection"])


def test_rows_are_changed_left_out_and_added_in_a_grid(http, visit):
    run = post(http, {"stockings": [{"age": 1, "fish": 5}, {"age": 1 / 3, "fish": 7}]})
    page = visit(f"/models/pond?run={run['id']}")
    cells = {name: "" for name in page.fields if name.startswith("in.stockings:cell:0:")}
    page = page.send(cells | {"in.stockings:cell:2:0": "10+", "in.stockings:cell:2:1": "-1"})
    assert page.errors.keys() == {"in.stockings:cell:2:1"}
    rows = page.send({"in.stockings:cell:2:1": "2,5"}).stored["scenario"]["stockings"]
    assert [(row["age"], row["fish"]) for row in rows] == [(1 / 3, 7), (10, 2.5)]


def test_an_empty_table_is_typed_or_pasted(visit):
    page = visit("/models/pond?example=small")
    typed = page.send(action="type in.stockings")
    assert (
        typed.send({"in.stockings:cell:0:0": "1", "in.stockings:cell:0:1": "4"}).stored["summary"]["start"]
        == 104
    )
    pasted = page.send({"in.stockings:pasted": "age\tfish\r\n1\t2,5\r\n2\t3,5"})
    assert pasted.send().stored["summary"]["start"] == 106


def test_words_are_listed_and_messages_use_the_labels(visit):
    assert document(visit("/models/maturity"), {"in.mature_stages": "62; IV"})["mature_stages"] == [
        "62",
        "IV",
    ]
    assert "Give “Asymptotic weight”, or" in visit("/models/yield-per-recruit").send().errors["in.winf_g"]
