"""The cohort model against the numbers printed by Beyer & Lassen (1994)."""

import json
from pathlib import Path

import pytest
from pytest import approx

from clupea_models.core.documents import merge_patch
from clupea_models.growth.cohort import MODEL

EXAMPLES = {example.name: example.scenario for example in MODEL.examples}
TABLE_3 = json.loads(Path(__file__).with_name("beyer_lassen_table_3.json").read_text())
COLUMNS = {
    "contractive_realtime": {"growth": {"model": "contractive"}},
    "constant_sd_realtime": {"growth": {"model": "constant_sd"}},
    "constant_cv_realtime": {},
    "constant_cv_sustained_1982": {"predation": {"level": 1, "new_year_factor": 1}},
    "constant_cv_sustained_1992": {"predation": {"level": 0.0333, "new_year_factor": 1}},
}


def run(example, **patch):
    return MODEL.run(MODEL.validate(merge_patch(EXAMPLES[example], patch)))


def test_the_examples_are_quick_and_draw_no_warning():
    for example in MODEL.examples:
        assert not run(example.name).warnings
        assert MODEL.is_quick(MODEL.validate(example.scenario))


@pytest.mark.parametrize("column", COLUMNS)
def test_table_3(column):
    result, printed = run("baltic-1981", **COLUMNS[column]), TABLE_3[column]
    assert result.tables["years"]["mean_length_cm"] == approx(printed["mean_cm"], abs=0.06)
    assert result.tables["years"]["sd_length_cm"][1:] == approx(printed["sd_cm"], abs=0.006)
    assert result.summary["chapman_k"] == approx(printed["chapman_k"], abs=0.003)
    assert result.summary["chapman_linf_cm"] == approx(printed["chapman_linf_cm"], abs=0.05)
    assert result.summary["true_linf_cm"] == approx(printed["asymptotic_mean_length_cm"], abs=0.05)


@pytest.mark.parametrize(
    ("example", "patch", "printed"),
    [
        ("baltic-1981", {"predation": {"m2_by_quarter": [0.0713] * 4}}, 25.69),
        ("baltic-1981", {"growth": {"by_quarter": [0, 2, 2, 0]}}, 25.72),
        ("figure-10", {}, 33.59),
        ("figure-10", {"predation": {"level": 1 / 30}}, 32.20),
        ("figure-10", {"predation": {"level": 1 / 30}, "growth": {"reference_length_cm": 14}}, 28.06),
    ],
)
def test_final_lengths(example, patch, printed):
    assert run(example, **patch).summary["final_mean_length_cm"] == approx(printed, abs=0.01)


def test_the_mode_moves_three_classes_under_heavy_predation():
    light = run("baltic-1981", predation={"level": 0.0333})
    assert light.tables["years"]["mode_length_cm"][:2] == approx([15.25, 16.77], abs=0.01)
    assert run("baltic-1981").tables["years"]["mode_length_cm"][1] == approx(18.42, abs=0.01)


def test_figure_9():
    result = run("figure-9")
    assert result.summary["chapman_k"] == approx(0.377, abs=0.005)
    assert result.summary["chapman_linf_cm"] == approx(35.7, abs=0.15)
    assert result.summary["final_mean_length_cm"] / 14 == approx(2.32, abs=0.005)
    assert result.summary["final_sd_length_cm"] / 3 == approx(1.50, abs=0.005)
    alike = run("figure-9", initial={"sd_cm": 0}).summary
    assert (alike["chapman_k"], alike["chapman_linf_cm"]) == approx((0.3, 32))


def test_mesh_of_32_mm_gives_the_same_selection():
    by_mesh = run("baltic-1981", fishing={"l50_cm": None, "mesh_size_mm": 32, "selection_factor": 4})
    assert by_mesh.summary == approx(run("baltic-1981").summary)


def test_surveys_have_the_statistics_of_table_1():
    fit = run("baltic-1981-surveys").tables["fit"]
    assert fit["count"].tolist() == [4863, 5043, 3038, 2615, 194]
    assert fit["observed_mean_length_cm"][:4] == approx([18.20, 19.14, 20.56, 20.73], abs=0.005)
    assert fit["observed_sd_length_cm"][:4] == approx([2.549, 2.525, 2.485, 2.364], abs=0.0005)


def test_contractive_growth_fits_1990_worst_as_in_figure_11():
    distances = [
        run("baltic-1981-surveys", growth={"model": model}).tables["fit"]["ks_distance"][-1]
        for model in ("contractive", "constant_sd", "constant_cv")
    ]
    assert distances == sorted(distances, reverse=True)
