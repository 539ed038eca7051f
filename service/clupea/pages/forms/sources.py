"""The stored runs and uploads from which a form's fields may take their values."""

from dataclasses import dataclass
from functools import cache, partial
from typing import Any

import orjson

from clupea.catalog.store import SINGLE, WORKFLOW, Catalog
from clupea.datasets.store import DatasetStore
from clupea.db.records import Record
from clupea.errors import NotFoundError
from clupea.pages.display import Excerpt
from clupea.pages.forms.controls import Choices
from clupea.pages.forms.files import SAMPLE_ROWS, Sample, sample_of
from clupea.runs import results
from clupea.runs.search import Filters, folded
from clupea.runs.store import RunStore
from clupea.runs.stored_tables import outputs_of
from clupea_models.common.units import labelled
from clupea_models.core.titles import title_of

# The table in which a model that takes groups repeats its summary for each, and the column that names them.
GROUPS, GROUP = "groups", "group"
LISTED = 30
SEARCHED_FILES = 1000
# Longer tables are not read just to show a value beforehand.
MAX_READ_ROWS = 5000


@dataclass(frozen=True)
class StoredRun:
    record: Record
    name: str
    summary: dict[str, Any]
    # As they were declared, by name.
    outputs: dict[str, dict[str, Any]]
    tables: dict[str, dict[str, Any]]


def heading(output: dict[str, Any]) -> str:
    """Runs of the first release have no titles."""
    return labelled(output.get("title") or title_of(output["name"]), output["unit"])


class Sources:
    """For one request: it remembers what it has read."""

    def __init__(self, runs: RunStore, datasets: DatasetStore, catalog: Catalog) -> None:
        self.runs = runs
        self.catalog = catalog
        self._datasets = datasets
        self.file = cache(partial(sample_of, datasets))
        self.run = cache(self._run)
        self.table = cache(self._table)
        self.cells = cache(self._cells)
        self.recent_files = cache(self._recent_files)
        self.recent_runs = cache(self._recent_runs)

    def sample(self, reference: dict[str, Any]) -> Sample | None:
        if reference.get("dataset"):
            return self.file(reference["dataset"])
        return self.table(reference.get("run"), reference.get("table"))

    def is_grouped(self, run_id: str) -> bool:
        return any(name is not None for name in self.cells(run_id, GROUPS).get(GROUP, ()))

    def name_of(self, run: Record) -> str:
        model = self.catalog.models.get(run["model"])
        subject = (model.title if model else run["model"]) + f", {run['kind']}" * (run["kind"] != SINGLE)
        return _dated(f"{run['label'][:60]} ({subject})" if run["label"] else subject, run)

    def _run(self, run_id: str | None) -> StoredRun | None:
        """None if it has been deleted, or has no result."""
        try:
            record = self.runs.get(run_id or "")
        except NotFoundError:
            return None
        if record["status"] != "successful":
            return None
        declared = outputs_of(record)
        outputs, tables = ({each["name"]: each for each in declared[kind]} for kind in ("summary", "tables"))
        return StoredRun(
            record, self.name_of(record), orjson.loads(record["summary"] or "{}"), outputs, tables
        )

    def _table(self, run_id: str | None, name: str | None) -> Sample | None:
        if (run := self.run(run_id)) is None or name is None or name not in run.tables:
            return None
        table = results.table(self.runs, run.record, name, 0, SAMPLE_ROWS)
        types = {column["name"]: "number" if column["unit"] else "text" for column in table.columns}
        headings = {column["name"]: heading(column) for column in table.columns}
        excerpt = Excerpt(table.columns, list(table.rows()), table.row_count)
        return Sample(run.record["id"], run.name, types, {}, [], excerpt, headings)

    def _cells(self, run_id: str | None, name: str) -> dict[str, list[Any]]:
        """A short table of a run, by column."""
        run = self.run(run_id)
        if run is None or name not in run.tables or run.tables[name]["row_count"] > MAX_READ_ROWS:
            return {}
        return results.table(self.runs, run.record, name).by_column()

    def _recent_runs(self, text: str) -> Choices:
        runs = self.runs.page(Filters(status="successful", text=text or None), LISTED).items
        return [(f"run {run['id']}", self.name_of(run)) for run in runs if run["kind"] != WORKFLOW]

    def _recent_files(self, text: str) -> Choices:
        files = self._datasets.page(SEARCHED_FILES if text else LISTED).items
        found = [each for each in files if folded(text) in folded(each["name"] or "")][:LISTED]
        return [(f"dataset {each['id']}", _dated((each["name"] or "A file")[:60], each)) for each in found]


def _dated(name: str, record: Record) -> str:
    return f"{name}, {record['created_at']:%Y-%m-%d %H:%M:%S}"
