"""The summary, tables and plots of `catch-curve`."""

from clupea_models.common.estimates import estimate_outputs
from clupea_models.core.plot import Layer, Plot
from clupea_models.core.result import Output, TableSpec

METHODS = {"regression": "regression", "weighted": "weighted regression", "chapman_robson": "Chapman-Robson"}
ESTIMATES = [
    *(
        output
        for method, words in METHODS.items()
        for output in (
            *estimate_outputs(f"z_{method}", "1/year", f"Total mortality by {words}."),
            Output(f"survival_{method}", "1", f"Share that survives a year, by {words}."),
        )
    ),
    Output(
        "dispersion", "1", "Chi-square of Chapman-Robson per degree of freedom; near 1 in a random sample."
    ),
    Output("r_squared", "1", "Share of the variance in log counts that the regression explains."),
    Output("n_ages", "1", "Ages in the regression."),
    Output("total_count", "fish", "Sum of the counts from the first to the last age."),
]
GROUP = [
    Output("year", "year", "Year of the catch."),
    Output("year_class", "year", "Year of the catch less the age."),
]
CURVE = [
    Output("age", "year", "Age."),
    Output("count", "fish", "Fish, or the index given."),
    Output("log_count", "1", "Natural logarithm of the count."),
    Output("in_regression", "", "Whether this age is a point of the regression."),
    Output("log_count_regression", "1", "The regression line."),
    Output("log_count_weighted", "1", "The weighted regression line."),
]


def _z_plot(key: str, label: str) -> Plot:
    low, high = "z_regression_low", "z_regression_high"
    layers = [
        Layer("points", "groups", key, "z_regression", "Regression, with 95% interval", low=low, high=high),
        Layer("points", "groups", key, "z_chapman_robson", "Chapman-Robson"),
    ]
    title = f"Total mortality by {label.lower()}"
    return Plot(f"z_by_{key}", title, label, "Total mortality Z", layers, zero_line=True)


SUMMARY = [
    *ESTIMATES,
    Output("first_age", "year", "Youngest age used."),
    Output("last_age", "year", "Oldest age used."),
]
TABLES = [
    TableSpec("curve", "Counts by age, summed over the years, with the fitted lines.", CURVE),
    TableSpec("groups", "The estimates of each year or year class.", [*GROUP, *ESTIMATES]),
    TableSpec("group_curves", "The curve of each year or year class.", [*GROUP, *CURVE]),
]
PLOTS = [
    Plot(
        "curve",
        "Catch curve",
        "Age",
        "Natural logarithm of the count",
        [
            Layer("points", "curve", "age", "log_count", "Used", where={"in_regression": True}),
            Layer("points", "curve", "age", "log_count", "Left out", where={"in_regression": False}),
            Layer("line", "curve", "age", "log_count_regression", "Regression"),
            Layer("dashed", "curve", "age", "log_count_weighted", "Weighted regression"),
        ],
    ),
    _z_plot("year", "Year"),
    _z_plot("year_class", "Year class"),
]
