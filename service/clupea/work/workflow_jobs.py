"""The job of a workflow, which starts the steps that are ready and never waits for one."""

import orjson

from clupea.catalog.store import Catalog
from clupea.datasets.store import DatasetStore
from clupea.db.records import Record
from clupea.metrics import count_ending
from clupea.processes.children import AbandonedError
from clupea.runs.store import OPEN, RunStore
from clupea.scenarios.preparation import Prepare
from clupea.studies.store import CHUNK_SECONDS
from clupea.workflows.actions import Conductor
from clupea.workflows.chain import Chain
from clupea.workflows.store import WorkflowStore


class WorkflowJobs:
    def __init__(
        self, catalog: Catalog, runs: RunStore, datasets: DatasetStore, store: WorkflowStore
    ) -> None:
        self._catalog = catalog
        self._runs = runs
        self._datasets = datasets
        self._store = store

    def models_of(self, workflow: Record) -> set[str]:
        return {step.model for step in Chain.of(workflow, self._runs.blocks).steps.values()}

    def advance(self, workflow: Record, prepare: Prepare, slots: int) -> Record:
        """The workflow as it stands afterwards."""
        parent = orjson.loads(workflow["provenance"])["parent"]
        conductor = Conductor(self._catalog, self._runs, self._datasets, prepare, parent)
        advance = conductor.advance(workflow, slots + 1, CHUNK_SECONDS)
        if (saved := self._store.save(workflow["id"], advance)) is None:
            # Another job came first, and may not have seen what this one was queued for.
            raise AbandonedError
        for step in advance.new_runs:
            if step.record["status"] not in OPEN:
                count_ending(step.record)
        return saved
