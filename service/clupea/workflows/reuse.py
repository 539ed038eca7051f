"""The workflow that a rerun repeats, and which of its steps can serve again."""

from contextlib import suppress

import orjson

from clupea.catalog.store import SINGLE, Catalog
from clupea.db.records import Record
from clupea.errors import NotFoundError
from clupea.references.binding import Binding, input_digest
from clupea.scenarios.preparation import Prepared
from clupea.workflows.chain import Chain, StepState
from clupea.workflows.definitions import Definition
from clupea.workflows.memory import RunsInMemory


class Earlier:
    """Without that workflow, or once it is deleted, nothing is reused."""

    def __init__(self, catalog: Catalog, runs: RunsInMemory, workflow_id: str | None) -> None:
        self._catalog = catalog
        self._runs = runs
        self._definitions: dict[str, Definition] = {}
        self._steps: dict[str, StepState] = {}
        if workflow_id:
            with suppress(NotFoundError):
                workflow = runs.get(workflow_id)
                self._steps = Chain.of(workflow, runs.blocks).steps
                self._definitions = orjson.loads(workflow["scenario"])["steps"]

    def bases(self, name: str, step: Definition) -> list[str]:
        """The step's earlier run, which keeps the values of sources that may be gone."""
        run = self._run(name, step)
        return [run["id"]] if run else []

    def run_if_same(self, name: str, step: Definition) -> Record | None:
        """The earlier run of a step that is written as before. It serves if those of its sources do."""
        return self._current(name, step) if self._definitions.get(name) == step else None

    def run_if_same_input(self, name: str, step: Definition, prepared: Prepared) -> Record | None:
        """As when a new file leaves the rows that this step takes unchanged."""
        if run := self._current(name, step):
            before = _identity(run["scenario"], self._runs.bindings(run["id"]))
            return run if before == _identity(prepared.scenario, prepared.bindings) else None
        return None

    def _run(self, name: str, step: Definition) -> Record | None:
        run = self._runs.find(self._steps[name].run) if name in self._steps else None
        model = step.get("model") or (step.get("request") or {}).get("model")
        return run if run and (run["kind"], run["model"]) == (step.get("study") or SINGLE, model) else None

    def _current(self, name: str, step: Definition) -> Record | None:
        if (run := self._run(name, step)) is None or run["status"] != "successful":
            return None
        then = (run["model_version"], orjson.loads(run["provenance"])["study_version"])
        return run if then == self._catalog.versions(run["kind"], run["model"]) else None


def _identity(scenario: str, bindings: list[Binding]) -> object:
    # With the warnings, as new rows that were all left out must not pass unseen.
    return input_digest(orjson.loads(scenario), bindings), [
        each.warnings for each in bindings if each.warnings
    ]
