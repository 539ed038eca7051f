import json
import math

import pytest

from clupea_models.studies.kinds import KINDS
from support.browser import fits
from support.processes import ended, post

BEYOND_THE_FORM = {"cod-stock-risk", "cod-stock-risk-yearly"}


@pytest.fixture
def form(http, visit):
    """Of a pond whose 1,000 fish have three years to die, at a rate of 0.5."""
    return lambda kind, **scenario: visit(f"/studies/{kind}?run={post(http, scenario)['id']}")


def row(section, index=0, **texts):
    return {f"{section}.{index}.{key}": text for key, text in texts.items()}


def table(http, run, name):
    assert run["status"] == "successful", run["error"]
    return http.get(f"/v1/runs/{run['id']}/tables/{name}").json()


def shown_run(tab, http):
    tab.wait_for_url("**/runs/*")
    return ended(http, http.get(f"/v1/runs/{tab.url.rpartition('/')[2]}").json())


def test_a_sweep_is_set_up_in_a_browser(tab, server, http):
    tab.goto(f"{server.url}/runs/{post(http, {})['id']}")
    tab.get_by_role("link", name="Sweep", exact=True).click()
    first, second = (tab.get_by_role("group", name=f"Input {number}") for number in (1, 2))
    first.get_by_label("Input").select_option(label="Z (per year) = 0.5")
    for label, text in (("From", "0,1"), ("To", "0,5"), ("Steps", "3")):
        first.get_by_label(label, exact=True).fill(text)
    tab.get_by_role("button", name="Add another input").click()
    second.get_by_label("Input").select_option(label="Fish = 1000")
    second.get_by_label("The numbers are").select_option(label="factors on it")
    second.get_by_label("Or a list").fill("1; 2")
    tab.get_by_label("Survivors").check()
    assert fits(tab)
    second.get_by_label("Or a list").press("Enter")
    members = table(http, shown_run(tab, http), "members")
    assert [(each["z"], each["fish_factor"]) for each in members] == [
        (z, n) for z in (0.1, 0.3, 0.5) for n in (1, 2)
    ]
    for each in members:
        assert each["survivors"] == pytest.approx(1000 * each["fish_factor"] * math.exp(-3 * each["z"]))
        assert "start" not in each


def test_a_monte_carlo_study_is_set_up_in_a_browser(tab, server, http):
    tab.goto(f"{server.url}/runs/{post(http, {})['id']}")
    tab.get_by_role("link", name="Monte Carlo", exact=True).click()
    tab.get_by_label("Input", exact=True).select_option(label="Z (per year) = 0.5")
    assert not tab.get_by_label("Mean").is_visible()
    tab.get_by_label("Distribution").select_option(label="normal")
    tab.get_by_label("Drawn").select_option(label="anew each year")
    tab.get_by_label("Output", exact=True).select_option(label="Survivors (fish)")
    # The sum of three years' rates has the standard deviation 0.1 √3, and this is one above its mean.
    limit = 1000 * math.exp(-1.5 - 0.1 * math.sqrt(3))
    for label, text in (("Mean", "0.5"), ("Standard deviation", "0.1"), ("Below", str(limit)), ("Seed", "1")):
        tab.get_by_label(label).fill(text)
    assert fits(tab)
    tab.get_by_role("button", name="Run", exact=True).click()
    (risk,) = table(http, shown_run(tab, http), "probabilities")
    assert risk["probability"] == pytest.approx(0.159, abs=0.035)


def test_a_study_has_its_run_for_a_parent_and_is_run_again(form, visit):
    page = form("sweep")
    study = page.send(row("inputs", paths="fault", values="none, unsolvable")).finished
    assert study["scenario"]["inputs"][0]["values"] == ["none", "unsolvable"]
    assert study["provenance"]["parent"] == page.reply.url.params["run"]
    assert "Change and run again" in visit(f"/runs/{study['id']}").text
    again = visit(f"/studies/sweep?run={study['id']}").send().stored
    assert (again["scenario"], again["provenance"]["parent"]) == (study["scenario"], study["id"])
    other = visit(f"/studies/sensitivity?run={study['id']}").send(row("inputs", paths="z")).stored
    assert other["scenario"]["scenario"] == study["scenario"]["scenario"]


