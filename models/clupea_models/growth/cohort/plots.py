"""The plots of the cohort model."""

from dataclasses import replace

from clupea_models.core.plot import Layer, Plot
from clupea_models.core.result import Summary
from clupea_models.growth.cohort.scenario import Cohort

PLOTS = [
    Plot(
        "mean-length",
        "Apparent and true growth",
        "Year",
        "Mean length",
        [
            Layer("line", "years", "year", "mean_length_cm", "Live fish"),
            Layer("dashed", "years", "year", "unselected_mean_length_cm", "Without size selection"),
            Layer("dashed", "years", "year", "reference_length_cm", "Reference curve"),
            Layer("points", "fit", "year", "observed_mean_length_cm", "Observed"),
        ],
    ),
    Plot(
        "spread",
        "Spread of length",
        "Year",
        "Standard deviation",
        [
            Layer("line", "years", "year", "sd_length_cm", "Simulated"),
            Layer("points", "fit", "year", "observed_sd_length_cm", "Observed"),
        ],
        y_from_zero=True,
    ),
    Plot(
        "lengths",
        "Length distribution through the years",
        "Length",
        "Relative frequency",
        [Layer("line", "lengths", "length_cm", "relative_frequency", "Year", series="year")],
        y_from_zero=True,
    ),
    Plot(
        "final-lengths",
        "Length distribution at the end",
        "Length",
        "Relative frequency",
        [Layer("line", "lengths", "length_cm", "relative_frequency")],
        y_from_zero=True,
    ),
    Plot(
        "observed",
        "Observed and simulated lengths",
        "Length",
        "Share of fish",
        [
            Layer("bars", "observed", "length_cm", "observed_share", "Observed"),
            Layer("line", "observed", "length_cm", "simulated_share", "Simulated"),
        ],
        panels="year",
    ),
    Plot(
        "mortality",
        "Mortality at length in the first year",
        "Length",
        "Mortality",
        [
            Layer("line", "mortality", "length_cm", "z", "Total", where={"elapsed_years": 0}),
            Layer("dashed", "mortality", "length_cm", "m2", "Predation", where={"elapsed_years": 0}),
            Layer("dashed", "mortality", "length_cm", "f", "Fishing", where={"elapsed_years": 0}),
            Layer("dashed", "mortality", "length_cm", "m1", "Residual", where={"elapsed_years": 0}),
        ],
        y_from_zero=True,
    ),
    Plot(
        "total-mortality",
        "Total mortality at length through the years",
        "Length",
        "Mortality",
        [Layer("line", "mortality", "length_cm", "z", "Year", series="year")],
        y_from_zero=True,
    ),
    Plot(
        "chapman",
        "Chapman plot",
        "Mean length at the start of the year",
        "Gain in a year",
        [
            Layer("points", "growth", "mean_length_cm", "apparent_growth_cm", "Apparent"),
            Layer("line", "growth", "mean_length_cm", "chapman_growth_cm", "Chapman line"),
            Layer("dashed", "growth", "mean_length_cm", "true_growth_cm", "True"),
        ],
    ),
    Plot(
        "losses",
        "Deaths in each quarter, by cause",
        "Time since the start",
        "Deaths in the past quarter",
        [
            Layer("line", "quarters", "elapsed_years", "eaten", "Eaten"),
            Layer("line", "quarters", "elapsed_years", "caught", "Caught"),
            Layer("line", "quarters", "elapsed_years", "other_deaths", "Other"),
        ],
        y_from_zero=True,
    ),
]


def plots_for(cohort: Cohort, summary: Summary) -> list[Plot]:
    """A line for every year would tangle, so three years stand for all."""
    last = cohort.years
    shown = {
        "lengths": {0, last // 3, last},
        "total-mortality": {0, (last - 1) // 2, last - 1},
        "final-lengths": {last},
    }
    return [_of_years(plot, cohort, shown[plot.name]) if plot.name in shown else plot for plot in PLOTS]


def _of_years(plot: Plot, cohort: Cohort, elapsed: set[int]) -> Plot:
    years = [cohort.first_year + each for each in sorted(elapsed)]
    return replace(plot, layers=[replace(plot.layers[0], where={"year": year}) for year in years])
