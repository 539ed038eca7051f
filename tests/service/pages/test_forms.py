import json

import pytest

from clupea.pages.forms.sources import Sources
from clupea.pages.forms.state import ScenarioForm
from clupea_models.core.schema import schema_of
from support.processes import post
from support.toy import CATALOG

EXAMPLES = [(model.id, example.name) for model in CATALOG.values() for example in model.examples]
NO_SOURCES = Sources(None, None, None)
POND = "/models/pond?example=small"


def whole(model, scenario):
    return CATALOG[model].validate(scenario).model_dump(mode="json")


@pytest.mark.parametrize(("model", "name"), EXAMPLES)
def test_an_untouched_form_gives_its_example(visit, idle_server, model, name):
    http, path = idle_server.http, f"/models/{model}?example={name}"
    by_form = visit(path, http).send().stored["scenario"]
    example = http.get(f"/v1/models/{model}/examples/{name}").json()
    drawn = {"seed": by_form["seed"]} if "seed" in by_form and example.get("seed") is None else {}
    assert by_form == whole(model, example | drawn)
    editor = visit(path, http).send(action="json")
    assert editor.send(action="form").send(action="json").fields["document"] == editor.fields["document"]


@pytest.mark.parametrize(("model", "name"), EXAMPLES)
def test_every_box_reads_its_own_text_back(model, name):
    example = next(each.scenario for each in CATALOG[model].examples if each.name == name)
    scenario, schema = whole(model, example), schema_of(CATALOG[model].scenario)
    retyped = {}
    for each in ScenarioForm(schema, scenario, {}, NO_SOURCES).top.walk():
        if each.widget in ("line", "json", "table") and each.entry.text:
            retyped[each.name] = each.entry.text + " "
        elif each.widget in ("series", "table"):
            retyped |= {
                cell.name: cell.text + " " * bool(cell.text)
                for cell in each.entries()
                if ":cell:" in cell.name
            }
        elif each.widget == "part" and each.is_off:
            retyped[each.name] = "no"
    form = ScenarioForm(schema, scenario, retyped, NO_SOURCES)
    assert form.read() == scenario
    assert not form.problems


@pytest.mark.parametrize("model", CATALOG)
def test_a_form_opens_without_an_examples_values_and_links_to_help(visit, idle_server, model):
    page = visit(f"/models/{model}", idle_server.http)
    assert (page.fields["base"], "Run" in page.buttons) == ("{}", True)
    assert {f"/help/{model}", "/help/glossary"} <= set(page.addresses)
    assert "e+" not in page.text
    assert page.send(action="show").status == 200


def test_a_change_leaves_the_rest_exactly_and_records_the_parent(http, visit):
    rows = [{"age": 1 / 3, "fish": 5, "origin": 'a\r\n"b" </textarea> ż'}]
    parent = post(http, {"fish": 0.1 + 0.2, "years": 1, "z": [1e-17], "stockings": rows})
    page = visit(f"/models/pond?run={parent['id']}")
    assert page.send().stored["scenario"] == parent["scenario"]
    run = page.send({"in.fish": "12,5", "label": "Twelve", "tags": "a, b"}).stored
    assert run["scenario"] == {**parent["scenario"], "fish": 12.5}
    assert (run["provenance"]["parent"], run["label"], run["tags"]) == (parent["id"], "Twelve", ["a", "b"])


def test_errors_stand_beside_their_fields_and_nothing_typed_is_lost(visit):
    typed = {"in.fish": "1,234", "in.z": "0,1; 9", "in.seed": "7", "label": '"><b>'}
    page = visit(POND).send(typed)
    assert (page.status, list(page.errors)) == (422, ["in.fish"])
    assert "1.234 or 1234" in page.errors["in.fish"]
    assert typed.items() <= page.fields.items()
    page = page.send({"in.fish": "1234"})
    assert page.errors["in.z"].startswith("Number 2: ")
    run = page.send({"in.z": "0,1; 0,2"}).stored
    assert [run["scenario"][name] for name in ("fish", "z", "seed")] == [1234, [0.1, 0.2], 7]
    assert run["label"] == '"><b>'


def test_an_emptied_box_gives_the_default(visit):
    assert visit(POND).send({"in.fish": ""}).stored["scenario"]["fish"] == 1000


def document(page, changes=None):
    return json.loads(page.send(changes, "json").fields["document"])


