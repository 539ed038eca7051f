"""The cohort model against an adaptive solver of its differential equations, and against closed forms."""

import numpy as np
import pytest
from pytest import approx
from scipy.integrate import quad, solve_ivp
from scipy.stats import norm

from clupea_models.core.documents import merge_patch
from clupea_models.growth.cohort import MODEL
from clupea_models.growth.cohort.examples import BALTIC_1981


def run(document):
    return MODEL.run(MODEL.validate(document))


def solved(document):
    """Length, summed mortality and the losses of each class, integrated quarter by quarter."""
    cohort = MODEL.validate(document)
    growth, fishing, predation = cohort.growth, cohort.fishing, cohort.predation
    start, counts = np.array([(row.length_cm, row.count) for row in cohort.initial.classes]).T
    reference = growth.reference_length_cm or np.average(start, weights=counts)
    linf = {
        "contractive": growth.linf_cm,
        "constant_sd": growth.linf_cm + start - reference,
        "constant_cv": growth.linf_cm * start / reference,
    }[growth.model]

    def rates(_, state, k, effort, pressure):
        length, hazard = state.reshape(6, -1)[:2]
        f = effort * (1 + np.tanh(np.log(3) * (length - fishing.l50_cm) / fishing.selection_range_cm)) / 2
        m2 = pressure * (predation.reference_length_cm / length) ** predation.exponent
        alive, grams = np.exp(-np.abs(hazard)), cohort.condition_factor * length**3
        deaths = [f * alive, m2 * alive, f * alive * grams, m2 * alive * grams]
        return np.concatenate([k * (linf - length), cohort.m1 + f + m2, *deaths])

    state = np.concatenate([start, np.zeros(5 * len(start))])
    for step in range(4 * cohort.years):
        year, crossed, quarter = step // 4, *divmod(cohort.first_quarter - 1 + step % 4, 4)
        level = np.broadcast_to(predation.level, cohort.years)[year] * predation.new_year_factor**crossed
        effort = np.broadcast_to(fishing.f, cohort.years)[year] * fishing.by_quarter[quarter]
        settings = (growth.k * growth.by_quarter[quarter], effort, level * predation.m2_by_quarter[quarter])
        state = solve_ivp(rates, (0, 0.25), state, "DOP853", args=settings, rtol=1e-9, atol=1e-12).y[:, -1]
    length, hazard, *losses = state.reshape(6, -1)
    alive = counts * np.exp(-hazard)
    lost = np.array(losses) @ counts / [1, 1, 1e6, 1e6]
    sizes = {
        "final_mean_length_cm": np.average(length, weights=alive),
        "final_mean_weight_g": cohort.condition_factor * np.average(length**3, weights=alive),
    }
    return sizes, {
        "survivors": alive.sum(),
        **dict(zip(("caught", "eaten", "catch_t", "eaten_t"), lost, strict=True)),
    }


def stock(lengths, growth, fishing, m2, exponent, reference, **others):
    return {
        "initial": {"classes": [{"length_cm": length, "count": 1000} for length in lengths]},
        "years": 3,
        "growth": growth,
        "fishing": dict(zip(("f", "l50_cm", "selection_range_cm", "by_quarter"), fishing, strict=False)),
        "predation": {"m2_by_quarter": m2, "exponent": exponent, "reference_length_cm": reference},
        **others,
    }


STOCKS = {
    "herring": BALTIC_1981,
    "tuna from larvae": stock(
        [0.5, 1, 4], {"model": "contractive", "k": 0.6, "linf_cm": 250}, (0.8, 60, 5), [0.5] * 4, 1, 50
    ),
    "steep predation": stock(
        [6, 8, 9, 10], {"model": "constant_sd", "k": 0.9, "linf_cm": 20}, (1, 11, 2), [2, 1, 3, 1], 12, 9
    ),
    "heavy fishing": stock(
        [20, 30, 40], {"k": 0.2, "linf_cm": 120}, ([20, 1, 3], 35, 4, [2, 0, 1, 1]), [4] * 4, 3, 30
    ),
    "knife edge": stock([20, 27, 33], {"k": 0.3, "linf_cm": 90}, (2, 38, 0.01), [0.3] * 4, 2, 30),
    "one fast season": stock(
        [2, 3, 5],
        {"k": 4, "linf_cm": 16, "by_quarter": [0, 4, 0, 0]},
        (1.5, 10, 2),
        [0.5, 1, 2, 0.1],
        2,
        10,
        first_quarter=3,
    ),
    "large fish eaten": stock(
        [30, 60, 90], {"model": "contractive", "k": 0.5, "linf_cm": 60}, (0.3, 50, 20), [0.3] * 4, -3, 60
    ),
}


