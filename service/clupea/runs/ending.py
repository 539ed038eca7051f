"""How a run ends: a result or an error, in the form in which it is stored."""

import logging
import platform
from collections.abc import Callable
from dataclasses import dataclass, field
from functools import cache
from importlib.metadata import version
from typing import Any, TypeVar

import orjson

from clupea import blocks
from clupea.logs import event
from clupea_models.core.errors import ModelError, ScenarioError
from clupea_models.core.result import Result, cells, drawable_plots, summary_outputs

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
    tables = dict(result.tables)
    outputs = {
        "summary": summary_outputs(result),
        "tables": [
            {**vars(table.spec), "row_count": len(next(iter(table.values()), ()))}
            for table in tables.values()
        ],
        "plots": drawable_plots(result),
    }
    return Ending(
        "successful",
        summary=_json(result.summary),
        outputs=_json(outputs),
        warnings=[vars(warning) for warning in result.warnings],
        tables={
            name: blocks.split([cells(each) for each in table.values()]) for name, table in tables.items()
        },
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
