"""What `stock-recruitment` returns and draws."""

from clupea_models.assessment.quantities import RECRUITS, SSB
from clupea_models.assessment.stock_recruitment.pairs import CURVE_TITLES
from clupea_models.assessment.stock_recruitment.scenario import RecruitmentScenario
from clupea_models.common.wording import listed, rounded
from clupea_models.core.plot import Layer, Plot
from clupea_models.core.result import Answer, Output, Result, TableSpec

# Curves within this of the lowest AIC are, by custom, about as well supported.
_CLOSE_AIC = 2
_CURVE = Output("curve", "", "Name of the curve.")
PAIRS = [Output("year_class", "year", "Year of spawning."), SSB, RECRUITS]


def _parameter(name: str, description: str) -> list[Output]:
    unit, title = "unit of the data", f"Parameter {name}"
    return [
        Output(name, unit, f"{description} In thousands of recruits and tonnes; null if infinite.", title),
        Output(f"{name}_low", unit, "Lower end of its 95% profile interval.", f"{title}, lower limit"),
        Output(f"{name}_high", unit, "Upper end, or null if the data set none.", f"{title}, upper limit"),
    ]


SUMMARY = [
    Output("n", "1", "Pairs of stock and recruits.", "Pairs"),
    Output(
        "geometric_mean_thousands", "thousand", "Geometric mean of the recruits.", "Geometric mean recruits"
    ),
    Output("breakpoint_t", "t", "Stock below which the segmented curve falls: a candidate for Blim."),
    Output("lowest_ssb_t", "t", "Lowest spawning stock among the pairs."),
    Output("sigma", "1", "Root mean square of the best curve's log residuals.", "Scatter of log recruits"),
]
TABLES = [
    TableSpec(
        "curves",
        "The four curves, each at its least sum of squares.",
        [
            _CURVE,
            Output("rank", "1", "Place by Akaike's criterion; 1 is the best."),
            Output("delta_aic", "1", "Akaike's criterion less that of the best curve.", "AIC above the best"),
            *_parameter("a", "The mean, the slope at the origin (Ricker, segmented) or the asymptote."),
            *_parameter(
                "b",
                "The inverse of the stock at the peak (Ricker), the stock at half the asymptote, or the "
                "break.",
            ),
            Output("sum_of_squares", "1", "Of the log residuals."),
            Output("sigma", "1", "Root mean square of the log residuals.", "Scatter of log recruits"),
            Output("autocorrelation", "1", "Correlation of the residuals of successive years."),
            Output("on_boundary", "", "Whether b lies at a limit."),
        ],
    ),
    TableSpec(
        "pairs",
        "Each spawning stock with its recruits.",
        [
            *PAIRS,
            Output("fitted_thousands", "thousand", "Recruits on the best curve.", "Fitted recruits"),
            Output("residual", "1", "Log of the recruits over the fitted ones."),
        ],
    ),
    TableSpec(
        "fitted",
        "Median recruits along each curve.",
        [
            _CURVE,
            Output("title", "", "The curve's name for people."),
            SSB,
            RECRUITS,
            Output(
                "recruits_low_thousands",
                "thousand",
                "Lower end of the 95% interval.",
                "Recruits, lower limit",
            ),
            Output(
                "recruits_high_thousands",
                "thousand",
                "Upper end of the 95% interval.",
                "Recruits, upper limit",
            ),
        ],
    ),
]

YEAR_CLASSES = Layer("points", "pairs", "ssb_t", "recruits_thousands", "Year classes")
_BANDED = "Median, with 95% interval"
PLOTS = [
    Plot(
        "curves",
        "Stock and recruitment",
        "Spawning stock",
        "Recruits",
        [YEAR_CLASSES, Layer("line", "fitted", "ssb_t", "recruits_thousands", series="title")],
        y_from_zero=True,
    ),
    Plot(
        "intervals",
        "Each curve with its interval",
        "Spawning stock",
        "Recruits",
        [
            Layer(
                "band",
                "fitted",
                "ssb_t",
                "recruits_thousands",
                _BANDED,
                low="recruits_low_thousands",
                high="recruits_high_thousands",
            ),
            Layer("line", "fitted", "ssb_t", "recruits_thousands", _BANDED),
            YEAR_CLASSES,
        ],
        panels="title",
        y_from_zero=True,
    ),
    Plot(
        "residuals",
        "Residuals from the best curve",
        "Year class",
        "Log of observed over fitted recruits",
        [Layer("bars", "pairs", "year_class", "residual")],
        zero_line=True,
    ),
]


def answer(scenario: RecruitmentScenario, result: Result) -> Answer:
    best, *rest = sorted(result.tables["curves"].rows(), key=lambda row: row["rank"])
    close = [CURVE_TITLES[row["curve"]] for row in rest if row["delta_aic"] < _CLOSE_AIC]
    words = f"The best fit to {result.summary['n']} year classes is: {CURVE_TITLES[best['curve']]}"
    words += ", at a limit of its b. " if best["on_boundary"] else ". "
    words += f"About as good: {listed(close)}. " if close else ""
    mean = rounded((result.summary["geometric_mean_thousands"] or 0) / 1000)
    return Answer(f"{words}The geometric mean is {mean} million recruits.", "curves", "curves")
