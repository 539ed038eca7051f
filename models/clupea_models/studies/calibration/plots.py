"""The fitted model beside the observations of each target."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Any

from clupea_models.core.plot import Layer, Mark, Plot
from clupea_models.studies.calibration.comparison import Comparison
from clupea_models.studies.calibration.scenario import KEYS
from clupea_models.studies.shared.report import Report, label
from clupea_models.studies.shared.tables import TableColumn

SUMMARY = "summary"
_LIMITS: dict[str, Any] = {"low": "fitted_low", "high": "fitted_high"}


def add_plots(report: Report, parts: Sequence[Comparison]) -> None:
    for _, part in sorted({part.index: part for part in parts}.items()):
        if part.column is not None:
            _add_target(report, part, part.column)
    if any(part.column is None for part in parts):
        where = {"table": SUMMARY}
        layers = [
            Layer("bars", "residuals", "target", "observed", "Observed", where=where),
            Layer(
                "bars", "residuals", "target", "fitted", "Model, with 95% interval", where=where, **_LIMITS
            ),
        ]
        report.plot(
            Plot("fit", "Observed and fitted summary values", "Target", "Value", layers, "quantity_title")
        )


def _add_target(report: Report, part: Comparison, column: TableColumn) -> None:
    order, where, quantity = column.plot_order(), {"target": part.index}, part.quantity
    by, keys = [column.by[place] for place in order], [KEYS[place] for place in order]
    across, x_label = (keys[0], label(by[0])) if by else ("row", "Row of the model's table, from 0")
    panels, series = (keys[1] if len(by) > 1 else None), (keys[2] if len(by) > 2 else None)

    def layer(mark: Mark, y: str, text: str, **more: Any) -> Layer:
        return Layer(mark, "residuals", across, y, text, series, **{"where": where, **more})

    def points(y: str, text: str) -> list[Layer]:
        kinds = ((text, False), ("Held out", True))
        return [layer("points", y, name, where={**where, "held_out": held_out}) for name, held_out in kinds]

    model = "Model, with 95% interval"
    if by and not by[0].unit:
        fitted = [layer("points", "fitted", model, **_LIMITS)]
    else:
        fitted = [layer("band", "fitted", model, **_LIMITS), layer("line", "fitted", model)]
    name, logged = column.title, part.target.scale == "log"
    layers = [*points("observed", "Observed"), *fitted]
    report.plot(
        Plot(
            f"fit_{part.index}",
            f"{name}: observed and fitted",
            x_label,
            label(quantity),
            layers,
            panels,
            log_y=logged,
        )
    )
    y_label = "ln(observed / fitted)" if logged else label(replace(quantity, title="Observed less fitted"))
    layers = points("residual", "In the fit")
    report.plot(
        Plot(
            f"residuals_{part.index}", f"{name}: residuals", x_label, y_label, layers, panels, zero_line=True
        )
    )
