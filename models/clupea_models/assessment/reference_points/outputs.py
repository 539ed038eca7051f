"""What `reference-points` returns and draws."""

from collections.abc import Sequence
from dataclasses import replace

from clupea_models.assessment.quantities import FBAR, RECRUITS, SSB, limit_guides
from clupea_models.assessment.reference_points.scenario import ReferenceScenario
from clupea_models.assessment.reference_points.stochastic import ACCEPTED_RISK
from clupea_models.assessment.stock_recruitment.outputs import PAIRS, YEAR_CLASSES
from clupea_models.assessment.stock_recruitment.pairs import CURVE_TITLES
from clupea_models.common.wording import rounded
from clupea_models.core.plot import Guide, Layer, Plot
from clupea_models.core.result import Answer, Output, Result, Summary, TableSpec

_EQUILIBRIUM = [
    Output("f_msy", "1/year", "Mean F of the highest catch at equilibrium.", "Fmsy"),
    Output("msy_t", "t", "That catch: the maximum sustainable yield."),
    Output("ssb_msy_t", "t", "Spawning stock at Fmsy.", "Spawning stock at Fmsy"),
    Output("unfished_ssb_t", "t", "Spawning stock at F = 0."),
]
_COLLAPSE = Output("f_collapse", "1/year", "Mean F from which the stock dies out.", "F of collapse")
_STOCHASTIC = [
    Output(
        "f_msy_stochastic",
        "1/year",
        "The one of `f_values` with the highest median catch.",
        "Stochastic Fmsy",
    ),
    Output("f_msy_lower", "1/year", "Lowest F that gives 95% of that catch.", "Fmsy range, from"),
    Output("f_msy_upper", "1/year", "Highest F that gives 95% of that catch.", "Fmsy range, to"),
    Output("msy_stochastic_t", "t", "The highest median catch.", "Stochastic MSY"),
]
_RISKS = [
    Output("f_p05", "1/year", "Constant F at which the stock is below Blim in 5% of years.", "Fp05"),
    Output(
        "f_p05_with_rule", "1/year", "The same when F is lowered below the trigger.", "Fp05 with the rule"
    ),
]
SUMMARY = [*_EQUILIBRIUM, _COLLAPSE, *_STOCHASTIC, *_RISKS]


def summary_for(scenario: ReferenceScenario) -> Sequence[Output]:
    outputs = [*_EQUILIBRIUM] if scenario.curve else []
    if scenario.curve not in (None, "geometric_mean"):
        outputs.append(_COLLAPSE)
    if settings := scenario.stochastic:
        outputs += _STOCHASTIC
        if settings.b_lim_t:
            outputs += _RISKS if settings.b_trigger_t else _RISKS[:1]
    return outputs


def _spread(name: str, ending: str, unit: str, title: str) -> list[Output]:
    return [
        Output(f"{name}_{ending}", unit, f"{title}: the median.", title),
        Output(f"{name}_low_{ending}", unit, f"{title}: the 5th percentile.", f"{title}, 5th percentile"),
        Output(f"{name}_high_{ending}", unit, f"{title}: the 95th percentile.", f"{title}, 95th percentile"),
    ]


TABLES = [
    TableSpec(
        "equilibrium",
        "The equilibrium at each F.",
        [FBAR, Output("catch_t", "t", "Yearly catch."), SSB, RECRUITS],
    ),
    TableSpec(
        "scan",
        "The last 50 of 200 years, over all resamples, at each intended F.",
        [
            Output("with_rule", "", "Whether F is lowered below the trigger."),
            FBAR,
            *_spread("catch", "t", "t", "Catch"),
            *_spread("ssb", "t", "t", "Spawning stock"),
            Output("risk", "1", "Share of the years with a spawning stock below Blim."),
        ],
    ),
    TableSpec(
        "curves",
        "How often each curve fitted a resample best.",
        [Output("curve", "", "Name of the curve."), Output("share", "1", "Share of the resamples.")],
    ),
    TableSpec("pairs", "Each spawning stock with its recruits.", PAIRS),
    TableSpec(
        "recruitment",
        "The stock-recruitment curves that were used.",
        [
            SSB,
            Output("fitted_thousands", "thousand", "Recruits on the chosen `curve`.", "Fitted recruits"),
            *_spread("resampled", "thousands", "thousand", "Recruits on the resamples' curves"),
        ],
    ),
]


