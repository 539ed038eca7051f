"""A stored run as the source of a reference."""

import orjson

from clupea import blocks
from clupea.db.records import Record
from clupea.errors import ConflictError, NotFoundError
from clupea.references.matching import unknown_output
from clupea.references.schemas import Reference
from clupea.references.sources import RunSource
from clupea.runs import results
from clupea.runs.store import RunReader
from clupea.runs.stored_tables import outputs_of
from clupea_models.core.errors import ScenarioError


def run_source(store: RunReader, reference: Reference) -> RunSource:
    try:
        run = results.successful(store, reference.run or "")
        return (
            _summary_value(run, reference.summary)
            if reference.summary is not None
            else _table(store, run, reference.table or "")
        )
    except (ConflictError, NotFoundError) as error:
        raise ScenarioError.at("run", error.message) from None


def _summary_value(run: Record, name: str) -> RunSource:
    units = {output["name"]: output["unit"] for output in outputs_of(run)["summary"]}
    if name not in units:
        raise unknown_output("summary", name, list(units))
    return RunSource(
        _named(run), {name: units[name]}, 1, blocks.split([[orjson.loads(run["summary"])[name]]])
    )


def _table(store: RunReader, run: Record, name: str) -> RunSource:
    if name not in (known := [table["name"] for table in outputs_of(run)["tables"]]):
        raise unknown_output("table", name, known)
    table = results.table(store, run, name)
    units = {column["name"]: column["unit"] for column in table.columns}
    return RunSource(_named(run), units, table.row_count, table.blocks)


def _named(run: Record) -> Record:
    """With all the files behind it, so that they are known when the runs in between are gone."""
    provenance = orjson.loads(run["provenance"])
    behind = [dataset for each in (provenance, *provenance.get("runs", ())) for dataset in each["datasets"]]
    return {
        **{name: run[name] for name in ("id", "kind", "model", "model_version", "label")},
        "datasets": list({dataset["id"]: dataset for dataset in behind}.values()),
    }
