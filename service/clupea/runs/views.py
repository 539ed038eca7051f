"""A run as the API shows it. `schemas.py` describes the same for OpenAPI."""

from typing import Any

from clupea.db.records import Record, stored_json
from clupea.runs.stored_tables import main_first, outputs_of

_PLAIN = ("id", "kind", "model", "model_version", "status", "label", "created_by")
_TIMES = ("created_at", "started_at", "finished_at", "progress")


def run_href(prefix: str, run_id: str) -> str:
    return f"{prefix}/v1/runs/{run_id}"


def run_view(run: Record, prefix: str) -> dict[str, Any]:
    href, outputs = run_href(prefix, run["id"]), outputs_of(run)
    return {
        **{name: run[name] for name in (*_PLAIN, *_TIMES)},
        "workflow": run["workflow_id"],
        "answer": outputs["answer"] and outputs["answer"]["words"],
        **{name: stored_json(run[name]) for name in ("tags", "error", "warnings", "summary")},
        "summary_units": _units(outputs["summary"]),
        "tables": [
            {
                "name": table["name"],
                "row_count": table["row_count"],
                "units": _units(table["columns"]),
                "href": f"{href}/tables/{table['name']}",
            }
            for table in outputs["tables"]
        ],
        "plots": [
            {"name": plot["name"], "title": plot["title"], "href": f"{href}/plots/{plot['name']}.svg"}
            for plot in main_first(outputs)
        ],
        "provenance": stored_json(run["provenance"]),
        **({"scenario": stored_json(run["scenario"])} if "scenario" in run else {}),
    }


def _units(outputs: list[Record]) -> dict[str, str]:
    return {output["name"]: output["unit"] for output in outputs}