@pytest.mark.parametrize("name", STOCKS)
def test_agrees_with_an_adaptive_solver(name):
    sizes, numbers = solved(STOCKS[name])
    summary = run(STOCKS[name]).summary
    assert {key: summary[key] for key in sizes} == approx(sizes, rel=1e-6)
    assert {key: summary[key] for key in numbers} == approx(numbers, rel=1e-4)


@pytest.mark.parametrize(
    ("model", "sd"), [("contractive", 0.2231), ("constant_sd", 1), ("constant_cv", 1.9988)]
)
def test_without_selection_a_normal_start_follows_the_closed_forms(model, sd):
    growth = {"model": model, "k": 0.3, "linf_cm": 32}
    result = run({"initial": {"mean_cm": 14, "sd_cm": 1}, "years": 5, "growth": growth, "m1": 0.4})
    years, mean = result.tables["years"], 32 - 18 * np.exp(-0.3 * np.arange(6))
    for column in ("mean_length_cm", "mode_length_cm", "reference_length_cm", "unselected_mean_length_cm"):
        assert years[column] == approx(mean)
    assert years["sd_length_cm"][-1] == approx(sd, abs=1e-4)
    assert years["mean_weight_g"] == approx(0.006 * (mean**3 + 3 * mean * years["sd_length_cm"] ** 2))
    assert years["survivors"] == approx(1000 * np.exp(-0.4 * np.arange(6)))
    growth = result.tables["growth"]
    for column in ("true_growth_cm", "apparent_growth_cm", "chapman_growth_cm"):
        assert growth[column] == approx(np.diff(mean))


@pytest.mark.parametrize(("sd", "m2", "exponent"), [(1.5, 30, 5), (6, 1, 5), (10, 0.5, 1), (3, 5, 12)])
def test_wide_or_heavily_selected_normal_start_agrees_with_quadrature(sd, m2, exponent):
    def stretch(time):
        return 2 - np.exp(-0.3 * time)

    exposure = m2 * quad(lambda time: stretch(time) ** -exponent, 0, 2)[0]

    def moment(power):
        def alive(length):
            return length**power * norm.pdf(length, 14, sd) * np.exp(-exposure * (14 / length) ** exponent)

        return quad(alive, 0, 14 + 12 * sd, epsabs=0)[0]

    summary = run(
        {
            "initial": {"mean_cm": 14, "sd_cm": sd},
            "years": 2,
            "growth": {"k": 0.3, "linf_cm": 28, "reference_length_cm": 14},
            "predation": {"m2_by_quarter": [m2] * 4, "exponent": exponent, "reference_length_cm": 14},
        }
    ).summary
    assert summary["final_mean_length_cm"] == approx(stretch(2) * moment(1) / moment(0), rel=1e-5)


def test_results_do_not_jump_as_the_number_of_steps_changes():
    documents = [merge_patch(BALTIC_1981, {"growth": {"linf_cm": linf}}) for linf in np.linspace(24, 26, 60)]
    lengths = [run(document).summary["final_mean_length_cm"] for document in documents]
    assert np.abs(np.diff(lengths, 4)).max() < 1e-7


def test_mortality_table_follows_equations_12_and_18():
    table = run(BALTIC_1981).tables["mortality"]
    in_1984 = table["year"] == 1984
    length = table["length_cm"][in_1984]
    seasons = (0.0606 + 0.9 * (0.0332 + 0.0539 + 0.1374)) / 4
    assert table["m2"][in_1984] == approx(0.802 * seasons * (25 / length) ** 5.165)
    assert table["f"][in_1984] == approx(0.25 / (1 + 3 ** (-(length - 12.8) / 2)))
    assert table["z"] == approx(0.2 + table["f"] + table["m2"])
