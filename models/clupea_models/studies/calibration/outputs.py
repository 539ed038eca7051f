"""The tables, plots and warnings of a calibration."""

import math
from collections.abc import Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray

from clupea_models.common.estimates import critical_value
from clupea_models.core.plot import Layer, Mark, Plot
from clupea_models.core.result import Output
from clupea_models.core.scenario import Floats
from clupea_models.studies.calibration.comparison import Comparison
from clupea_models.studies.calibration.precision import Precision
from clupea_models.studies.calibration.scenario import KEYS
from clupea_models.studies.shared.bounds import SearchBounds
from clupea_models.studies.shared.report import INPUT, UNIT, Report, label
from clupea_models.studies.shared.subject import Variable
from clupea_models.studies.shared.tables import TableColumn, comparable

SUMMARY = "summary"


def add_precision(
    report: Report, variables: Sequence[Variable], bounds: SearchBounds, point: Floats, fit: Precision
) -> None:
    freedom = fit.degrees_of_freedom
    report.value(
        Output("degrees_of_freedom", "1", "Observations less the inputs that they determine."), freedom
    )
    report.value(
        Output(
            "residual_sd", "1", "The standard deviation of a residual of weight 1, on the targets' scale."
        ),
        fit.residual_sd if freedom else None,
    )
    on_bound = np.array([end is not None for end in bounds.bounds_reached(point)])
    errors = np.where(on_bound, np.nan, fit.standard_errors)
    margin = errors * (critical_value(freedom) if freedom else math.nan)
    bounds.add_estimates(
        report,
        point,
        [
            (Output("value_se", bounds.unit, "Its standard error; none on a bound."), errors),
            (Output("value_low", bounds.unit, "Its lower 95% confidence limit."), point - margin),
            (Output("value_high", bounds.unit, "Its upper 95% confidence limit."), point + margin),
        ],
    )
    names = [variable.name for variable in variables]
    if len(names) > 1:
        report.rows(
            "correlations",
            "The correlation of each pair of estimates.",
            [INPUT, Output("other_input", "", "A later input."), Output("correlation", "1", "From -1 to 1.")],
            (
                [names[i], names[j], fit.correlations[i, j]]
                for i, j in zip(*np.triu_indices(len(names), 1), strict=True)
            ),
        )

    def warn(code: str, chosen: NDArray[np.bool_], message: str) -> None:
        if chosen.any():
            report.warn(code, message.format(", ".join(np.array(names)[chosen])))

    warn(
        "no_effect",
        fit.idle,
        "The fit does not change near the estimate of {}, so that value is arbitrary. Check the paths and "
        "targets; if the model moves in jumps, raise `step`.",
    )
    warn(
        "inseparable_inputs",
        fit.inseparable,
        "The data cannot separate {}: a change in one is made up by the others, so their single values mean "
        "little. Fix one in the scenario, or add another kind of observation.",
    )
    warn(
        "poorly_determined",
        2 * margin > bounds.width,
        "The 95% confidence interval of {} is wider than the bounds. Add observations, or fit fewer inputs.",
    )
    if not freedom:
        report.warn("no_degrees_of_freedom", "Standard errors need more observations than inputs.")


def add_residuals(report: Report, compared: Sequence[tuple[Comparison, Floats]]) -> None:
    keys = KEYS[: max(len(target.target.by or ()) for target, _ in compared)]
    rows: list[list[Any]] = []
    for index, (target, modelled) in enumerate(compared):
        numbers = [target.observed, modelled[target.slots], target.residuals(modelled), target.weights]
        about = [
            target.target.table or SUMMARY,
            target.quantity.name,
            target.quantity.unit,
            target.target.scale,
        ]
        for row, key, values in zip(
            target.rows.tolist(), target.keys, np.transpose(numbers).tolist(), strict=True
        ):
            shown = [*map(_shown, key if target.target.by else ()), *[None] * len(keys)][: len(keys)]
            rows.append([index, row, *shown, *about, *values])
        if target.column is not None:
            _add_plots(report, index, target, target.column)
    columns = [
        Output("target", "1", "The target's place in the request, from 0."),
        Output("row", "1", "The observation's place in the target, from 0."),
        *(Output(name, "", "The observation's key.") for name in keys),
        Output("table", "", f"The model's table that was observed, or {SUMMARY}."),
        Output("quantity", "", "The summary value or column that was observed."),
        UNIT,
        Output("scale", "", "linear or log."),
        Output("observed", "", "The observed value."),
        Output("fitted", "", "The model's value at the estimates."),
        Output("residual", "", "Observed less fitted, or on the log scale the logarithm of their ratio."),
        Output("weight", "1", "The weight of the squared residual."),
    ]
    report.rows("residuals", "Each observation beside the fitted model.", columns, rows)
    if any(target.column is None for target, _ in compared):
        layers = [
            Layer("bars", "residuals", "target", column, column.title(), where={"table": SUMMARY})
            for column in ("observed", "fitted")
        ]
        report.plot(Plot("fit", "Observed and fitted summary values", "Target", "Value", layers, "quantity"))


def _shown(key: Any) -> Any:
    """Text that stands for a number is shown as that number, so that it plots in its place."""
    value = comparable(key) if isinstance(key, str) else key
    return int(value) if isinstance(value, float) and value.is_integer() and abs(value) < 2**53 else value


def _add_plots(report: Report, index: int, target: Comparison, column: TableColumn) -> None:
    order, where, name = column.plot_order(), {"target": index}, target.quantity.name
    by, keys = [column.by[place] for place in order], [KEYS[place] for place in order]
    across, x_label = (keys[0], label(by[0])) if by else ("row", "Row of the model's table, from 0")
    panels, series = (keys[1] if len(by) > 1 else None), (keys[2] if len(by) > 2 else None)
    fitted: Mark = "points" if by and not by[0].unit else "line"
    logged = target.target.scale == "log"
    layers = [
        Layer("points", "residuals", across, "observed", "Observed", series, where),
        Layer(fitted, "residuals", across, "fitted", "Fitted", series, where),
    ]
    title = f"Observed and fitted {name}"
    report.plot(Plot(f"fit_{index}", title, x_label, label(target.quantity), layers, panels, log_y=logged))
    y_label = "ln(observed / fitted)" if logged else f"Observed less fitted {label(target.quantity)}"
    layers = [Layer("points", "residuals", across, "residual", "", series, where)]
    report.plot(
        Plot(f"residuals_{index}", f"Residuals of {name}", x_label, y_label, layers, panels, zero_line=True)
    )