def _scan_plot(name: str, title: str, y_label: str, column: str) -> Plot:
    label, constant = "Constant F", {"with_rule": False}
    layers = [
        Layer("line", "scan", "fbar", column, label, where=constant),
        Layer("dashed", "scan", "fbar", column, "With the rule", where={"with_rule": True}),
    ]
    if column.endswith("_t"):
        low, high = (column.replace("_t", f"_{end}_t") for end in ("low", "high"))
        layers[0] = replace(layers[0], label=f"{label}: median, with 90% of years")
        layers.insert(0, replace(layers[0], mark="band", low=low, high=high))
    return Plot(name, title, "Intended mean F", y_label, layers, y_from_zero=True)


_RESAMPLED = Layer(
    "line", "recruitment", "ssb_t", "resampled_thousands", "Resamples: median, with 90% of curves"
)
PLOTS = [
    Plot(
        "yield",
        "Catch at equilibrium",
        "Mean F",
        "Yearly catch",
        [Layer("line", "equilibrium", "fbar", "catch_t")],
        y_from_zero=True,
    ),
    Plot(
        "ssb",
        "Spawning stock at equilibrium",
        "Mean F",
        "Spawning stock",
        [Layer("line", "equilibrium", "fbar", "ssb_t")],
        y_from_zero=True,
    ),
    _scan_plot("stochastic_yield", "Long-term catch", "Yearly catch", "catch_t"),
    _scan_plot("stochastic_ssb", "Long-term spawning stock", "Spawning stock", "ssb_t"),
    _scan_plot("risk", "Risk of falling below Blim", "Share of years below Blim", "risk"),
    Plot(
        "recruitment",
        "Stock and recruitment",
        "Spawning stock",
        "Recruits",
        [
            replace(_RESAMPLED, mark="band", low="resampled_low_thousands", high="resampled_high_thousands"),
            _RESAMPLED,
            Layer("dashed", "recruitment", "ssb_t", "fitted_thousands", "The chosen curve"),
            YEAR_CLASSES,
        ],
        y_from_zero=True,
    ),
]


def plots_for(scenario: ReferenceScenario, summary: Summary) -> Sequence[Plot]:
    def marks(*outputs: Output) -> list[Guide]:
        found = {each.title: summary.get(each.name) for each in outputs}
        return [Guide("x", f, f"{title} {rounded(f)}") for title, f in found.items() if f is not None]

    # A collapse far beyond Fmsy lies off the plotted curve.
    is_near = (summary.get("f_collapse") or 0) <= min(5 * (summary.get("f_msy") or 1), 5)
    settings, on_equilibrium = scenario.stochastic, marks(_EQUILIBRIUM[0], *([_COLLAPSE] if is_near else []))
    guides = {
        "yield": on_equilibrium,
        "ssb": on_equilibrium,
        "stochastic_yield": marks(*_STOCHASTIC[:3]),
        "stochastic_ssb": limit_guides(settings.b_lim_t, settings.b_trigger_t) if settings else [],
        "risk": [Guide("y", ACCEPTED_RISK, "5%"), *marks(*_RISKS)],
    }
    return [replace(plot, guides=guides.get(plot.name, ())) for plot in PLOTS]


def answer(scenario: ReferenceScenario, result: Result) -> Answer:
    told = {name: rounded(value) for name, value in result.summary.items() if value is not None}
    sentences = []
    if scenario.curve:
        found = (
            f"Fmsy is {told['f_msy']} and MSY {told['msy_t']} t"
            if "f_msy" in told
            else "there is no Fmsy to advise"
        )
        collapse = f"; the stock collapses at F = {told['f_collapse']}" if "f_collapse" in told else ""
        sentences.append(f"At equilibrium under the {CURVE_TITLES[scenario.curve]} fit, {found}{collapse}.")
    if settings := scenario.stochastic:
        low, high = told.get("f_msy_lower"), told.get("f_msy_upper")
        span = f"range {low} to {high}" if low and high else "its range passes an end of the values tried"
        sentences.append(f"The stochastic Fmsy is {result.summary['f_msy_stochastic']:g} ({span}).")
        if settings.b_lim_t:
            ruled = f", or {told['f_p05_with_rule']} with the rule" if "f_p05_with_rule" in told else ""
            sentences.append(f"Fp05 is {told.get('f_p05', 'outside the values tried')}{ruled}.")
    main = "stochastic_yield" if settings else "yield" if "f_msy" in told else "recruitment"
    return Answer(" ".join(sentences), main)
