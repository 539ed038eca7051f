"""A run as the API shows it. `shapes.py` describes the same for OpenAPI."""

from typing import Any

from orjson import Fragment

from clupea.db.records import Record
from clupea.runs.tables import outputs_of

_PLAIN = ("id", "kind", "model", "model_version", "status", "label", "created_by")
_TIMES = ("created_at", "started_at", "finished_at", "progress")


def stored_json(text: str | None) -> Fragment | None:
    """Sent as it was stored, without being parsed."""
    return None if text is None else Fragment(text)


def run_href(prefix: str, run_id: str) -> str:
    return f"{prefix}/v1/runs/{run_id}"


def run_view(run: Record, prefix: str) -> dict[str, Any]:
    href = run_href(prefix, run["id"])
    outputs = outputs_of(run)
    return {
        **{name: run[name] for name in (*_PLAIN, *_TIMES)},
        "tags": stored_json(run["tags"]),
        **{name: stored_json(run[name]) for name in ("error", "warnings", "summary")},
        "summary_units": {output["name"]: output["unit"] for output in outputs["summary"]},
        "tables": [
            {
                "name": table["name"],
                "href": f"{href}/tables/{table['name']}",
                "row_count": table["row_count"],
                "units": {column["name"]: column["unit"] for column in table["columns"]},
            }
            for table in outputs["tables"]
        ],
        "plots": [
            {"name": plot["name"], "title": plot["title"], "href": f"{href}/plots/{plot['name']}.svg"}
            for plot in outputs["plots"]
        ],
        "provenance": stored_json(run["provenance"]),
        **({"scenario": stored_json(run["scenario"])} if "scenario" in run else {}),
    }
