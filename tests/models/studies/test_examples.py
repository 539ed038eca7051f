"""Studies of the real models."""

import numpy as np
import pytest

from clupea_models.catalog import CATALOG
from clupea_models.core.documents import merge_patch
from clupea_models.core.result import answer_of, drawable_plots
from clupea_models.studies.kinds import KINDS, run_study

YIELD, SHELF = CATALOG["yield-per-recruit"], CATALOG["shelf-herring"]


def scenario(model, example, patch):
    return merge_patch(next(each.scenario for each in model.examples if each.name == example), patch)


@pytest.fixture(scope="module")
def results():
    found = {}
    for kind in KINDS.values():
        assert kind.examples
        for example in kind.examples:
            request = example.scenario
            model = CATALOG[request["model"]]
            whole = scenario(model, request["example"], request.get("scenario", {}))
            found[example.name] = run_study(
                kind.prepare(model, {**request, "example": None, "scenario": whole})
            )
    return found


def test_every_example_runs_and_has_a_plot(results):
    for result in results.values():
        assert drawable_plots(result)
        assert not {"members_failed", "no_band", "not_converged"} & {each.code for each in result.warnings}


def test_every_example_opens_with_an_answer_and_labels_its_plots_in_words(results):
    for result in results.values():
        answer, plots = answer_of(result), {plot.name: plot for plot in drawable_plots(result)}
        assert answer.table in result.tables
        assert answer.plot in (None, *plots)
        texts = [answer.words]
        for plot in plots.values():
            texts += [plot.title, plot.x_label, plot.y_label, *(layer.label for layer in plot.layers)]
        assert "_" not in " ".join(texts)


def test_the_risk_is_stated_and_marked_and_falls_when_each_year_is_drawn_anew(results):
    once, yearly = (results[name] for name in ("cod-stock-risk", "cod-stock-risk-yearly"))
    share = np.mean(once.tables["members"]["cod_ssb_t"] < 400_000)
    assert f"below 400,000 t in {100 * share:.3g}% of them" in answer_of(once).words
    (plot,) = (plot for plot in drawable_plots(once) if plot.name == answer_of(once).plot)
    assert [(guide.axis, guide.value) for guide in plot.guides] == [("x", 400_000)]
    assert yearly.tables["probabilities"]["probability_high"] < share


def test_an_optimisation_opens_with_its_best_inputs_and_marks_them(results):
    best = results["best-fishing-strategy"]
    assert "cod F = 1.36" in answer_of(best).words
    (plot,) = (plot for plot in drawable_plots(best) if plot.name == answer_of(best).plot)
    assert [guide.value for guide in plot.guides] == [
        best.tables["estimates"]["value"][0],
        best.summary["objective"],
    ]


def test_horbowys_catches_at_the_higher_clupeid_fishing(results):
    rows = results["fishing-strategies"].tables["members"].rows()
    catch = {row["cod_f"]: row["total_catch_t"] for row in rows if row["clupeid_f"] == 1.3}
    assert [catch[1], catch[1.6], catch[1.9]] == pytest.approx([645e3, 660e3, 665e3], rel=0.05)


def test_the_best_strategy_beats_every_feasible_one_of_the_grid(results):
    grid, best = results["fishing-strategies"].tables["members"], results["best-fishing-strategy"]
    assert best.summary["objective"] > grid["total_catch_t"][grid["cod_ssb_t"] >= 400_000].max()
    assert 400_000 <= best.tables["constraints"]["value"][0] < 400_001


def test_bryants_ranking(results):
    rows = results["herring-growth"].tables["indices"].rows()
    rank = {row["input"]: row["rank"] for row in rows if row["output"] == "final_mean_weight_g"}
    assert (rank["handling_exponent"], rank["handling_coefficient"], rank["search_coefficient"]) == (1, 2, 5)


def test_beyer_and_lassens_growth_lies_within_a_standard_error(results):
    estimates = results["true-growth-1981"].tables["estimates"]
    assert (np.abs(estimates["value"] - [0.17, 25]) < estimates["value_se"]).all()


def test_the_optimum_of_yield_per_recruit_is_fmax(study):
    base = scenario(YIELD, "celtic-sea", {})
    f = {"paths": "f", "low": 0, "high": 5}
    result = study("optimisation", YIELD, f, scenario=base, maximise="yield_per_recruit_g")
    alone = YIELD.run(YIELD.validate(base)).summary
    assert result.tables["estimates"]["value"] == pytest.approx([alone["f_max"]], rel=1e-4)
    assert result.summary["objective"] == pytest.approx(alone["f_max_yield_per_recruit_g"], rel=1e-9)


def test_a_parameter_is_recovered_across_the_thresholds_of_shelf_herring(study):
    base = scenario(SHELF, "north-sea", {"years": 3, "steps_per_day": 1})
    true = SHELF.run(
        SHELF.validate(merge_patch(base, {"herring": {"physiology": {"handling_coefficient": 0.39}}}))
    )
    target = {"table": "catch", "column": "catch_kt", "values": true.tables["catch"]["catch_kt"].tolist()}
    handling = {"paths": "herring.physiology.handling_coefficient", "low": 0.2, "high": 0.6}
    result = study("calibration", SHELF, handling, scenario=base, targets=[target])
    assert result.tables["estimates"]["value"] == pytest.approx([0.39], rel=0.005)
