import pytest

from clupea.pages.chains import patch_for
from support.processes import post
from support.toy import CATALOG

POND = "/models/pond?example=small"
FISH = "in.observations"


def run_of(http, model, example):
    scenario = http.get(f"/v1/models/{model}/examples/{example}").json()
    return http.post(f"/v1/models/{model}/runs", json=scenario, headers={"Prefer": "wait=60"}).json()


def test_a_number_comes_from_a_run_and_is_typed_again(http, visit):
    source = post(http, {"fish": 40})
    page = visit(POND).send(action="link in.fish")
    assert page.send().status == 422
    assert f"run {source['id']}" in page.options["in.fish:source"]
    page = page.send({"in.fish:source": f"run {source['id']}"})
    run = page.send({"in.fish:output": "summary start", "in.fish:scale": "2"}).stored
    assert run["scenario"]["fish"] == {"run": source["id"], "summary": "start", "scale": 2}
    assert run["summary"]["start"] == 2 * source["summary"]["start"]
    typed = visit(f"/models/pond?run={run['id']}").send(action="clear in.fish")
    assert typed.send({"in.fish": "3"}).stored["scenario"]["fish"] == 3


def test_a_list_and_a_table_come_from_an_upload_found_by_name(http, visit):
    content = b"age;fish;total z;area\n1;2;0.1;N\n1;3;0.2;N\n1;50;0.3;S\n"
    dataset = http.post("/v1/datasets", content=content, params={"name": "Łowisko.csv"}).json()["id"]
    page = visit(POND).send(action="link in.z").send({"in.z:search": "łOWI"}, "show")
    assert page.options["in.z:source"] == ["", f"dataset {dataset}"]
    page = page.send({f"in.{name}:source": f"dataset {dataset}" for name in ("z", "stockings")})
    assert "still come from" in page.text
    page = page.send({"in.z:output": "column  total z"}, "show")
    north = {
        f"in.{name}:filter:0:{part}": text
        for name in ("z", "stockings")
        for part, text in (("column", "area"), ("values", "N"))
    }
    run = page.send(north | {"in.stockings:combine": "sum", "in.years": "2"}).stored
    assert run["provenance"]["values"]["z"] == [0.1, 0.2]
    assert (run["scenario"]["stockings"]["combine"], run["summary"]["start"]) == ("sum", 105)


def test_the_form_asks_which_table_of_a_datras_file_to_read(visit):
    fish = "".join(f"CA,BITS,0,{mm},{age}\n" for age, mm in enumerate((140, 190, 225, 245, 260), 1))
    content = "RecordType,Survey,HaulNo\nHH,BITS,1\nRecordType,Survey,LngtCode,LngtClass,AgeRings\n" + fish
    page = visit("/models/growth-curve").send(files={f"{FISH}:file": ("bits.csv", content.encode())})
    assert "CA" in page.errors[f"{FISH}:option:table"]
    page = page.send({f"{FISH}:option:table": "CA"}, "upload")
    run = page.send({f"{FISH}:column:age": "AgeRings", f"{FISH}:column:size": "length_cm"}).finished
    assert (run["summary"]["n"], run["scenario"]["size_unit"]) == (5, "cm")


def test_a_table_comes_from_a_run(http, visit):
    key = run_of(http, "age-length-key", "survey")
    page = visit("/models/growth-curve").send({f"{FISH}:source": f"run {key['id']}"})
    assert f"{FISH}:run_table" in page.send().errors
    page = page.send({f"{FISH}:run_table": "ages"})
    stored = page.send({f"{FISH}:column:size": "mean_length_cm"}).finished
    assert (stored["scenario"]["observations"]["table"], stored["scenario"]["size_unit"]) == ("ages", "cm")


@pytest.mark.parametrize(
    ("column", "factor", "measure", "unit"),
    [
        ("Längd (cm)", "", "length", "cm"),
        ("Längd (mm)", "0,1", "length", "cm"),
        ("Längd (cm)", "2", "length", None),
        ("Vikt (g)", "", "weight", "g"),
        ("Storlek", "", "length", None),
    ],
)
def test_a_columns_name_gives_the_unit(visit, column, factor, measure, unit):
    content = f"age;{column}\n1;14.1\n2;19.2\n3;22.6\n4;24.7\n5;26.3\n".encode()
    page = visit("/models/growth-curve").send(files={f"{FISH}:file": ("sill.csv", content)})
    scenario = page.send({f"{FISH}:column:size": column, f"{FISH}:scale:size": factor}).stored["scenario"]
    assert (scenario["measure"], scenario["size_unit"]) == (measure, unit)


def test_groups_are_handed_over_one_by_one_and_an_unstated_unit_is_said(http, visit):
    scenario = {**CATALOG["growth-curve"].examples[-1].scenario, "size_unit": None}
    fit = http.post("/v1/models/growth-curve/runs", json=scenario, headers={"Prefer": "wait=60"}).json()
    page = visit(f"/runs/{fit['id']}")
    *groups, pooled = [each for each in page.addresses if each.startswith("/models/yield-per-recruit?")]
    assert (len(groups), "all groups pooled" in page.text) == (2, True)
    assert "does not state its unit" in visit(groups[0]).text
    assert "for all groups pooled" in visit(pooled).text
    http.delete(f"/v1/runs/{fit['id']}")
    assert visit(pooled).status == 400


def test_a_chain_with_a_deleted_run_is_not_saved(http, visit):
    source = post(http, {})
    last = post(http, {"fish": {"run": source["id"], "summary": "start"}})
    saved = visit(f"/workflows/from/{last['id']}", method="POST").finished
    first, second = saved["scenario"]["steps"]
    assert saved["scenario"]["steps"][second]["scenario"]["fish"] == {"step": first, "summary": "start"}
    http.delete(f"/v1/runs/{source['id']}")
    assert visit(f"/workflows/from/{last['id']}", method="POST").status == 409
    assert visit(f"/workflows/{last['id']}").status == 400


def test_a_new_file_replaces_the_old_one_inside_lists_too():
    def workflow(name):
        return {
            "a": {"dataset": name, "where": {"x": 1}},
            "b": [{"c": {"dataset": name}}, {"dataset": "kept"}],
        }

    patch = patch_for(workflow("old"), {"old": "new", "kept": "kept"})
    assert patch == {"a": {"dataset": "new"}, "b": workflow("new")["b"]}
