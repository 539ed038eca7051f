"""Known predators, competition between species, growth by year and recruitment, against closed forms."""

import math

import numpy as np
import pytest

from clupea_models import ScenarioError
from support.multispecies_runs import (
    AVERAGE,
    HINDCAST,
    MODEL,
    POND,
    column,
    everything,
    of,
    of_all,
    patched,
    run,
)

ANY_SIZE = {"log_weight_ratio": 0, "size_selectivity": 0}
STILL = of("roach", growth={"assimilation": 0, "catabolism": 0}, f=0, m1=0)
PIKE = {"year": 1, "numbers_millions": 0.01, "weight_g": 2000, "ration_g": 3000}
COMPETING = patched(POND, {"competition": {"enabled": True}}, of("roach", half_saturation_t=None))
MATURE = of(
    "roach", maturity=[0, 1], initial_numbers_millions_from_age_1=[3], initial_weights_g_from_age_1=[30]
)


def pike(sizes, **prey):
    return {"predators": {"pike": {"sizes": sizes, "prey": prey or {"roach": ANY_SIZE}}}}


def test_a_known_predator_with_one_prey_takes_its_ration_in_each_quarter():
    quarters = [
        PIKE | {"quarter": quarter, "ration_g": ration} for quarter, ration in enumerate([0, 0, 0, 3000], 1)
    ]
    for sizes, mean_numbers in (([PIKE], 10 - 3.75 / 2), (quarters, 10 - 3.75 / 8)):
        result = run(POND, STILL, pike(sizes))
        assert column(result, "consumption", "eaten_t", predator="pike") == pytest.approx([30])
        assert column(result, "final_state", "numbers_millions") == pytest.approx([10 - 30 / 8], rel=1e-4)
        assert column(result, "ages", "mean_numbers_millions") == pytest.approx([mean_numbers], rel=1e-4)


def test_each_size_shares_its_ration_by_preference_and_biomass():
    sizes = [
        PIKE | {"size_class": n, "weight_g": weight, "ration_g": 1e-4} for n, weight in enumerate([300, 2000])
    ]
    liking = {"log_weight_ratio": 4, "size_sd": 1.5, "vulnerability": 0.5}
    result = run(POND, STILL, pike(sizes, roach=liking, midges=ANY_SIZE))
    preference = 0.5 * np.exp(-((np.log([300 / 8, 2000 / 8]) - 4) ** 2) / (2 * 1.5**2))
    assert column(result, "ages", "m2") == pytest.approx(
        [(1e-6 * preference / (80 * preference + 900)).sum()], rel=1e-6
    )


def test_biomass_balances_with_known_and_simulated_predators():
    seals = [
        {"year": year, "size_class": n, "numbers_millions": 0.02, "weight_g": 5e4 * n, "ration_g": 1e6}
        for year in range(1974, 1985)
        for n in range(1, 2 + year % 3)
    ]
    diet = {name: {"log_weight_ratio": 7, "size_sd": 2} for name in ("cod", "herring", "benthos")}
    result = run(HINDCAST, {"predators": {"grey seal": {"sizes": seals, "prey": diet}}})
    eaten = column(result, "consumption", "eaten_t", predator="grey seal").reshape(11, 3).sum(axis=1)
    assert eaten == pytest.approx(2e4 * (1 + np.arange(1974, 1985) % 3))
    lost = column(result, "consumption", "eaten_t", prey="herring").reshape(11, 2).sum(axis=1)
    assert lost == pytest.approx(column(result, "stocks", "eaten_t", species="herring"), rel=1e-12)
    own = column(result, "consumption_by_age", "eaten_t", predator="sprat").reshape(11, -1).sum(axis=1)
    assert own == pytest.approx(column(result, "stocks", "consumed_t", species="sprat"), rel=1e-12)


