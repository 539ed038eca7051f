from pytest import approx

from clupea_models.workflows.examples.horbowy_1997 import EXAMPLE
from support.workflows import column, run_workflow


def test_the_constants_come_back_and_thinning_gives_figure_6():
    steps = run_workflow(EXAMPLE.scenario)
    fit = steps["figures_2_to_5"]
    assert [fit.summary[name] for name in ("k", "a", "q")] == approx([0.226, 2.49, 0.0455], rel=0.1)
    assert column(fit, "foods", "food") == ["mysis", "copepods"]
    assert (
        fit.summary["hindcast_relative_error"]
        < fit.summary["density_relative_error"]
        < fit.summary["no_food_relative_error"]
    )
    gain = 1 / (1 - 0.3 * (1 - fit.summary["mean_feeding_level"])) - 1
    assert steps["figure_6"].summary["normalised_increment_gain"] == approx(gain)
    assert 0.6 * gain < steps["with_feedback"].summary["normalised_increment_gain"] < 0.8 * gain
    curve = [
        column(
            steps["figure_6_as_published"],
            "density_curve",
            "normalised_increment_gain",
            density_change=change,
        )[0]
        for change in (-0.1, -0.3, -0.6)
    ]
    # The paper has 5%, 15% and almost 50%: the middle one is a miss.
    assert curve == approx([0.05, 0.19, 0.475], abs=0.01)
