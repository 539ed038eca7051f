from pytest import approx

from clupea_models.workflows.examples.beyer_lassen_1994 import EXAMPLE
from support.workflows import column, run_workflow

MODELS = ("contractive", "constant_sd", "constant_cv")


def test_the_tables_and_figures():
    steps = run_workflow(EXAMPLE.scenario)

    def values(name, figure, *variants):
        return [steps[f"{figure}_{variant}"].summary[name] for variant in variants or MODELS]

    assert values("final_sd_length_cm", "figure_4") == approx([0.22, 1, 2], abs=0.005)
    rises = zip(
        values("final_mean_length_cm", "figure_8"), values("final_mean_length_cm", "figure_4"), strict=True
    )
    assert [100 * (selected / plain - 1) for selected, plain in rises] == approx([0.2, 1, 3], rel=0.12)
    assert values("chapman_k", "figure_9", "wide", "alike") == approx([0.377, 0.3], abs=0.005)
    assert values("final_mean_length_cm", "figure_10", "unselected", 1992, 1982) == approx(
        [28.06, 32.2, 33.59], abs=0.015
    )
    assert values("chapman_linf_cm", "table_3_figure_11") == approx([24.5, 26.1, 27.3], abs=0.05)
    assert values("chapman_linf_cm", "table_3_figure_7", 1982, 1992) == approx([28.4, 26.3], abs=0.05)
    assert steps["table_1_apparent_growth"].summary["k"] == approx(0.209, abs=0.003)
    # Which models are wider than the survey of 1990, as the paper reads its figures.
    for figure, too_wide in (("table_3_figure_11", [False, False, True]), ("figure_13", [False, True, True])):
        fits = [steps[f"{figure}_{model}"].tables["fit"][0] for model in MODELS]
        assert [fit["sd_length_cm"] > fit["observed_sd_length_cm"] for fit in fits] == too_wide
    assert column(steps["selection_curve"], "estimates", "value") == approx([0.25, 12.8], rel=0.03)
