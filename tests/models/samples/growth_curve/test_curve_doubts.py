"""Fish that would mislead a growth curve, and the unit of its result."""

import numpy as np
import pytest

from clupea_models.core.errors import ScenarioError
from clupea_models.core.result import answer_of, summary_outputs
from clupea_models.samples.growth_curve import MODEL


def fish(seed=1, n=150, power=1, sd=0.0, cv=0.0, **columns):
    random = np.random.default_rng(seed)
    age = random.integers(1, 11, n)
    size = (50 * -np.expm1(-0.3 * (age + 0.5))) ** power * random.lognormal(0, cv, n) + random.normal(
        0, sd, n
    )
    return [{"age": a, "size": s, **columns} for a, s in zip(age.tolist(), size.tolist(), strict=True)]


def run(observations, **options):
    return MODEL.run(MODEL.validate({"observations": observations, "profile_intervals": False, **options}))


def messages(result):
    return {warning.code: warning.message for warning in result.warnings}


@pytest.mark.parametrize(
    "options", [{}, {"errors": "lognormal"}, {"method": "chapman"}, {"fixed": {"t0": 0}}]
)
@pytest.mark.parametrize("factor", [10, 0.1])
def test_a_mistyped_fish_is_named_with_the_fit_that_it_spoils(options, factor):
    observations = fish(cv=0.05)
    clean = run(observations[:21] + observations[22:], **options).summary
    observations[21]["size"] *= factor
    message = messages(run(observations, **options))["outliers"]
    assert "row 22 of" in message
    assert f"has K {clean['k']:.3f}" in message


def test_a_fish_that_leaves_no_curve_is_named():
    result = run([*fish(n=30, sd=1), {"age": 10, "size": 480}])
    assert result.summary["k"] is None
    assert "row 31 of" in messages(result)["outliers"]


def test_coded_ages_and_a_batch_in_another_unit_are_named():
    assert "rows 151, 152 of" in messages(run(fish(sd=2) + [{"age": 99, "size": 49}] * 2))["outliers"]
    in_mm = [row | {"size": 10 * row["size"]} for row in fish(2, n=8, sd=2)]
    assert "rows 151, 152, 153" in messages(run(fish(sd=2) + in_mm))["outliers"]


def test_outliers_are_judged_within_their_group():
    small = [row | {"size": row["size"] / 4} for row in fish(2, n=8, sd=1, group="dwarf")]
    observations = fish(sd=1, group="normal") + small
    assert "outliers" not in messages(run(observations))
    observations[0]["size"] *= 10
    assert 'group "normal"' in messages(run(observations))["outliers"]


def test_unequal_scatter_points_to_the_other_errors():
    weights = fish(power=3, cv=0.2)
    assert "Use lognormal" in messages(run(weights, measure="weight"))["unequal_scatter"]
    assert not run(weights, measure="weight", errors="lognormal").warnings
    assert "Use additive" in messages(run(fish(n=1000, sd=3), errors="lognormal"))["unequal_scatter"]


@pytest.mark.parametrize("n", [12, 150])
def test_clean_fish_raise_few_doubts(n):
    found = [
        messages(run(fish(seed, n, sd=2))).keys() & {"outliers", "unequal_scatter"} for seed in range(100)
    ]
    assert sum(map(bool, found)) <= 1


def test_smooth_values_raise_no_doubt():
    smooth = [{"age": age, "size": 50 * (1 - np.exp(-0.3 * age)) ** 1.05} for age in range(1, 40)]
    assert not run(smooth).warnings


def test_the_result_states_its_unit():
    result = run(fish(sd=2), size_unit="mm")
    units = {output.name: output.unit for output in summary_outputs(result)}
    assert units["asymptote"] == units["asymptote_se"] == result.tables["ages"].units["fitted"] == "mm"
    assert f"{result.summary['asymptote']:.1f} mm" in answer_of(result).words
    with pytest.raises(ScenarioError, match="set measure to weight"):
        run(fish(), size_unit="g")