def test_an_optional_part_is_switched_on_by_typing_and_off_by_its_switch(visit):
    page = visit("/models/yield-per-recruit?example=celtic-sea")
    assert document(page)["transition"] is None
    page = page.send({"in.transition.from_f": "0,2", "in.transition.to_f": "1"}, "show")
    assert document(page)["transition"] == {"from_f": 0.2, "to_f": 1, "years": 10, "observed_catch_t": None}
    assert page.options["in.transition"] == ["no", "yes"]
    assert document(page, {"in.transition": "no"})["transition"] is None


def test_named_things_are_added_and_removed_without_loss(visit):
    page = visit("/models/multispecies?example=baltic-average").send(
        {"in.species.cod.f_multiplier": "0,7", "in.food:new": 'małż "x"'}, "add in.food"
    )
    page = page.send(action="remove in.species.sprat")
    scenario = document(page, {"in.food.ma~C5~82~C5~BC~20~22x~22.individual_weight_g": "2"})
    assert scenario["food"]['małż "x"']["individual_weight_g"] == 2
    assert list(scenario["species"]) == ["cod", "herring"]
    assert scenario["species"]["cod"]["f_multiplier"] == 0.7


@pytest.mark.parametrize(
    "text",
    [
        "",
        "{",
        "[]",
        '{"fish": NaN}',
        '{"fish": 1e999}',
        '{"a": "\\u0000"}',
        '{"\\ud800": 1}',
        "[" * 5000,
        '{"fish": 1, "fish": 2}',
        '{"stockings": {"dataset": 1}}',
        '{"stockings": [1], "z": {}, "fault": []}',
        '{"stockings": {"dataset": "gone"}}',
        '{"' + "." * 9999 + '": 1}',
    ],
    ids=lambda text: text[:30],
)
def test_bad_json_is_refused_and_kept(visit, text):
    editor = visit(POND).send(action="json")
    refused = editor.send({"document": text})
    assert refused.status in (400, 422)
    assert refused.fields["document"] == text
    assert editor.send({"document": text}, "form").send().status in (400, 422)
    assert visit(POND).send({"base": text}).status in (400, 422)


def test_odd_requests_are_refused(http, visit):
    assert visit(POND).send({"label": "a\0"}).status == 400
    assert visit(POND).send({"label": "a" * 501}).status == 422
    assert visit(POND).send({"in.fault": "no such"}).errors.keys() == {"in.fault"}
    for action in ("remove in", "remove x", "add in.fish", "discard in.z", "reset", ""):
        assert visit(POND).send(action=action).status == 200
    for content_type in ("multipart/form-data", "multipart/form-data; boundary=x", "application/json"):
        assert http.post(POND, content=b"\xff--x", headers={"Content-Type": content_type}).status_code == 400
    assert http.post("/studies/sweep", files={"document": ("a", b"{}")}).status_code == 400
    assert visit("/models/pond?run=x").status == 400
    assert visit(f"/models/growth-curve?run={post(http, {})['id']}").status == 400


def test_a_full_queue_gives_the_form_back(sqlite_site, visit):
    http = sqlite_site.serve(slots=0, max_queue_length=1, max_upload_bytes=100, max_body_bytes=5000).http
    post(http, {"sleep_seconds": 1}, wait=False)
    page = visit(POND, http).send({"in.sleep_seconds": "0,5"})
    assert (page.status, page.fields["in.sleep_seconds"]) == (429, "0,5")
    assert "Retry-After" in page.reply.headers
    too_large = page.send(files={"in.stockings:file": ("a.csv", b"1" * 101)})
    assert (too_large.status, too_large.fields["in.sleep_seconds"]) == (422, "0,5")
    assert "100 bytes" in too_large.errors["in.stockings:file"]
    assert page.send({"label": "x" * 6000}).status == 413


def test_a_form_keeps_references(http, visit):
    start = {"run": post(http, {})["id"], "summary": "start"}
    dataset = http.post("/v1/datasets", content=b"age,fish\n1,2\n1,3\n").json()["id"]
    for stockings, change in (
        ([{"age": 1, "fish": start}], {"in.years": "2"}),
        ({"dataset": dataset, "combine": "mean"}, {"in.stockings:scale:fish": "400"}),
    ):
        run = post(http, {"fish": start, "stockings": stockings})
        again = visit(f"/models/pond?run={run['id']}").send(change).stored
        assert (again["scenario"]["fish"], again["summary"]["start"]) == (start, 2000)
