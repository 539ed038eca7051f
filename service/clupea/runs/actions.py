"""Finding, renaming, cancelling and deleting a run."""

from clupea.access.store import Caller
from clupea.db.records import Page, Record
from clupea.errors import ConflictError
from clupea.logs import event
from clupea.metrics import count_ending
from clupea.runs.schemas import RunListing, RunPatch
from clupea.runs.search import Filters
from clupea.runs.storage_format import CANCELLED
from clupea.runs.store import RunStore
from clupea.runs.waiting import Waiting


def find(store: RunStore, query: RunListing) -> Page:
    filters = Filters(
        query.model,
        query.kind,
        query.status,
        query.tag,
        query.made_from,
        query.q,
        query.created_from,
        query.created_to,
    )
    return store.page(filters, query.limit, query.cursor)


def rename(store: RunStore, run_id: str, patch: RunPatch, caller: Caller) -> Record:
    caller.check_may_change(store.get(run_id))
    wanted = {"label": patch.label or None, "tags": list(dict.fromkeys(patch.tags or ()))}
    store.rename(run_id, {name: wanted[name] for name in sorted(patch.model_fields_set)})
    event("run renamed", run_id=run_id, caller=caller.name)
    return store.get(run_id)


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
