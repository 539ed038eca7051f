"""Reads a posted form, with the limits and the care that JSON gets."""

from dataclasses import dataclass, field

from starlette.datastructures import UploadFile
from starlette.requests import Request

from clupea.datasets.actions import file_of
from clupea.errors import BadRequestError, TooLargeError
from clupea.settings import Settings
from clupea.web.requests import limited, provided

MAX_FIELDS = 20_000
MAX_FILES = 200


@dataclass
class Posted:
    texts: dict[str, str] = field(default_factory=dict)
    # The bytes and the name of each file that was chosen.
    files: dict[str, tuple[bytes, str | None]] = field(default_factory=dict)


async def read_form(request: Request, limit: int | None = None, *, with_files: bool = False) -> Posted:
    settings = provided(request, Settings)
    text_limit = limit or settings.max_body_bytes
    # Only a multipart body can hold files, and so earn their larger limit.
    is_multipart = request.headers.get("content-type", "").lower().startswith("multipart/")
    body = limited(request, text_limit + settings.max_upload_bytes * (with_files and is_multipart))
    posted = Posted()
    async with body.form(
        max_files=MAX_FILES * with_files, max_fields=MAX_FIELDS, max_part_size=text_limit
    ) as form:
        for name, value in form.multi_items():
            if not isinstance(value, UploadFile):
                posted.texts[name] = value.replace("\r\n", "\n")
            elif value.filename or value.size:
                posted.files[name] = await file_of(value)
    if sum(map(len, posted.texts.values())) > text_limit:
        raise TooLargeError(f"The form holds more than {text_limit:,} characters. Upload tables as files.")
    if any("\0" in text for text in posted.texts.values()):
        raise BadRequestError("Text cannot hold a NUL character.")
    return posted
