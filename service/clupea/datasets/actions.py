"""Takes in a file."""

import sqlalchemy as sa
from anyio import to_thread
from starlette.datastructures import UploadFile

from clupea.datasets.parsing import parse
from clupea.datasets.reading import FileTooLargeError, ReadOptions, UnreadableFileError
from clupea.datasets.schemas import MAX_NAME_LENGTH
from clupea.datasets.store import DatasetStore
from clupea.db.records import Origin, Record
from clupea.errors import TooLargeError
from clupea.processes.offload import Offloader
from clupea_models.core.errors import ScenarioError

# Text of this size is read in a few hundredths of a second, less than a child takes to start.
SMALL_FILE_BYTES = 64 * 1024
# A workbook or an archive may unpack to far more, and a workbook's reader is native code that can crash.
_PACKED_SIGNATURES = (b"PK", b"\xd0\xcf\x11\xe0", b"\x1f\x8b")


async def file_of(part: UploadFile) -> tuple[bytes, str | None]:
    """The bytes of a form's file, and its name in a form that can be stored."""
    name = "".join(letter for letter in part.filename or "" if letter.isprintable())
    return await part.read(), name[:MAX_NAME_LENGTH] or None


async def upload(
    store: DatasetStore,
    offloader: Offloader,
    content: bytes,
    name: str | None,
    options: ReadOptions,
    origin: Origin,
    charset: str | None = None,
) -> Record:
    if earlier := await to_thread.run_sync(store.repeated, origin):
        return earlier
    try:
        if len(content) <= SMALL_FILE_BYTES and not content.startswith(_PACKED_SIGNATURES):
            description, blocks = await to_thread.run_sync(parse, content, options, charset)
        else:
            description, blocks = await offloader.run(parse, content, options, charset)
    except FileTooLargeError as error:
        raise TooLargeError(error.message, [{"field": error.field, "message": error.message}]) from None
    except UnreadableFileError as error:
        raise ScenarioError.at(error.field, error.message) from None
    record = {**origin.new_record(), "name": name, **description}
    try:
        await to_thread.run_sync(store.add, record, content, blocks)
    except sa.exc.IntegrityError:
        if earlier := await to_thread.run_sync(store.repeated, origin):
            return earlier
        raise
    return record
