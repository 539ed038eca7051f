"""Cancelling and deleting a run."""

from clupea.access.store import Caller
from clupea.db.records import Record
from clupea.errors import ConflictError
from clupea.logs import event
from clupea.metrics import count_ending
from clupea.runs.storage_format import CANCELLED
from clupea.runs.store import RunStore
from clupea.runs.waiting import Waiting


def cancel(store: RunStore, waiting: Waiting, run_id: str, caller: Caller) -> Record:
    caller.check_may_change(store.get(run_id))
    if closed := store.end(run_id, CANCELLED):
        count_ending(closed)
        event("run cancelled", run_id=run_id, caller=caller.name)
        waiting.announce(run_id)
    run = store.get(run_id)
    if run["status"] != "cancelled":
        raise ConflictError(f"The run had ended already: it is {run['status']}.")
    return run


def delete(store: RunStore, waiting: Waiting, run_id: str, caller: Caller) -> None:
    """A worker that is computing it sees it gone, and stops."""
    caller.check_may_change(store.get(run_id))
    store.delete(run_id)
    event("run deleted", run_id=run_id, caller=caller.name)
    waiting.announce(run_id)
