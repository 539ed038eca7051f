"""From a simulated year class to its summary, tables and warnings."""

from collections.abc import Callable

import numpy as np

from clupea_models.common.columns import or_null
from clupea_models.common.growth.equations import grown_length
from clupea_models.core.errors import ModelError
from clupea_models.core.result import Columns, Outcome, Summary
from clupea_models.core.scenario import Floats
from clupea_models.growth.cohort import equations, notices, surveys
from clupea_models.growth.cohort.distribution import mean_and_sd, modes
from clupea_models.growth.cohort.scenario import Cohort
from clupea_models.growth.cohort.schedule import calendar_quarters
from clupea_models.growth.cohort.simulation import GRAMS_A_TONNE, Simulation, selectivities

MORTALITY_LENGTHS = 40
_QUICK_INPUT_ROWS = 300
_QUICK_CLASS_STEPS = 25_000
_QUICK_TABLE_ROWS = 2000


def is_quick(cohort: Cohort) -> bool:
    observed = cohort.observed or ()
    if len(cohort.initial.classes or ()) + len(observed) > _QUICK_INPUT_ROWS:
        return False
    if len({row.year for row in observed}) > 6:
        return False
    with np.errstate(all="ignore"):
        run = Simulation(cohort)
        classes = len(run.start.lengths)
        if (classes + MORTALITY_LENGTHS) * (cohort.years + 1) > _QUICK_TABLE_ROWS:
            return False
        try:
            return classes * len(run.step_limits()) <= _QUICK_CLASS_STEPS
        except ModelError:
            return True


def compute(cohort: Cohort) -> Outcome:
    run = Simulation(cohort)
    corrected = cohort.sheppard_correction and cohort.initial.classes is not None
    _, sd = mean_and_sd(run.lengths, run.shares, run.class_widths if corrected else 0.0)
    chapman = equations.chapman_estimates(run.mean_length[::4])
    summary = _summary(run, sd, chapman)
    tables: dict[str, Columns | Callable[[], Columns]] = {
        "years": lambda: _state_table(run, sd, quarters_a_row=4),
        "quarters": lambda: _state_table(run, sd, quarters_a_row=1),
        "growth": lambda: _growth_table(run, chapman),
        "lengths": lambda: _length_table(run),
        "mortality": lambda: _mortality_table(run),
        "mortality_at_age": lambda: _realised_mortality(run),
    }
    comparisons = surveys.compare_surveys(run)
    every_sd = sd
    if comparisons:
        tables["fit"] = fit = surveys.fit_table(run, comparisons, sd)
        tables["observed"] = lambda: surveys.comparison_table(comparisons)
        misses = np.subtract(fit["mean_length_cm"], fit["observed_mean_length_cm"])
        summary["mean_length_rmse_cm"] = float(np.sqrt(np.mean(misses**2)))
        summary["mean_ks_distance"] = float(np.mean(fit["ks_distance"]))
        every_sd = np.concatenate([sd, fit["observed_sd_length_cm"]])
    elif cohort.observed:
        summary |= {"mean_length_rmse_cm": None, "mean_ks_distance": None}
    warnings = [
        *notices.of_surveys(cohort, comparisons),
        *notices.of_inputs(cohort),
        *notices.of_run(run),
        *notices.of_classes(run, bool(comparisons), every_sd),
        *([notices.NO_CHAPMAN_ESTIMATE] if chapman is None else []),
    ]
    return Outcome(summary, tables, warnings)


def _summary(run: Simulation, sd: Floats, chapman: tuple[float, float] | None) -> Summary:
    summary: Summary = {
        "initial_count": run.survivors[0],
        "initial_mean_length_cm": run.mean_length[0],
        "reference_length_cm": run.reference_start,
        "final_mean_length_cm": run.mean_length[-1],
        "final_sd_length_cm": or_null(sd[-1]),
        "final_mean_weight_g": run.mean_weight[-1],
        "selection_effect_cm": run.mean_length[-1] - run.unselected_mean_length[-1],
        "true_k": run.schedule.k_time[4],
        "true_linf_cm": float(run.asymptote @ run.start.shares),
        "chapman_k": chapman[0] if chapman else None,
        "chapman_linf_cm": chapman[1] if chapman else None,
        "survivors": run.survivors[-1],
        **{name: by_quarter.sum() for name, by_quarter in vars(run.steps.losses).items()},
    }
    if run.cohort.fishing:
        summary["l50_cm"] = run.cohort.fishing.retention_length_cm
    if run.cohort.initial.classes:
        summary["class_width_cm"] = run.start.width
    return summary


