"""The key by hand, against the scatter of simulated samples, and as the cure for picking by length."""

import numpy as np
import pandas as pd
import pytest

import clupea_models
from clupea_models.core.errors import ScenarioError

RELATION = {"a": 0.01, "b": 3}
# Class 10 has ten fish, of which four are aged; class 11 has five, of which two are.
AGED = [(10.0, 1), (10.2, 1), (10.4, 1), (10.9, 2), (11.0, 2), (11.5, 3)]
FISH = [{"length_cm": length, "age": age} for length, age in AGED]
UNAGED = [{"length_cm": 10.5, "count": 6}, {"length_cm": 11.5, "count": 3}]


def run(fish, **options):
    return clupea_models.run("age-length-key", {"fish": fish, **options})


def messages(result):
    return {warning.code: warning.message for warning in result.warnings}


def survey(random, n=3000, aged_in_class=10):
    age = np.minimum(random.geometric(1 - np.exp(-0.5), n), 15)
    length = 60 * -np.expm1(-0.3 * (age + 0.5)) * random.normal(1, 0.1, n)
    fish = pd.DataFrame({"length_cm": length, "age": age})
    return fish.assign(age=fish["age"].where(fish.groupby(length // 2).cumcount() < aged_in_class))


def test_by_hand():
    result = run(FISH + UNAGED)
    ages = result.tables["ages"]
    assert ages["count"] == pytest.approx([7.5, 5, 2.5])
    within = (2 / 3) ** 2 * 0.25 * 0.75 / 3 + (1 / 3) ** 2 * 0.25
    between = (2 / 3 * (0.25 - 1 / 3) ** 2 + 1 / 3 * (0.5 - 1 / 3) ** 2) / 15
    assert ages["share_se"][1] == pytest.approx(np.sqrt(within + between))
    assert ages["mean_length_cm"] == pytest.approx([10.2, 10.95, 11.5])
    assert result.tables["key"]["share"].tolist() == [0.75, 0.25, 0, 0, 0.5, 0.5]
    assert not result.warnings


def test_unaged_fish_may_come_in_a_table_of_their_own():
    expected = run(FISH + UNAGED).tables["ages"].rows()
    assert run(FISH, lengths=UNAGED).tables["ages"].rows() == expected
    everyone = [{"length_cm": 10, "count": 10}, {"length_cm": 11, "count": 5}]
    assert run(FISH, lengths=everyone, lengths_include_fish=True).tables["ages"].rows() == expected
    assert "mostly_aged" in messages(run(FISH))


@pytest.mark.parametrize("width", [0.1, 0.5, 2.54])
def test_a_converted_length_stays_in_its_class(width):
    result = run(
        [{"length_cm": k * (10 * width) * 0.1, "age": 1} for k in range(1, 400)], class_width_cm=width
    )
    assert result.tables["lengths"]["from_cm"] == pytest.approx(width * np.arange(1, 400))


def test_a_class_with_no_aged_fish_is_left_out_and_counted():
    result = run([*FISH, *UNAGED, {"length_cm": 14.2, "count": 5}])
    assert result.tables["ages"].rows() == run(FISH + UNAGED).tables["ages"].rows()
    assert messages(result)["unaged_classes"].startswith("5 fish (25%)")
    assert (result.summary["n"], result.summary["n_left_out"]) == (15, 5)


def test_the_catch_in_numbers_weighs_what_was_caught():
    result = run(survey(np.random.default_rng(1)), class_width_cm=2, catch_t=750, length_weight=RELATION)
    ages = result.tables["ages"]
    assert ages["catch_thousands"] @ ages["mean_weight_g"] / 1000 == pytest.approx(750)
    assert result.summary["catch_thousands"] == pytest.approx(750 * result.summary["number_per_kg"])


def test_standard_errors_are_the_scatter_of_repeated_samples():
    random = np.random.default_rng(1)
    options = {"class_width_cm": 2, "catch_t": 1, "length_weight": RELATION}
    tables = [run(survey(random, 1000), **options).tables["ages"] for _ in range(200)]
    for name in ("share", "mean_length_cm", "catch_thousands"):
        values, errors = (np.array([table[each][:3] for table in tables]) for each in (name, f"{name}_se"))
        assert errors.mean(axis=0) == pytest.approx(values.std(axis=0), rel=0.15)


def test_the_key_removes_the_bias_of_picking_fish_by_length():
    random, direct, keyed = np.random.default_rng(2), [], []
    for _ in range(20):
        fish = survey(random)
        aged, ages = fish.dropna(), run(fish, class_width_cm=2).tables["ages"]
        means = {"age": ages["age"], "size": ages["mean_length_cm"], "sample_size": ages["count"]}
        for found, sizes, catches in (
            (direct, aged.rename(columns={"length_cm": "size"}), aged[["age"]]),
            (keyed, pd.DataFrame(means), pd.DataFrame({"age": ages["age"], "count": ages["count"]})),
        ):
            growth = clupea_models.run("growth-curve", {"observations": sizes, "profile_intervals": False})
            mortality = clupea_models.run("catch-curve", {"catches": catches, "first_age": 1, "last_age": 7})
            found.append(
                [growth.summary["asymptote"], growth.summary["k"], mortality.summary["z_regression"]]
            )
    truth = [60, 0.3, 0.5]
    assert np.mean(keyed, axis=0) == pytest.approx(truth, rel=0.03)
    assert (np.abs(np.mean(direct, axis=0) / truth - 1) > [0.05, 0.03, 0.4]).all()


def test_each_group_has_its_own_key_and_catch():
    fish = [row | {"group": 2001} for row in FISH + UNAGED] + [FISH[0] | {"group": 2002}]
    options = {"length_weight": RELATION, "lengths": [UNAGED[0] | {"group": 2003}]}
    result = run(fish, catches=[{"group": 2001, "catch_t": 9}, {"group": 1999, "catch_t": 1}], **options)
    alone = run(FISH + UNAGED, catch_t=9, length_weight=RELATION)
    first, second, third = result.tables["groups"].rows()
    assert first == alone.summary | {"group": "2001"}
    assert (second["catch_thousands"], third["n_left_out"], third["mean_age"]) == (None, 6, None)
    assert result.tables["age_composition"]["percent"][3:6].tolist() == [100, 0, 0]
    assert messages(result).keys() == {"unaged_classes", "missing_catch", "unused_input"}


def test_wrong_rows_and_thin_classes_are_named():
    fish = survey(np.random.default_rng(3))
    assert "single_aged_fish" in messages(
        run(survey(np.random.default_rng(3), aged_in_class=1), class_width_cm=2)
    )
    fish.loc[0, "age"], fish.loc[1, "length_cm"] = 99, 10 * fish.loc[1, "length_cm"]
    assert "rows 1, 2 of" in messages(run(fish, class_width_cm=2))["outliers"]


@pytest.mark.parametrize(
    ("fish", "options", "field"),
    [
        (UNAGED, {}, "fish"),
        ([FISH[0] | {"count": 1.5}], {}, "fish.0.count"),
        (FISH, {"catch_t": 5}, "length_weight"),
        (FISH, {"lengths": [UNAGED[0] | {"group": "a"}]}, "lengths"),
        (FISH, {"lengths": [{"length_cm": 0}]}, "lengths.0.length_cm"),
        ([FISH[0] | {"group": "a"}], {"catch_t": 5, "length_weight": RELATION}, "catch_t"),
        ([*FISH, {"length_cm": 12, "age": "2+"}], {}, "fish.6.age"),
    ],
)
def test_refusals_name_the_field(fish, options, field):
    with pytest.raises(ScenarioError) as refusal:
        run(fish, **options)
    assert refusal.value.errors[0]["field"] == field
