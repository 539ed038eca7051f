import pytest

import clupea_models
from clupea_models.catalog import CATALOG
from clupea_models.core.documents import merge_patch
from clupea_models.workflows.examples.apparent_growth import EXAMPLE
from support.workflows import run_workflow


def example(model, name):
    return dict(next(each for each in CATALOG[model].examples if each.name == name).scenario)


def test_the_workflow_gives_what_the_same_runs_give_when_joined_by_hand():
    fit = clupea_models.run("predation-fit", example("predation-fit", "invented-herring"))
    predation = {
        "exponent": fit.summary["exponent"],
        "level": fit.tables["years"]["level"],
        "m2_by_quarter": fit.tables["quarters"]["m2"],
    }
    patch = {"years": 11, "growth": {"k": 0.17}, "fishing": None, "predation": predation}
    years = clupea_models.run("cohort", merge_patch(example("cohort", "baltic-1981"), patch)).tables["years"]
    sizes = [{"age": row["elapsed_years"], "size": row["mean_length_cm"]} for row in years.rows()]
    by_hand = clupea_models.run("growth-curve", {"observations": sizes}).summary["k"]
    assert run_workflow(EXAMPLE.scenario)["apparent"].summary["k"] == pytest.approx(by_hand, rel=1e-9)
    assert by_hand > 0.17
