"""What a herring run draws."""

from dataclasses import replace

from clupea_models.core.plot import Layer, Plot
from clupea_models.core.result import Summary
from clupea_models.ecosystem.guild_predation.outputs import PER_M3
from clupea_models.ecosystem.shelf_herring.scenario import ShelfHerring

TIME = "Time since the start"
LAST: dict[str, bool] = {"is_last_year": True}


def _first_and_last(column: str) -> list[Layer]:
    return [
        Layer("points", "year_classes", "year_class", column, "First year", where={"year": 1}),
        Layer("line", "year_classes", "year_class", column, "Last year", where=LAST),
    ]


PLOTS = [
    Plot(
        "biomass",
        "Biomass of the stock",
        TIME,
        "Biomass",
        [Layer("line", "biomass", "elapsed_years", "biomass_kt")],
        y_from_zero=True,
    ),
    Plot(
        "last_year",
        "Biomass in the last year",
        "Time of year",
        "Biomass",
        [Layer("line", "biomass", "day", "biomass_kt", where=LAST)],
        y_from_zero=True,
    ),
    Plot(
        "growth", "Weight on 1 January", "Year class", "Weight", _first_and_last("weight_g"), y_from_zero=True
    ),
    Plot(
        "gains",
        "Gain in weight in the last year",
        "Year class on 1 January",
        "Gain",
        [
            Layer("line", "growth", "year_class", "weight_gain_g", "Total", where=LAST),
            Layer("dashed", "growth", "year_class", "structure_gain_g", "Structure", where=LAST),
        ],
        y_from_zero=True,
    ),
    Plot("survival", "Numbers on 1 January", "Year class", "Numbers", _first_and_last("numbers"), log_y=True),
    Plot(
        "structure_and_reserve",
        "Weight through the year; the classes move up at spawning",
        TIME,
        "Weight",
        [
            Layer("line", "daily_classes", "elapsed_years", "weight_g", "Total"),
            Layer("line", "daily_classes", "elapsed_years", "reserve_g", "Reserve"),
            Layer("line", "daily_classes", "elapsed_years", "structure_g", "Structure"),
        ],
        panels="year_class",
        y_from_zero=True,
    ),
    Plot(
        "food",
        "Zooplankton",
        TIME,
        "Zooplankton",
        [
            Layer("line", "daily_food", "elapsed_years", "food_mgc_m3", "In the run"),
            Layer("dashed", "daily_food", "elapsed_years", "given_food_mgc_m3", "As given"),
        ],
        panels="box",
        y_from_zero=True,
    ),
    Plot(
        "fluxes",
        "Zooplankton eaten in the last year",
        "Quarter",
        "Flux",
        [
            Layer("bars", "fluxes", "quarter", f"herring_{PER_M3}", "Herring", where=LAST),
            Layer("bars", "fluxes", "quarter", f"guilds_{PER_M3}", "Guilds", where=LAST),
        ],
        panels="box",
        y_from_zero=True,
    ),
    Plot("catch", "Catch", "Year", "Catch", [Layer("bars", "catch", "year", "catch_kt")], y_from_zero=True),
]


def plots_for(scenario: ShelfHerring, summary: Summary) -> list[Plot]:
    """One year's seasons read better in days than in fractions of a year."""
    if len(scenario.detailed) != 1:
        return PLOTS
    return [
        _in_days(plot, scenario.detailed[0]) if plot.layers[0].table.startswith("daily") else plot
        for plot in PLOTS
    ]


def _in_days(plot: Plot, year: int) -> Plot:
    return replace(
        plot, x_label=f"Time in year {year}", layers=[replace(layer, x="day") for layer in plot.layers]
    )
