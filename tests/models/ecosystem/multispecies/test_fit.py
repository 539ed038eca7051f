"""The checks of fit, on observations made from the model's own output with known errors."""

import numpy as np
import pytest
from scipy.stats import pearsonr

from clupea_models.core.result import drawable_plots
from support.multispecies_runs import HINDCAST, NO_COD, codes, column, run

YEARS = range(1974, 1985)
# Horbowy (1989), Table 4: modelled less observed catch of cod, in percent. Its mean absolute value is 10.
TABLE_4 = np.array([-1, 18, -14, -27, -1, 10, -6, -15, -4, 6, 5])


@pytest.fixture(scope="module")
def truth():
    return run(HINDCAST)


def rows(name, values, **keys):
    return [{"year": year, name: float(value), **keys} for year, value in zip(YEARS, values, strict=True)]


def noisy(values, seed=0):
    return values * np.random.default_rng(seed).uniform(0.7, 1, len(values))


def test_table_4(truth):
    observed = column(truth, "stocks", "catch_t", species="cod") / (1 + TABLE_4 / 100)
    result = run(HINDCAST, {"observed_catches": rows("catch_t", observed, species="cod")[::-1]})
    assert column(result, "catch_fit", "relative_difference") == pytest.approx(TABLE_4 / 100)
    assert round(100 * result.summary["cod_catch_error"]) == 10
    assert "sprat_catch_error" not in result.summary
    assert "catch_fit" in {plot.name for plot in drawable_plots(result)}


def test_table_5_adds_older_ages_to_the_plus_group(truth):
    modelled = column(truth, "ages", "catch_millions", species="sprat", age=7)
    seven, older = noisy(modelled), noisy(modelled, 1) / 5
    given = rows("catch_millions", seven, species="sprat", age=7) + rows(
        "catch_millions", older, species="sprat", age="10+"
    )
    result = run(HINDCAST, {"observed_catch_at_age": given})
    assert column(result, "catch_at_age_fit", "observed_millions") == pytest.approx(seven + older)
    expected = {"quantity": "catch_at_age", "species": "sprat", "age": 7, "prey": None, "n": 11}
    correlation = pytest.approx(pearsonr(seven + older, modelled).statistic)
    assert result.tables["correlations"].rows() == [expected | {"correlation": correlation}]


@pytest.mark.parametrize(("timing", "name"), [("new_year", "weight_g"), ("year_mean", "mean_weight_g")])
def test_table_11(truth, timing, name):
    observed = 1.25 * column(truth, "ages", name, species="cod", age=4)
    given = rows("weight_g", observed, species="cod", age=4)
    result = run(HINDCAST, {"observed_weights": given, "observed_weights_timing": timing})
    assert column(result, "correlations", "correlation") == pytest.approx([1])
    assert column(result, "weight_fit", "relative_difference") == pytest.approx([-0.2] * 11)


def test_the_mean_weight_is_that_of_the_catch(truth):
    ages = truth.tables["ages"]
    assert ages["mean_weight_g"] * ages["catch_millions"] == pytest.approx(ages["catch_t"])


def test_figure_6_pools_prey_and_ages(truth):
    def share(prey, **where):
        table = "consumption_by_age" if where else "consumption"
        return column(truth, table, "diet_share", predator="cod", prey=prey, **where)

    modelled = np.array([share("benthos", age=age) + share("zooplankton", age=age) for age in (2, 3)])
    observed = noisy(modelled.ravel()).reshape(2, -1)
    given = rows("diet_share", share("sprat"), predator="cod", prey="sprat")
    for age, values in zip((2, 3), observed, strict=True):
        given += rows("diet_share", values, predator="cod", age=age, prey="zooplankton + benthos")
    result = run(HINDCAST, {"observed_diets": given})
    assert column(result, "diet_fit", "modelled_share", age=3) == pytest.approx(modelled[1])
    assert column(result, "diet_fit", "modelled_share", prey="sprat") == pytest.approx(share("sprat"))
    assert column(result, "correlations", "correlation", quantity="diet_over_ages") == pytest.approx(
        [pearsonr(observed.ravel(), modelled.ravel()).statistic]
    )


def test_observations_without_an_answer_give_nulls_and_warnings():
    observed = {
        "observed_catches": [
            {"year": 1960, "species": "sprat", "catch_t": 5},
            {"year": 1974, "species": "herring", "catch_t": 0},
        ],
        "observed_weights": [{"year": 1974, "species": "sprat", "age": 12, "weight_g": 20}],
        "observed_catch_at_age": rows("catch_millions", range(11), species="cod", age=3),
        "observed_diets": rows("diet_share", [0.5] * 11, predator="cod", prey="sprat"),
    }
    result = run(HINDCAST, NO_COD, observed)
    assert result.summary["sprat_catch_error"] is result.summary["herring_catch_error"] is None
    assert codes(result) == {"unused_input", "no_catch_error", "no_weight_error", "no_correlation"}
    assert any("`observed_weights`" in notice.message for notice in result.warnings)
    assert result.tables["weight_fit"].rows() == []
    assert [row["correlation"] for row in result.tables["correlations"].rows()] == [None] * 3
    assert "weight_fit" not in {plot.name for plot in drawable_plots(result)}


@pytest.mark.parametrize(
    ("given", "table", "name", "keys"),
    [
        ("biomass", "stocks", "biomass_t", {}),
        ("numbers", "ages", "numbers_millions", {"age": 3}),
        ("m2", "ages", "m2", {"age": 1}),
    ],
)
def test_biomass_numbers_and_m2_give_back_their_known_errors(truth, given, table, name, keys):
    observed = column(truth, table, name, species="sprat", **keys) / (1 + TABLE_4 / 100)
    result = run(HINDCAST, {f"observed_{given}": rows(name, observed, species="sprat", **keys)})
    assert column(result, f"{given}_fit", "relative_difference") == pytest.approx(TABLE_4 / 100)
    assert result.summary[f"sprat_{given}_error"] == pytest.approx(abs(TABLE_4).mean() / 100)
    assert f"{given}_fit" in {plot.name for plot in drawable_plots(result)}


def test_figure_4_sets_modelled_weight_against_observed_length(truth):
    weights = column(truth, "ages", "weight_g", species="cod", age=4)
    lengths = noisy(np.cbrt(100 * weights))
    result = run(HINDCAST, {"observed_lengths": rows("length_cm", lengths, species="cod", age=4)})
    assert column(result, "length_fit", "weight_g") == pytest.approx(weights)
    assert column(result, "correlations", "correlation") == pytest.approx(
        [pearsonr(lengths, weights).statistic]
    )


def test_one_row_outside_the_run_does_not_make_the_table_unused():
    given = [
        {"year": year, "species": "cod", "age": 3, "weight_g": year - 1600} for year in range(1973, 1977)
    ]
    (notice,) = run(HINDCAST, {"observed_weights": given}).warnings
    assert "1 of the 4 rows in `observed_weights`" in notice.message
