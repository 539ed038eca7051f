"""Takes in the files chosen on a form, and reads one again when its options have changed."""

from functools import partial

from anyio import to_thread
from starlette.requests import Request

from clupea.datasets.actions import upload
from clupea.datasets.reading import ReadOptions
from clupea.datasets.schemas import MAX_NAME_LENGTH
from clupea.datasets.store import DatasetStore
from clupea.db.records import Origin
from clupea.errors import TooLargeError
from clupea.pages.forms.state import ScenarioForm
from clupea.pages.forms.tables import Table
from clupea.pages.posted import Posted
from clupea.processes.offload import Offloader
from clupea.settings import Settings
from clupea.web.requests import caller_of, provided, while_awaited
from clupea_models.core.errors import ScenarioError
from clupea_models.core.validation import validate

# The name of a table's control, the option to blame or "file", and a message.
FileProblem = tuple[str, str, str]


async def take_files(request: Request, form: ScenarioForm, posted: Posted) -> bool:
    """Whether there was any file to read. If so, the user must see the outcome before anything runs."""
    for table in form.tables:
        if table.file.pasted.text.strip():
            posted.files.setdefault(
                table.file.chooser.name, (table.file.pasted.text.encode(), "Pasted table")
            )
    waiting = [
        table
        for table in form.tables
        if table.file.chooser.name in posted.files
        or table.file.pending.text
        or (table.picker.file and table.file.has_new_options)
    ]
    problems = [each for table in waiting for each in await _take(request, form, table, posted)]
    tables = {table.name: table for table in form.tables}
    for name, field, message in problems:
        tables[name].file.entry_for(field).errors.append(message)
    return bool(waiting)


async def _take(request: Request, form: ScenarioForm, table: Table, posted: Posted) -> list[FileProblem]:
    store, origin = provided(request, DatasetStore), Origin(caller_of(request).name)
    file, options, kept = table.file, table.file.asked, None
    if file.chooser.name in posted.files:
        content, name = posted.files[file.chooser.name]
        options = file.options_for_another_file()
    elif table.picker.file and not file.pending.text:
        content = await to_thread.run_sync(store.content, table.picker.file.id)
        name, kept = table.picker.file.name, table.reference
    else:
        content, name = file.held_content(), file.pending.text[:MAX_NAME_LENGTH]
        if not content:
            return [(table.name, "file", "Choose the file again, or discard it.")]
    try:
        if len(content) > (limit := provided(request, Settings).max_upload_bytes):
            raise TooLargeError(f"The file is larger than this server's limit of {limit:,} bytes.")
        uploading = upload(
            store, provided(request, Offloader), content, name, validate(ReadOptions, options), origin
        )
        dataset = await while_awaited(request, uploading)
    except (ScenarioError, TooLargeError) as error:
        if kept is None:
            await to_thread.run_sync(form.retype, file.texts_after_failure(options, content, name))
        problems = error.errors or [{"field": "file", "message": str(error)}]
        return [(table.name, each["field"], each["message"]) for each in problems]
    reference = {**(kept or {}), "dataset": dataset["id"]}
    await to_thread.run_sync(partial(form.put, table.name, reference, keep_typed=kept is not None))
    await to_thread.run_sync(form.retype, file.texts_after_reading(options))
    return []