@pytest.mark.parametrize(
    ("kind", "typed", "box", "words"),
    [
        ("sweep", {}, "inputs.0.paths", "at least one input"),
        ("sweep", row("inputs", values="1; 2"), "inputs.0.paths", "Choose one"),
        ("sweep", row("inputs", paths="z", values="1,234"), "inputs.0.values", "1.234 or 1234"),
        ("sweep", row("inputs", paths="z", values="[1,"), "inputs.0.values", "JSON"),
        ("sweep", row("inputs", paths="z", to="1", values="1"), "inputs.0.values", "either"),
        ("sweep", row("inputs", paths="years", to="4", steps="3", **{"from": "1"}), "inputs.0.steps", "2.5"),
        ("sweep", row("inputs", paths="fault", values="<iframe>"), "inputs.0.values", "unsolvable"),
        ("monte-carlo", row("inputs", paths="z", low="2", high="1"), "inputs.0.high", "above low"),
        (
            "monte-carlo",
            row("inputs", paths="fish", low="1", high="2", yearly="yearly"),
            "inputs.0.yearly",
            "each year",
        ),
        ("monte-carlo", row("inputs", paths="z", low="1", high="2") | {"samples": "0"}, "samples", "1"),
        ("optimisation", row("inputs", paths="z", low="1", high="2"), "objective", "what to maximise"),
        (
            "calibration",
            row("inputs", paths="z", low="0", high="2")
            | row("targets", output="years.fish", observations="1;2\r\n2;x"),
            "targets.0.observations",
            "Line 2",
        ),
    ],
)
def test_a_refusal_stands_beside_its_box_and_nothing_is_lost(form, kind, typed, box, words):
    page, typed = form(kind), typed | {"label": "mine", "outputs.start": "yes"}
    refused = page.send(typed)
    assert (refused.status, list(refused.errors), refused.fields) == (422, [box], page.fields | typed)
    assert words in refused.errors[box]
    assert "iframe" not in refused.tags


def test_rows_are_added_skipped_and_removed(form):
    page = form("monte-carlo").send(action="add inputs")
    refused = page.send(row("inputs", 1, paths="z", low="2", high="1"))
    assert list(refused.errors) == ["inputs.1.high"]
    left = refused.send(action="remove inputs 0").fields
    assert (left["inputs.0.paths"], left["inputs.0.low"], "inputs.1.paths" in left) == ("z", "2", False)


def test_a_value_that_came_by_reference_is_offered_and_outlives_its_source(http, form):
    source = post(http, {"fish": 1234})["id"]
    page = form("sweep", fish={"run": source, "summary": "start"})
    http.delete(f"/v1/runs/{source}")
    assert "Fish = 1234" in page.text
    study = page.send(row("inputs", paths="fish", acts_as="factor", values="2")).finished
    assert table(http, study, "members")[0]["start"] == 2468


def test_the_searches_find_what_the_closed_form_gives(http, form):
    bounds = row("inputs", paths="z", low="0.1", high="1")
    limit = row("constraints", output="survivors", min=str(1000 * math.exp(-0.9)))
    best = form("optimisation").send(bounds | limit | {"goal": "minimise", "objective": "survivors"})
    pasted = "\n".join(f"{year}\t{1000 * math.exp(-0.3 * year)}" for year in (1, 2, 3))
    fitted = form("calibration").send(bounds | row("targets", output="years.fish", observations=pasted))
    for page in (best, fitted):
        assert table(http, page.finished, "estimates")[0]["value"] == pytest.approx(0.3, rel=1e-3)


def test_the_editor_takes_over_from_the_form_and_keeps_what_the_form_cannot_show(form, visit):
    assert form("calibration").send(action="json").send().status == 422
    editor = form("monte-carlo").send(
        row("inputs", paths="z", low="0,1", high="1") | {"samples": "5"}, "json"
    )
    request = json.loads(editor.fields["document"])
    assert (request["inputs"][0]["low"], request["samples"]) == (0.1, 5)
    refused = editor.send({"document": "{"})
    assert (refused.status, refused.fields["document"]) == (400, "{")
    study = editor.send({"document": json.dumps(request | {"quantiles": [0.5]})}).stored
    again = visit(f"/studies/monte-carlo?run={study['id']}")
    assert "the form cannot show" in again.text
    assert again.send().stored["scenario"] == study["scenario"]


@pytest.mark.parametrize("kind", KINDS.values(), ids=KINDS)
def test_an_example_opens_whole(visit, kind):
    def settings(page):
        return kind.request.model_validate(json.loads(page.fields["document"]) | seed).model_dump()

    for example in kind.examples:
        seed = {"seed": 1} if kind.id == "sensitivity" else {}
        page, editor = (visit(f"/studies/{kind.id}{end}?example={example.name}") for end in ("", "/json"))
        assert json.loads(editor.fields["document"]) == example.scenario
        assert ("document" in page.fields) == (example.name in BEYOND_THE_FORM)
        if example.name not in BEYOND_THE_FORM:
            assert settings(page.send(action="json")) == settings(editor)