@pytest.mark.parametrize(
    ("patch", "field"),
    [
        (pike([PIKE | {"year": 2}]), "predators.pike.sizes"),
        (pike([PIKE | {"quarter": quarter} for quarter in (1, 2, 4)]), "predators.pike.sizes"),
        (pike([PIKE | {"quarter": 1}, PIKE]), "predators.pike.sizes.1.quarter"),
        (pike([PIKE, PIKE]), "predators.pike.sizes.1"),
        (pike([PIKE | {"weight_g": 0}]), "predators.pike.sizes.0.weight_g"),
        (pike([PIKE], rudd=ANY_SIZE), "predators.pike.prey.rudd"),
        ({"predators": {"roach": pike([PIKE])["predators"]["pike"]}}, "predators.roach"),
        (of("roach", competitors={"rudd": 1}), "species.roach.competitors.rudd"),
        (of("roach", growth={"max_intake": [1, 2]}), "species.roach.growth.max_intake"),
        (of("roach", recruitment={"curve": "ricker", "a": 1, "b": 0}), "species.roach.maturity"),
        (of("roach", recruitment={"curve": "ricker", "a": 1}), "species.roach.recruitment.b"),
        (of("roach_lowest", **POND["species"]["roach"]), "species.roach_lowest"),
    ],
)
def test_a_refusal_names_the_field(patch, field):
    with pytest.raises(ScenarioError) as caught:
        MODEL.validate(patched(POND, patch))
    assert caught.value.errors[0]["field"] == field


def test_competitors_give_the_feeding_level_of_horbowy_1997():
    rudd = patched(COMPETING, STILL)["species"]["roach"] | {"recruits_millions": 50, "recruit_weight_g": 27}
    result = run(
        COMPETING,
        STILL,
        of("roach", competitors={"roach": 3, "rudd": 2}),
        of("rudd", **rudd, half_saturation_g=1),
    )
    assert column(result, "stocks", "demand") == pytest.approx([10 * 4, 50 * 9])
    assert result.summary["roach_feeding_level"] == pytest.approx(1 / (1 + (3 * 40 + 2 * 450) / 900))


def test_competition_for_outside_food_counts_by_its_share_of_the_diet():
    rudd = patched(COMPETING, STILL)["species"]["roach"] | {"recruits_millions": 100, "recruit_weight_g": 27}
    mixed = of("roach", competitors={"rudd": 2}, prey={"rudd": ANY_SIZE}, growth={"max_intake": 0})
    result = run(COMPETING, STILL, mixed, of("rudd", **rudd, half_saturation_g=1))
    assert result.summary["roach_feeding_level"] == pytest.approx(3600 / (3600 + 2 * 900 / 4))


def test_more_sprat_shrink_the_herring_only_where_they_compete():
    def herring(*patches):
        return column(
            run(AVERAGE, {"species": {"cod": {"present": False}}}, *patches),
            "ages",
            "weight_g",
            species="herring",
            age=4,
        )[-1]

    rivals, crowd = of("herring", competitors={"sprat": 1}), of("sprat", recruits_millions=8e5)
    assert herring(crowd) == pytest.approx(herring(), rel=1e-6)
    assert herring(crowd, rivals) < 0.9 * herring(rivals)


def test_with_competition_off_competitors_count_through_the_mean_alone():
    rivals = of("herring", competitors={"sprat": 1})
    on, off = run(HINDCAST, rivals), run(HINDCAST, rivals, {"competition": {"enabled": False}})
    means = column(on, "half_saturation", "half_saturation_t")
    assert column(off, "half_saturation", "half_saturation_t") == pytest.approx(means)
    fixed = patched(of_all(half_saturation_t=5e5), {"competition": {"enabled": False}})
    assert everything(run(HINDCAST, fixed, rivals)) == everything(run(HINDCAST, fixed))


def test_growth_parameters_act_in_their_own_year():
    growth = {"assimilation": [0.4, 0.2], "max_intake": [20, 30], "catabolism": [0.9, 0.3]}
    result = run(POND, {"years": 2}, of("roach", growth=growth, recruits_millions=[10, 0]))
    size = 2.0
    for v, h, k in zip(*growth.values(), strict=True):
        size += (0.75 * v * h / k - size) * (1 - math.exp(-k / 3))
    assert column(result, "final_state", "weight_g") == pytest.approx([size**3], rel=1e-7)


