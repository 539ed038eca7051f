"""Against Horbowy (1989). The examples are calibrated to that paper, so this shows consistency, not skill."""

import pytest

from support.multispecies_runs import (
    AVERAGE,
    HINDCAST,
    MODEL,
    NO_COD,
    column,
    everything,
    fishing,
    of,
    patched,
    run,
)


def test_the_examples_say_that_they_are_calibrated_and_give_no_warning():
    for example in MODEL.examples:
        assert "calibrated" in example.description
        assert run(example.scenario).warnings == []


@pytest.mark.parametrize(
    ("prey", "kt", "tolerance"),
    [
        ("herring", 212, 0.3),
        ("sprat", 335, 0.15),
        ("cod", 10, 0.2),
        ("benthos", 685, 0.15),
        ("zooplankton", 199, 0.15),
    ],
)
def test_table_6_food_of_cod(prey, kt, tolerance):
    eaten = column(run(HINDCAST), "consumption", "eaten_t", predator="cod", prey=prey)
    assert eaten.mean() == pytest.approx(kt * 1000, rel=tolerance)


def test_tables_6_and_9_predation_mortality():
    result = run(HINDCAST)
    for name, published in (("herring", 0.18), ("sprat", 0.63)):
        assert column(result, "stocks", "m2", species=name).mean() == pytest.approx(published, rel=0.2)
    by_age = {
        "herring": pytest.approx([0.28, 0.24, 0.13, 0.08], rel=0.4),
        "sprat": pytest.approx([0.69, 0.71, 0.52, 0.40], rel=0.3),
    }
    for name, published in by_age.items():
        assert [column(result, "ages", "m2", species=name, age=age).mean() for age in range(4)] == published


def test_table_9_young_cod_is_met_at_age_0_and_missed_at_ages_1_and_2():
    m2 = [column(run(HINDCAST), "ages", "m2", species="cod", age=age).mean() for age in range(4)]
    assert m2[0] == pytest.approx(0.18, rel=0.2)
    assert [m2[1] / 0.08, m2[2] / 0.02] == pytest.approx([0.65, 0.65], abs=0.1)
    assert m2[3] < 0.005


def test_table_7_cod_of_ages_2_to_4_eat_83_percent_of_the_sprat():
    result = run(HINDCAST)
    eaten = [column(result, "consumption_by_age", "eaten_t", prey="sprat", age=age).sum() for age in range(9)]
    assert sum(eaten[2:5]) / sum(eaten) == pytest.approx(0.83, abs=0.05)


def test_table_10_feeding_levels():
    levels = [
        column(run(HINDCAST), "stocks", "feeding_level", species=name).mean() for name in HINDCAST["species"]
    ]
    assert levels == pytest.approx([0.92, 0.67, 0.83], abs=0.04)


def test_starvation_at_age_0_is_met_for_herring_and_missed_for_sprat():
    cod, herring, sprat = (
        column(run(HINDCAST), "ages", "starvation", species=name, age=0).mean()
        for name in HINDCAST["species"]
    )
    assert (cod, round(herring, 2)) == (0, 0.04)
    assert sprat / 0.02 == pytest.approx(1.75, abs=0.1)


@pytest.mark.parametrize(
    ("patch", "elasticity"),
    [
        ({}, -0.12),
        ({"prey_switching": {"enabled": False}}, 0.1),
        ({"prey_switching": {"fallback_max": 0.6}}, 0.1),
        (of("cod", recruits_millions=2000), -0.23),
    ],
)
def test_fewer_clupeids_cost_cod_a_tenth_as_much_only_while_the_fallback_cannot_rise(patch, elasticity):
    """The paper has 0.1. The last case, whose switching index is 1, shows that its level is not the cause."""
    before, after = (run(AVERAGE, patch, fishing(1, factor)).summary for factor in (0.7, 1.3))
    cod = after["cod_biomass_t"] / before["cod_biomass_t"] - 1
    clupeids = [each["total_biomass_t"] - each["cod_biomass_t"] for each in (before, after)]
    assert cod / (clupeids[1] / clupeids[0] - 1) == pytest.approx(elasticity, abs=0.025)


