"""The projection against closed forms, the differential equation and Horbowy's Figure 6."""

import numpy as np
import pytest
from scipy import integrate

from clupea_models.core.errors import ScenarioError
from clupea_models.growth.food_growth_projection import MODEL

THINNED = MODEL.examples[0].scenario
GAINS = ("normalised_increment_gain", "growth_gain", "weight_gain")
K, A, LEVEL = 0.226, 2.49, 0.465


def run(**changes):
    return MODEL.run(MODEL.validate(THINNED | changes))


def test_figure_6():
    curve = run(food_change=0.5).tables["density_curve"]
    gains = curve["normalised_increment_gain"]
    assert gains == pytest.approx(1 / (1 + (1 - LEVEL) * curve["density_change"]) - 1)
    by_change = dict(zip(curve["density_change"], gains, strict=True))
    assert by_change[-0.1] == pytest.approx(0.05, abs=0.01)
    assert 0.45 < by_change[-0.6] < 0.5


def test_yearly_changes_with_feedback_follow_the_differential_equation():
    density, food = [-0.3, 0.2, -0.5], [0.1, -0.2, 0.0]
    numbers, start = np.array([(row["numbers"], row["weight_g"]) for row in THINNED["stock"]]).T
    weight, vh = start.copy(), 3 * K * A / (1 - np.exp(-K))
    for more_fish, more_food in zip(density, food, strict=True):
        demand = (1 + more_fish) * (numbers @ weight ** (2 / 3)) / (numbers @ start ** (2 / 3))
        intake = vh / (1 + (1 / LEVEL - 1) * demand / (1 + more_food))
        weight[1:] = integrate.solve_ivp(
            lambda _, w, rate=intake: rate * w ** (2 / 3) - 3 * K * w, (0, 1), weight[:-1], rtol=1e-10
        ).y[:, -1]
    result = run(density_change=density, food_change=food, stock=THINNED["stock"][::-1])
    assert result.summary["years"] == 3
    assert result.tables["ages"]["weight_g"][-6:] == pytest.approx(weight, rel=1e-7)


def test_the_three_gains_of_one_fish():
    stock = [{"age": 2, "numbers": 1, "weight_g": 50}, {"age": 3, "numbers": 1, "weight_g": 70}]
    summary = run(stock=stock, years=1).summary
    ratio = 1 / (1 - (1 - LEVEL) * 0.3)
    before, after = ((np.exp(-K) * 50 ** (1 / 3) + A * LEVEL * factor) ** 3 for factor in (1, ratio))
    expected = [ratio - 1, (after - before) / (before - 50), after / before - 1]
    assert [summary[name] for name in GAINS] == pytest.approx(expected)


def test_feedback_damps_the_gain_after_the_first_year():
    damped, plain = (run(feedback=each).tables["years"][GAINS[0]] for each in (True, False))
    assert plain == pytest.approx(damped[0])
    assert (damped[1:] < 0.8 * plain[1:]).all()


@pytest.mark.parametrize(
    "changes", [{"density_change": 0}, {"density_change": 0.4, "food_change": 0.4}, {"feeding_level": 1}]
)
def test_no_cause_no_gain(changes):
    summary = run(**changes).summary
    assert [summary[name] for name in GAINS] == pytest.approx([0, 0, 0], abs=1e-12)


def test_doubling_food_is_halving_density():
    assert run(density_change=0, food_change=1).summary == pytest.approx(run(density_change=-0.5).summary)


def test_fish_that_shrink_have_no_gain_in_grams():
    result = run(feeding_level=0.05, years=1)
    assert result.summary["growth_gain"] is None
    assert {each.code for each in result.warnings} == {"baseline_not_steady", "baseline_without_growth"}


@pytest.mark.parametrize(
    ("changes", "field"),
    [
        ({"stock": THINNED["stock"][::2]}, "stock"),
        ({"years": 3, "food_change": [0.1, 0.2]}, "food_change"),
        ({"density_change": -30}, "density_change"),
    ],
)
def test_refusals_name_the_field(changes, field):
    with pytest.raises(ScenarioError) as refusal:
        run(**changes)
    assert refusal.value.errors[0]["field"] == field
