"""Runs that are not stored yet, so that quick steps can feed one another before one commit."""

from clupea.blocks import Block
from clupea.db.records import Record
from clupea.errors import NotFoundError
from clupea.references.binding import Binding
from clupea.runs.store import OPEN, NewRun, RunReader


class RunsInMemory:
    """Reads as a store does: from its own runs, and then from the store behind it, if there is one."""

    def __init__(self, store: RunReader | None = None) -> None:
        self.new: dict[str, NewRun] = {}
        self._store = store
        self._ended: dict[str, Record] = {}

    def add(self, run: NewRun) -> Record:
        self.new[run.record["id"]] = run
        return run.record

    def get(self, run_id: str) -> Record:
        if new := self.new.get(run_id):
            return {**new.record, "scenario": new.scenario}
        run = self._ended.get(run_id) or self._behind().get(run_id)
        if run["status"] not in OPEN:
            self._ended[run_id] = run
        return run

    def find(self, run_id: str | None) -> Record | None:
        try:
            return self.get(run_id) if run_id else None
        except NotFoundError:
            return None

    def blocks(self, run_id: str, name: str, offset: int = 0, limit: int | None = None) -> list[Block]:
        new = self.new.get(run_id)
        return new.tables.get(name, []) if new else self._behind().blocks(run_id, name, offset, limit)

    def bindings(self, run_id: str) -> list[Binding]:
        new = self.new.get(run_id)
        return list(new.bindings) if new else self._behind().bindings(run_id)

    def _behind(self) -> RunReader:
        if self._store is None:
            raise NotFoundError(
                "Stored runs are on a server. Add --url, or make the run a step of a workflow."
            )
        return self._store
