"""From a `reference-points` scenario to its summary, tables and warnings."""

from collections.abc import Callable

import numpy as np

from clupea_models.assessment.recent_years import averaged, last
from clupea_models.assessment.reference_points.equations import Equilibrium
from clupea_models.assessment.reference_points.notices import (
    about_the_equilibrium,
    about_the_inputs,
    about_the_scans,
)
from clupea_models.assessment.reference_points.resampling import Members
from clupea_models.assessment.reference_points.scenario import MAX_F, ReferenceScenario, pairs_of
from clupea_models.assessment.reference_points.stochastic import scanned
from clupea_models.assessment.stock_recruitment.notices import about_the_fits
from clupea_models.assessment.stock_recruitment.pairs import Curve, Pairs
from clupea_models.common.columns import joined, with_nulls
from clupea_models.core.result import Columns, Outcome

_POINTS = 101


def compute(scenario: ReferenceScenario) -> Outcome:
    stock = scenario.stock()
    pairs = pairs_of(stock)
    curve = Curve.through(pairs, scenario.curve) if scenario.curve else None
    members, summary = None, dict[str, float]()
    tables: dict[str, Callable[[], Columns]] = {"pairs": pairs.columns}
    warnings = [*about_the_inputs(scenario, stock), *about_the_fits(pairs, [curve] if curve else [])]
    if curve is not None:
        equilibrium = Equilibrium(averaged(last(stock, scenario.average_years), scenario.fbar_ages), curve)
        summary |= _points(equilibrium)
        tables["equilibrium"] = lambda: _equilibrium(equilibrium, summary)
        warnings += about_the_equilibrium(curve, summary)
    if scenario.stochastic is not None:
        scans = scanned(stock, scenario.fbar_ages, scenario.stochastic, scenario.seed)
        members = scans.members
        summary |= scans.points()
        tables["scan"] = lambda: joined(filter(None, (scans.constant, scans.with_rule)))
        tables["curves"] = lambda: _shares(scans.members)
        warnings += about_the_scans(scans, pairs, summary)
    tables["recruitment"] = lambda: _recruitment(pairs, curve, members)
    return Outcome(with_nulls(summary), tables, warnings)


def _points(equilibrium: Equilibrium) -> dict[str, float]:
    f_collapse = equilibrium.f_collapse()
    f_msy = equilibrium.f_msy(f_collapse)
    at_msy = {name: np.nan if np.isnan(f_msy) else value for name, value in equilibrium.at(f_msy).items()}
    points = {
        "f_msy": f_msy,
        "msy_t": at_msy["catch_t"],
        "ssb_msy_t": at_msy["ssb_t"],
        "unfished_ssb_t": equilibrium.at(0.0)["ssb_t"],
    }
    return points if equilibrium.curve.name == "geometric_mean" else points | {"f_collapse": f_collapse}


def _equilibrium(equilibrium: Equilibrium, points: dict[str, float]) -> Columns:
    reach = np.nanmin([1.05 * points.get("f_collapse", np.nan) or 1, 5 * points["f_msy"], MAX_F])
    f = np.linspace(0, reach, _POINTS)
    return {"fbar": f, **equilibrium.at(f)}


def _shares(members: Members) -> Columns:
    names = sorted(members.places)
    return {
        "curve": names,
        "share": [len(members.a[members.places[name]]) / len(members.a) for name in names],
    }


def _recruitment(pairs: Pairs, curve: Curve | None, members: Members | None) -> Columns:
    ssb = np.linspace(0, 1.05 * pairs.ssb.max(), _POINTS)
    columns = {"ssb_t": ssb} | ({"fitted_thousands": curve.at(ssb)} if curve else {})
    if members is not None:
        recruits = members.recruits(np.repeat(ssb[:, None], len(members.a), axis=1))
        low, median, high = np.quantile(recruits, [0.05, 0.5, 0.95], axis=1)
        columns |= {
            "resampled_thousands": median,
            "resampled_low_thousands": low,
            "resampled_high_thousands": high,
        }
    return columns
