"""From bytes to text with plain line ends."""

import codecs
import re

from clupea.datasets.reading.codepages import guess_code_page
from clupea.datasets.reading.sheet import Report, UnreadableFileError, quoted

# UTF-32's mark begins like UTF-16's.
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
    (codecs.BOM_UTF8, "utf-8"),
)
_NOT_FOR_FILES = {"idna", "punycode", "unicode-escape", "raw-unicode-escape", "undefined", "utf-7"}
_CONTROL = re.compile(r"[\x01-\x08\x0e-\x19]")
_ASCII = bytes(range(128))


def decode(content: bytes, encoding: str | None, report: Report, charset: str | None = None) -> str:
    encoding = _known(encoding) if encoding else _unicode_form(content)
    if encoding in (None, "utf-8"):
        try:
            text, encoding = content.decode(), "utf-8"
        except UnicodeDecodeError as error:
            _refuse_binary(content[:4096].decode("latin-1"))
            if content.startswith(codecs.BOM_UTF8) or _mostly_utf8(content):
                text, encoding = content.decode(errors="replace"), "utf-8"
                line = _line_at(content, error.start, "utf-8")
                report.warn(
                    "damaged_text",
                    f"The file is UTF-8, but row {line} has a letter in another encoding. "
                    "Such letters were read as \ufffd.",
                )
            else:
                encoding = encoding or _declared(content, charset) or _code_page(content, report)
                text = _decoded(content, encoding)
    else:
        text = _decoded(content, str(encoding))
    _refuse_binary(text[:4096])
    report.reading["encoding"] = encoding
    # DOS programs end a file with Ctrl-Z.
    return text.lstrip("\ufeff").rstrip("\x1a\0").replace("\r\n", "\n").replace("\r", "\n")


def _known(encoding: str) -> str:
    try:
        name = codecs.lookup(encoding).name
        if name not in _NOT_FOR_FILES:
            "a".encode(name)
            return name
    except (LookupError, ValueError):
        pass
    raise UnreadableFileError(
        "encoding", f"The encoding {quoted(encoding)} is not known. Try utf-8, utf-16, cp1250 or cp1252."
    )


def _unicode_form(content: bytes) -> str | None:
    for mark, name in _MARKS:
        if content.startswith(mark):
            return name
    even, odd = content[:4096:2].count(0), content[1:4096:2].count(0)
    if max(even, odd) > max(min(len(content), 4096) / 4, 4 * min(even, odd)):
        return "utf-16-le" if odd > even else "utf-16-be"
    return None


def _mostly_utf8(content: bytes) -> bool:
    valid = len(content.decode(errors="ignore").encode().translate(None, _ASCII))
    return valid > 0.6 * len(content.translate(None, _ASCII))


def _declared(content: bytes, charset: str | None) -> str | None:
    """Many clients declare a charset whatever they send, so it only settles what the bytes leave open."""
    try:
        name = _known(charset or "")
        _decoded(content, name)
    except UnreadableFileError:
        return None
    return None if name.startswith("utf") else name


def _code_page(content: bytes, report: Report) -> str:
    page, certain, words = guess_code_page(content)
    if not certain:
        report.warn(
            "encoding_guessed",
            f"The file does not state its encoding, and was read as {page}: {quoted(words)}. If these words "
            "look wrong, set `encoding` (cp1250 for Polish, cp1252 for Nordic). Numbers are not affected.",
        )
    return page


def _decoded(content: bytes, encoding: str) -> str:
    try:
        return content.decode(encoding)
    except UnicodeError as error:
        line = _line_at(content, getattr(error, "start", 0), encoding)
        raise UnreadableFileError(
            "encoding",
            f"Row {line} is not {encoding} text. Set `encoding` (cp1250 for Polish, cp1252 for Nordic), "
            "or save the file as CSV UTF-8.",
        ) from None


def _line_at(content: bytes, place: int, encoding: str) -> int:
    before = content[:place].decode(encoding, "replace")
    return before.count("\n") + before.count("\r") - before.count("\r\n") + 1


def _refuse_binary(start: str) -> None:
    if len(_CONTROL.findall(start)) > 1 + len(start) / 100:
        raise UnreadableFileError(
            "file", "The file is neither text nor a workbook. Save the table as CSV or as .xlsx."
        )
