"""Zip and gzip files. They are unpacked in memory, so no name in one ever reaches the disk."""

import gzip
import io
import re
import zipfile
import zlib
from pathlib import PurePosixPath

from clupea.datasets.reading.limits import MAX_FILE_BYTES, too_large
from clupea.datasets.reading.sheet import Report, UnreadableFileError, quoted
from clupea.datasets.reading.workbook import ZIP, holds_workbook, parts_of
from clupea_models.common.wording import listed

GZIP = b"\x1f\x8b"
# The files of an archive, by their names in it.
Files = dict[str, bytes]

_DAMAGE = (zipfile.BadZipFile, zlib.error, EOFError, OSError, ValueError, NotImplementedError)
_DAMAGED = "The archive is damaged or incomplete. Pack it again, or upload the table itself."
_DOCUMENTS = {".pdf", ".doc", ".docx", ".odt", ".rtf", ".md", ".htm", ".html", ".png", ".jpg", ".jpeg"}
_TABLES = {".csv", ".tsv", ".xlsx", ".xls", ".xlsb", ".ods"}
_NOTES = re.compile(r"read ?me|disclaimer|licen[cs]e|citation", re.I)
_LITTER = re.compile(r"(?:^|/)(?:__MACOSX/|\.[^./]|~\$|Thumbs\.db$|desktop\.ini$)")


def is_archive(content: bytes) -> bool:
    return content.startswith(GZIP) or (content.startswith(ZIP) and not holds_workbook(content))


def unpack(content: bytes, report: Report) -> Files:
    """The files that may hold data."""
    report.reading["archive"] = "gzip" if content.startswith(GZIP) else "zip"
    try:
        files = {"": _gunzipped(content)} if content.startswith(GZIP) else _unzipped(content)
    except _DAMAGE:
        raise UnreadableFileError("file", _DAMAGED) from None
    if not files:
        raise UnreadableFileError("file", "The archive holds no table.")
    return files


def only_table(files: Files, report: Report) -> bytes:
    names = list(files)
    if any(suffix_of(name) in _TABLES for name in names):
        names = [name for name in names if suffix_of(name) != ".txt"]
    if len(names) > 1:
        raise UnreadableFileError(
            "file", f"The archive holds several tables: {listed(map(quoted, names))}. Upload each by itself."
        )
    if others := [quoted(name) for name in files if name not in names]:
        report.warn("files_skipped", f"Taken for notes, and left out: {listed(others)}.")
    content = files[names[0]]
    # The mark of a tar file stands 257 bytes in.
    if is_archive(content) or content.startswith(b"ustar", 257):
        raise UnreadableFileError("file", "The archive holds another archive. Unpack it first.")
    if names[0]:
        report.reading["file"] = names[0]
    return content


def suffix_of(name: str) -> str:
    return PurePosixPath(name).suffix.lower()


def _gunzipped(content: bytes) -> bytes:
    with gzip.open(io.BytesIO(content)) as stream:
        unpacked = stream.read(MAX_FILE_BYTES + 1)
    _check_size(len(unpacked))
    if unpacked.startswith((b"X\n\0", b"RDX")):
        raise UnreadableFileError("file", "The file is R's .rds or .RData. Save the table with write.csv.")
    return unpacked


def _unzipped(content: bytes) -> Files:
    parts = [part for part in parts_of(content) if _may_hold_data(_name_of(part))]
    _check_size(sum(part.file_size for part in parts))
    files: Files = {}
    with zipfile.ZipFile(io.BytesIO(content)) as archive:
        for part in parts:
            name = _name_of(part)
            if part.flag_bits & 1:
                raise UnreadableFileError("file", f"{quoted(name)} has a password. Pack it without one.")
            # Python unpacks the other methods with no bound on the size.
            if part.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED):
                raise UnreadableFileError(
                    "file", f"{quoted(name)} is packed in an unusual way. Zip it with the method Deflate."
                )
            if name in files:
                raise UnreadableFileError("file", f"The archive holds {quoted(name)} twice. Keep one.")
            with archive.open(part) as stream:
                files[name] = stream.read(part.file_size + 1)
    return files


def _name_of(part: zipfile.ZipInfo) -> str:
    return "".join(letter for letter in part.filename.replace("\\", "/") if letter.isprintable())[-200:]


def _may_hold_data(name: str) -> bool:
    suffix = suffix_of(name)
    is_note = suffix in _DOCUMENTS or (suffix not in _TABLES and _NOTES.search(PurePosixPath(name).stem))
    return not (name.endswith("/") or is_note or _LITTER.search(name))


def _check_size(size: int) -> None:
    if size > MAX_FILE_BYTES:
        raise too_large(f"The archive unpacks to more than the limit of {MAX_FILE_BYTES // 2**20} MiB")
