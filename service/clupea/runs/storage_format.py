"""A run's result or error in the form in which it is stored.

Every key is written out here, so that renaming a field in the code changes nothing that is stored. Add keys
freely, but never rename one, and remember that older runs lack the new ones: those of schema 0001 have
no `answer`, no `title` of an output and no `guides` or `colours` of a plot.
"""

import logging
import platform
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from functools import cache
from importlib.metadata import version
from typing import Any, TypeVar

import orjson

from clupea import blocks
from clupea.logs import event
from clupea.references.binding import Binding
from clupea.runs.colours import colours_of
from clupea_models.core.errors import ModelError, ScenarioError
from clupea_models.core.plot import Guide, Layer, Plot
from clupea_models.core.result import Output, Result, Table, answer_of, drawable_plots, summary_outputs

T = TypeVar("T")


@dataclass(frozen=True)
class Ending:
    status: str
    # These three are JSON.
    error: str | None = None
    summary: str | None = None
    outputs: str | None = None
    warnings: list[dict[str, str]] = field(default_factory=list)
    tables: dict[str, list[blocks.Block]] = field(default_factory=dict)


CANCELLED = Ending("cancelled")


def failure(code: str, message: str) -> Ending:
    return Ending("failed", error=_json({"code": code, "message": message}))


def internal_failure(run_id: str) -> Ending:
    """Call while handling the exception. Its trace goes to the log, never to the user."""
    event("run failed unexpectedly", logging.ERROR, trace=True, run_id=run_id)
    return failure(
        "internal_error",
        "Clupea met a fault of its own; your input is not to blame. Give the run's id to whoever runs this "
        "server: the log has the details.",
    )


def success(result: Result) -> Ending:
    tables, answer, plots = dict(result.tables), answer_of(result), drawable_plots(result)
    outputs = {
        "summary": [_output(each) for each in summary_outputs(result)],
        "tables": [_table(each) for each in tables.values()],
        "plots": list(map(_plot, plots, colours_of(plots, tables))),
        "answer": answer and {"words": answer.words, "plot": answer.plot, "table": answer.table},
    }
    return Ending(
        "successful",
        summary=_json(result.summary),
        outputs=_json(outputs),
        warnings=[{"code": each.code, "message": each.message} for each in result.warnings],
        tables={name: blocks.split(list(table.values())) for name, table in tables.items()},
    )


def _output(output: Output) -> dict[str, Any]:
    return {
        "name": output.name,
        "unit": output.unit,
        "description": output.description,
        "title": output.title,
    }


def _table(table: Table) -> dict[str, Any]:
    return {
        "name": table.spec.name,
        "description": table.spec.description,
        "columns": [_output(each) for each in table.spec.columns],
        "row_count": len(next(iter(table.values()), ())),
    }


def _plot(plot: Plot, colours: dict[str, int]) -> dict[str, Any]:
    return {
        "name": plot.name,
        "title": plot.title,
        "x_label": plot.x_label,
        "y_label": plot.y_label,
        "layers": [_layer(each) for each in plot.layers],
        "panels": plot.panels,
        "log_x": plot.log_x,
        "log_y": plot.log_y,
        "y_from_zero": plot.y_from_zero,
        "zero_line": plot.zero_line,
        "guides": [{"axis": each.axis, "value": each.value, "label": each.label} for each in plot.guides],
        "colours": colours,
    }


def plot_from(stored: Mapping[str, Any]) -> Plot:
    return Plot(
        name=stored["name"],
        title=stored["title"],
        x_label=stored["x_label"],
        y_label=stored["y_label"],
        layers=[_layer_from(each) for each in stored["layers"]],
        panels=stored.get("panels"),
        log_x=stored.get("log_x", False),
        log_y=stored.get("log_y", False),
        y_from_zero=stored.get("y_from_zero", False),
        zero_line=stored.get("zero_line", False),
        guides=[Guide(each["axis"], each["value"], each["label"]) for each in stored.get("guides", ())],
    )


def _layer(layer: Layer) -> dict[str, Any]:
    return {
        "mark": layer.mark,
        "table": layer.table,
        "x": layer.x,
        "y": layer.y,
        "label": layer.label,
        "series": layer.series,
        "where": layer.where,
        "low": layer.low,
        "high": layer.high,
        "z": layer.z,
    }


def _layer_from(stored: Mapping[str, Any]) -> Layer:
    return Layer(
        mark=stored["mark"],
        table=stored["table"],
        x=stored["x"],
        y=stored["y"],
        label=stored.get("label", ""),
        series=stored.get("series"),
        where=stored.get("where", {}),
        low=stored.get("low"),
        high=stored.get("high"),
        z=stored.get("z"),
    )


def described_binding(binding: Binding) -> str:
    return _json(
        {
            "path": binding.path,
            "reference": binding.reference,
            "dataset": binding.dataset,
            "run": binding.run,
            "form": binding.form,
            "columns": binding.columns,
            "row_count": binding.row_count,
            "warnings": binding.warnings,
            "wanted_units": binding.wanted_units,
            "stated_units": binding.stated_units,
            "unaged": binding.unaged,
        }
    )


def binding_from(description: str, data: bytes) -> Binding:
    stored = orjson.loads(description)
    return Binding(
        path=tuple(stored["path"]),
        reference=stored["reference"],
        dataset=stored["dataset"],
        # Format 0001 had only datasets, in place of tables.
        run=stored.get("run"),
        form=stored.get("form", "rows"),
        wanted_units=stored.get("wanted_units", {}),
        stated_units=stored.get("stated_units", {}),
        unaged=stored.get("unaged"),
        columns=stored["columns"],
        row_count=stored["row_count"],
        warnings=stored["warnings"],
        data=data,
    )


def guarded(run_id: str, compute: Callable[[], T]) -> T | Ending:
    """What the computation returns, or the failure that its exception stands for."""
    try:
        return compute()
    except ModelError as error:
        return failure("not_solved", str(error))
    except ScenarioError as error:
        return failure("not_solved", f"The scenario cannot be run as it stands. {error}")
    except MemoryError:
        return failure(
            "out_of_memory",
            "The run needed more memory than this server allows. Make it smaller, or raise "
            "CLUPEA_RUN_MEMORY_MB.",
        )
    except Exception:
        return internal_failure(run_id)


@cache
def versions() -> dict[str, str]:
    packages = ("clupea", "numpy", "scipy", "numba", "pydantic")
    return {**{name: version(name) for name in packages}, "python": platform.python_version()}


def _json(value: Any) -> str:
    return orjson.dumps(value, option=orjson.OPT_SERIALIZE_NUMPY).decode()