def _state_table(run: Simulation, sd: Floats, quarters_a_row: int) -> Columns:
    cohort, rows = run.cohort, slice(None, None, quarters_a_row)
    calendar = calendar_quarters(cohort, len(sd))[rows]
    elapsed = np.arange(cohort.years + 1) if quarters_a_row == 4 else np.arange(len(sd)) / 4
    reference = grown_length(run.reference_start, run.linf, run.schedule.k_time[rows])
    return {
        "elapsed_years": elapsed,
        "year": cohort.first_year + calendar // 4,
        **({"quarter": calendar % 4 + 1} if quarters_a_row == 1 else {}),
        **({} if cohort.first_age is None else {"age": cohort.first_age + elapsed}),
        "mean_length_cm": run.mean_length[rows],
        "sd_length_cm": sd[rows],
        "cv_length": sd[rows] / run.mean_length[rows],
        "mode_length_cm": modes(run.lengths[rows], run.log_numbers[rows], cohort.initial.classes is None),
        "unselected_mean_length_cm": run.unselected_mean_length[rows],
        "reference_length_cm": reference,
        "mean_weight_g": run.mean_weight[rows],
        "survivors": run.survivors[rows],
        "biomass_t": run.survivors[rows] * run.mean_weight[rows] / GRAMS_A_TONNE,
        **{
            name: np.concatenate([[0], by_quarter.reshape(-1, quarters_a_row).sum(axis=1)])
            for name, by_quarter in vars(run.steps.losses).items()
        },
    }


def _time_columns(cohort: Cohort, years: int, rows_a_year: int) -> Columns:
    elapsed = np.arange(years).repeat(rows_a_year)
    return {"elapsed_years": elapsed, "year": cohort.first_year + elapsed}


def _growth_table(run: Simulation, chapman: tuple[float, float] | None) -> Columns:
    means = run.mean_length[::4]
    k, linf = chapman or (np.nan, np.nan)
    return {
        **_time_columns(run.cohort, run.cohort.years, 1),
        "mean_length_cm": means[:-1],
        "apparent_growth_cm": np.diff(means),
        "true_growth_cm": (run.shares[4::4] * np.diff(run.lengths[::4], axis=0)).sum(axis=1),
        "chapman_growth_cm": (means[:-1] - linf) * np.expm1(-k),
    }


def _length_table(run: Simulation) -> Columns:
    shares = run.shares[::4]
    return {
        **_time_columns(run.cohort, *shares.shape),
        "length_cm": run.lengths[::4].ravel(),
        "class_width_cm": run.class_widths[::4].repeat(shares.shape[1]),
        "count": (shares * run.survivors[::4, None]).ravel(),
        "share": shares.ravel(),
        "relative_frequency": (shares / shares.max(axis=1, keepdims=True)).ravel(),
    }


def _mortality_table(run: Simulation) -> Columns:
    """Each year's mean rates, over the lengths at which the cohort has fish (Figure 7)."""
    held = run.lengths[run.shares >= 0.01 * run.shares.max(axis=1, keepdims=True)]
    lengths = np.unique(np.linspace(held.min(), held.max(), MORTALITY_LENGTHS))
    schedule = run.schedule
    m1, f, m2 = (
        np.outer(rate.reshape(-1, 4).mean(axis=1), at_length).ravel()
        for rate, at_length in zip(
            (schedule.m1, schedule.f, schedule.m2),
            (np.ones_like(lengths), *selectivities(run.cohort, lengths)),
            strict=True,
        )
    )
    return {
        **_time_columns(run.cohort, run.cohort.years, len(lengths)),
        "length_cm": np.tile(lengths, run.cohort.years),
        "m1": m1,
        "f": f,
        "m2": m2,
        "z": m1 + f + m2,
    }


def _realised_mortality(run: Simulation) -> Columns:
    """The fall in numbers, shared among the causes as the deaths are: what an assessment by age would see."""
    cohort, losses = run.cohort, run.steps.losses
    z = -np.diff(np.logaddexp.reduce(run.log_numbers[::4], axis=1))
    deaths = np.array([losses.caught, losses.eaten, losses.other_deaths]).reshape(3, -1, 4).sum(axis=2)
    f, m2, _ = np.where(z > 0, z * deaths / deaths.sum(axis=0), 0)
    ages = {} if cohort.first_age is None else {"age": cohort.first_age + np.arange(cohort.years)}
    return {**_time_columns(cohort, cohort.years, 1), **ages, "f": f, "m2": m2, "z": z}
