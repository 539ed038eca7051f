"""Starting, awaiting, cancelling and deleting a run."""

import asyncio
from collections.abc import Awaitable, Callable
from contextlib import suppress

import sqlalchemy as sa
from anyio import to_thread

from clupea.access.keys import Caller
from clupea.catalog.offer import SINGLE
from clupea.db.database import OUTAGES
from clupea.db.records import Record, as_json
from clupea.errors import ConflictError
from clupea.logs import event
from clupea.metrics import count_ending
from clupea.runs.ending import CANCELLED
from clupea.runs.new_runs import Submission as Submission
from clupea.runs.new_runs import new_run
from clupea.runs.preparation import Draft, Prepared, prepare
from clupea.runs.store import OPEN
from clupea.services import Services

# Up to these sizes a request is prepared on the event loop, and in a thread; beyond them in a child.
INLINE_BYTES = 16 * 1024
THREAD_BYTES = 512 * 1024
THREAD_CELLS = 100_000


async def start(
    services: Services, make_draft: Callable[[], Awaitable[Draft]], submission: Submission
) -> Record:
    """Store a run, or find the one that this request made before. A repeat needs no draft, so it is
    answered even when the dataset or parent that it names is gone."""
    origin = submission.origin
    if origin.idempotency_key and (earlier := await to_thread.run_sync(services.runs.repeated, origin)):
        return earlier
    draft = await make_draft()
    record = origin.new_record()
    prepared = await _prepare(services, record["id"], draft)
    run = new_run(services.offer, record, draft, prepared, submission)
    try:
        await services.intake.commit(run)
    except sa.exc.IntegrityError:
        if earlier := await to_thread.run_sync(services.runs.repeated, origin):
            return earlier
        raise
    if prepared.ending:
        count_ending(run.record)
    return {**run.record, "scenario": run.scenario}


async def _prepare(services: Services, run_id: str, draft: Draft) -> Prepared:
    size = len(as_json(draft.document))
    cells = sum(rows.row_count * len(rows.columns) for _, rows in draft.tables)
    if size > THREAD_BYTES or cells > THREAD_CELLS:
        return await services.errands.run(prepare, services.offer, run_id, draft)
    if size > INLINE_BYTES or draft.tables or draft.kind != SINGLE:
        return await to_thread.run_sync(prepare, services.offer, run_id, draft)
    # Requests that arrived together then compute back to back, with the processor's caches warm.
    await asyncio.sleep(0)
    return prepare(services.offer, run_id, draft)


async def awaited(services: Services, run: Record, seconds: float) -> Record:
    """The run once it has ended, or as it stands after so many seconds."""
    if run["status"] in OPEN and seconds > 0:
        await services.waiting.until_ended(run["id"], seconds)
        # The run is stored, so an outage now must not read as its refusal.
        with suppress(*OUTAGES):
            return await to_thread.run_sync(services.runs.get, run["id"])
    return run


def cancel(services: Services, run_id: str, caller: Caller) -> Record:
    caller.check_may_change(services.runs.get(run_id))
    if closed := services.runs.end(run_id, CANCELLED):
        count_ending(closed)
        event("run cancelled", run_id=run_id, caller=caller.name)
        services.waiting.announce(run_id)
    run = services.runs.get(run_id)
    if run["status"] != "cancelled":
        raise ConflictError(f"The run had ended already: it is {run['status']}.")
    return run


def delete(services: Services, run_id: str, caller: Caller) -> None:
    """A worker that is computing it sees it gone, and stops."""
    caller.check_may_change(services.runs.get(run_id))
    services.runs.delete(run_id)
    event("run deleted", run_id=run_id, caller=caller.name)
    services.waiting.announce(run_id)
