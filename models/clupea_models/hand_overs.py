"""What the result of one model gives to another. The pages offer these as next steps."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any


@dataclass(frozen=True)
class Input:
    """One of the source's own inputs, by its dotted path."""

    path: str


@dataclass(frozen=True)
class HandOver:
    source: str
    target: str
    # What is handed over, in words.
    gives: str
    # By the target's dotted paths: a reference less its source, an Input or a plain value. An empty
    # object switches on a part that the user must fill.
    fields: Mapping[str, Any]
    # Inputs that the source must have had.
    when: Mapping[str, Any] = field(default_factory=dict)
    # Whether the target takes all groups at once. Otherwise each group is handed over by itself.
    keeps_groups: bool = False


def _summary(*names: str, under: str = "", **renamed: str) -> dict[str, Any]:
    return {
        under + name: {"summary": own} for name, own in ({each: each for each in names} | renamed).items()
    }


def _table(name: str, **columns: str) -> dict[str, Any]:
    return {"table": name, "columns": columns} if columns else {"table": name}


def _predation(under: str) -> dict[str, Any]:
    by_quarter = {f"{under}m2_by_quarter": {"table": "quarters", "column": "m2"}}
    return _summary("exponent", "reference_length_cm", under=under) | by_quarter


_FBAR_AGES = _summary(under="fbar_ages.", min="fbar_min_age", max="fbar_max_age")
_ASSESSED = {"ages": _table("ages"), **_FBAR_AGES}
_SAME_STOCK = {name: Input(name) for name in ("ages", "fbar_ages", "average_years")}
_LIMITS = {f"rule.{name}": Input(f"stochastic.{name}") for name in ("b_trigger_t", "b_lim_t")}
_OF_LENGTH, _OF_WEIGHT = {"measure": "length"}, {"measure": "weight"}

HAND_OVERS = (
    HandOver(
        "age-length-key",
        "growth-curve",
        "mean lengths at age",
        {"observations": _table("ages", size="mean_length_cm", sample_size="count"), "size_unit": "cm"},
        keeps_groups=True,
    ),
    HandOver(
        "age-length-key", "catch-curve", "numbers at age", {"catches": _table("ages")}, keeps_groups=True
    ),
    HandOver(
        "growth-curve",
        "yield-per-recruit",
        "growth in length",
        _summary("k", "t0", linf_cm="asymptote") | {"length_weight": {}},
        _OF_LENGTH,
    ),
    HandOver(
        "growth-curve",
        "yield-per-recruit",
        "growth in weight",
        _summary("k", "t0", winf_g="asymptote"),
        _OF_WEIGHT,
    ),
    HandOver(
        "growth-curve",
        "cohort",
        "growth in length",
        _summary("k", under="growth.", linf_cm="asymptote"),
        _OF_LENGTH,
    ),
    *(
        HandOver("length-weight", target, "weight at length", _summary("a", "b", under="length_weight."))
        for target in ("yield-per-recruit", "cohort", "predation-fit")
    ),
    HandOver("maturity", "yield-per-recruit", "the maturity ogive", {"maturity": _table("ogive")}),
    HandOver("catch-curve", "yield-per-recruit", "total mortality", _summary(z="z_weighted")),
    HandOver(
        "cohort",
        "growth-curve",
        "the survivors' mean lengths",
        {"observations": _table("years", age="elapsed_years", size="mean_length_cm"), "size_unit": "cm"},
    ),
    HandOver("predation-fit", "cohort", "predation by size and quarter", _predation("predation.")),
    HandOver(
        "predation-fit",
        "growth-attribution",
        "predation by size and quarter",
        _predation("cohort.predation."),
    ),
    HandOver(
        "food-growth-fit",
        "food-growth-projection",
        "the fitted growth and the mean stock",
        _summary("k", "a", feeding_level="mean_feeding_level")
        | {"stock": {"table": "stock", "combine": "mean"}},
    ),
    HandOver(
        "food-growth-fit", "growth-attribution", "the growth rate", _summary("k", under="cohort.growth.")
    ),
    HandOver(
        "cpue-assessment",
        "catch-curve",
        "abundance at age",
        {
            "catches": _table("indices", count="index"),
            "plus_group": Input("plus_group"),
            **_summary(first_age="first_full_age"),
        },
    ),
    HandOver(
        "cpue-assessment",
        "yield-per-recruit",
        "natural mortality and the age of recruits",
        _summary("m", "recruit_age"),
    ),
    HandOver("vpa", "forecast", "the assessed stock", _ASSESSED),
    HandOver("vpa", "reference-points", "the assessed stock", _ASSESSED),
    HandOver(
        "vpa",
        "stock-recruitment",
        "spawning stock and recruits",
        {"years": _table("years"), **_summary("recruit_age")},
    ),
    HandOver(
        "vpa",
        "yield-per-recruit",
        "recent weights, selection and maturity",
        {"ages": _table("recent_ages", m="m"), **_FBAR_AGES},
    ),
    HandOver(
        "vpa",
        "food-growth-fit",
        "weights and numbers at age",
        {
            "weights": _table("ages", weight_g="stock_weight_kg"),
            "numbers": _table("ages", numbers="numbers_thousands"),
        },
    ),
    HandOver(
        "reference-points",
        "forecast",
        "the stock and its stochastic Fmsy",
        _SAME_STOCK | _summary(under="rule.", f_msy="f_msy_stochastic") | _LIMITS,
    ),
    HandOver(
        "reference-points",
        "forecast",
        "the stock and its equilibrium Fmsy",
        _SAME_STOCK | _summary("f_msy", under="rule.") | _LIMITS,
    ),
)