@pytest.mark.parametrize(
    ("curve", "a", "b", "thousands"),
    [
        ("geometric_mean", 7000, None, lambda ssb: 7000 + 0 * ssb),
        ("ricker", 90, 0.002, lambda ssb: 90 * ssb * np.exp(-0.002 * ssb)),
        ("beverton_holt", 9000, 200, lambda ssb: 9000 * ssb / (200 + ssb)),
        ("segmented", 50, 150, lambda ssb: 50 * np.minimum(ssb, 150)),
    ],
)
@pytest.mark.parametrize("lag", [0, 1])
def test_recruits_follow_the_spawning_stock_of_their_year_of_birth(curve, a, b, thousands, lag):
    result = run(
        POND, {"years": 6}, MATURE, of("roach", recruit_age=lag, recruitment={"curve": curve, "a": a, "b": b})
    )
    ssb, recruits = (column(result, "stocks", name) for name in ("ssb_t", "recruits_millions"))
    assert recruits == pytest.approx([10] * lag + list(thousands(ssb[: 6 - lag]) / 1000))


def test_fishing_collapses_a_stock_whose_recruits_depend_on_it():
    spawning = of("cod", recruits_millions=None, recruitment={"curve": "segmented", "a": 4, "b": 325_000})
    kept, lost = (run(AVERAGE, {"years": 60}, spawning, of("cod", f=f)).summary for f in (0.65, 3))
    assert kept["cod_ssb_t"] == pytest.approx(run(AVERAGE, {"years": 60}).summary["cod_ssb_t"], rel=1e-3)
    assert lost["cod_lowest_ssb_t"] == lost["cod_closing_ssb_t"] < 0.01 * kept["cod_ssb_t"]


def test_noise_is_lognormal_seeded_and_continues_exactly():
    noisy = patched(
        POND,
        MATURE,
        of("roach", recruits_millions=None, recruitment={"curve": "geometric_mean", "a": 1e4, "sigma": 0.5}),
    )
    whole = run(noisy, {"years": 400, "seed": 3})
    logs = np.log(column(whole, "stocks", "recruits_millions") / 10)
    assert (logs.mean(), logs.std()) == pytest.approx((0, 0.5), abs=0.06)
    state = run(noisy, {"years": 390, "seed": 3}).tables["final_state"].rows()
    rest = {"first_year": 391, "years": 10, "initial_state": state}
    assert run(noisy, rest, {"seed": 3}).summary["roach_ssb_t"] == whole.summary["roach_ssb_t"]
    assert run(noisy, rest, {"seed": 4}).summary["roach_ssb_t"] != whole.summary["roach_ssb_t"]
    assert MODEL.validate(noisy).seed is not None
    assert MODEL.validate(POND).seed is None


@pytest.mark.parametrize(
    "patch",
    [{}, of("cod", maturity=[0.3] * 9), of("cod", recruitment={"curve": "ricker", "a": 4, "b": 1e-6})],
)
def test_the_closing_stock_is_that_of_a_run_a_year_longer(patch):
    short = run(AVERAGE, patch, {"years": 3}, of("cod", f=[0.65, 0.65, 3]))
    longer = column(
        run(AVERAGE, patch, {"years": 4}, of("cod", f=[0.65, 0.65, 3, 0])), "stocks", "ssb_t", species="cod"
    )
    assert short.summary["cod_closing_ssb_t"] == pytest.approx(longer[-1], rel=1e-12)
    assert short.summary["cod_lowest_ssb_t"] == pytest.approx(longer.min(), rel=1e-12)


def test_the_switching_index_is_the_curve_at_the_ratio_of_biomass():
    still = of_all(growth={"max_intake": 0, "catabolism": 0}, m1=0, f=0)
    result = run(AVERAGE, {"years": 1}, still)
    cod, herring, sprat = (
        column(result, "ages", "numbers_millions", species=name)
        @ column(result, "ages", "weight_g", species=name)
        for name in ("cod", "herring", "sprat")
    )
    fallback = 2.4 * math.tanh(cod / (herring + sprat) - 0.25) + 0.8
    expected = [fallback, 0.36 * math.tanh(herring / sprat - 4.4) + 1.2, 1, fallback]
    assert column(result, "switching", "switching_index") == pytest.approx(expected)