def test_figure_10_is_missed_as_switching_and_competition_each_deepen_the_dip():
    def lightest(*off):
        result = run(HINDCAST, {name: {"enabled": False} for name in off})
        return column(result, "ages", "weight_g", species="cod", age=4).min()

    found = [
        lightest(),
        lightest("competition"),
        lightest("prey_switching"),
        lightest("prey_switching", "competition"),
    ]
    assert found == pytest.approx([565, 601, 640, 710], abs=3)
    index = column(run(HINDCAST), "switching", "switching_index", prey="benthos")
    assert index[3:].mean() == pytest.approx(0.76, abs=0.01)


@pytest.mark.parametrize(
    ("patch", "kt", "tolerance"),
    [
        (fishing(1, 1.3), 645, 0.05),
        (fishing(1.6, 1.3), 660, 0.05),
        (fishing(1.9, 1.3), 665, 0.05),
        (patched(fishing(1.3, 1.3), of("cod", full_capture_age=3)), 670, 0.05),
        (fishing(0, 1), 200, 0.1),
        (NO_COD, 510, 0.1),
        (patched(NO_COD, fishing(1, 3)), 920, 0.1),
        (patched(NO_COD, fishing(1, 3), of("herring", m1=0.2), of("sprat", m1=0.5)), 700, 0.1),
    ],
)
def test_equilibrium_catches(patch, kt, tolerance):
    assert run(AVERAGE, patch).summary["total_catch_t"] == pytest.approx(kt * 1000, rel=tolerance)


def test_cod_catch_peaks_at_70_percent_of_mean_f():
    levels = [0.4, 0.7, 1, 1.3, 1.6, 1.9]
    assert max(levels, key=lambda level: run(AVERAGE, fishing(level, 1)).summary["cod_catch_t"]) == 0.7


def test_sprat_stunt_without_cod_only_through_competition():
    usual = run(AVERAGE)
    fixed = [
        of(
            name,
            half_saturation_t=column(usual, "half_saturation", "half_saturation_t", species=name).tolist(),
        )
        for name in ("herring", "sprat")
    ]
    crowded, free = run(AVERAGE, NO_COD), run(AVERAGE, NO_COD, {"competition": {"enabled": False}}, *fixed)
    assert column(crowded, "ages", "weight_g", species="sprat", year=10).max() < 8
    assert column(free, "ages", "weight_g", species="sprat", year=10).max() == pytest.approx(22, abs=1)
    assert free.summary["total_catch_t"] == pytest.approx(1_120_000, rel=0.01)


def test_the_printed_sigmas_starve_herring_and_sprat_if_taken_as_standard_deviations():
    def as_sd(convert):
        return [
            of(name, prey={prey: {"size_selectivity": None, "size_sd": convert(liking["size_selectivity"])}})
            for name, species in HINDCAST["species"].items()
            for prey, liking in species["prey"].items()
        ]

    literal = run(HINDCAST, *as_sd(lambda printed: printed))
    assert column(literal, "stocks", "feeding_level", species="herring").mean() < 0.15
    converted = run(HINDCAST, *as_sd(lambda c: (2 * c) ** -0.5))
    assert converted.summary == pytest.approx(run(HINDCAST).summary, rel=1e-9)


@pytest.mark.parametrize(
    ("name", "given", "age", "selection"),
    [
        ("cod", {}, 3, [0, 0.15, 0.6, 1, 1, 1, 1, 1, 1]),
        ("cod", {}, 5, [0, 0, 0.01, 0.15, 0.6, 1, 1, 1, 1]),
        ("cod", {}, 0, [1] * 9),
        ("herring", {}, 2, [0.2, 0.6, 1, 1, 1, 1, 1, 1, 1]),
        ("sprat", {"selection": None}, 2, [0, 0, 1, 1, 1, 1, 1, 1]),
        ("sprat", {"selection": [0, 0, 0.5, 1, 0.8, 0.6, 0.4, 0.2]}, 2, [0, 0.5, 1, 0.8, 0.6, 0.4, 0.2, 0.2]),
    ],
)
def test_a_new_age_of_full_capture_slides_the_selection(name, given, age, selection):
    slid = run(AVERAGE, of(name, full_capture_age=age, **given))
    assert everything(slid) == everything(run(AVERAGE, of(name, selection=selection)))
