"""Logs as JSON, one object a line, so that users' text cannot pass for another entry."""

import json
import logging
import sys
import traceback
from contextlib import suppress
from contextvars import ContextVar
from datetime import UTC, datetime

request_id: ContextVar[str | None] = ContextVar("request_id", default=None)
log = logging.getLogger("clupea")
_ENCODER = json.JSONEncoder(default=str)


def event(message: str, level: int = logging.INFO, *, trace: bool = False, **fields: object) -> None:
    # Written directly: a LogRecord and its handlers would take a tenth of the time of a quick run.
    if log.isEnabledFor(level):
        line = _line(
            level, log.name, message, {**fields, "exception": traceback.format_exc() if trace else None}
        )
        # A full disk or a closed pipe must not fail the request.
        with suppress(OSError):
            sys.stderr.write(f"{line}\n")


def _line(level: int, logger: str, message: str, fields: dict[str, object]) -> str:
    entry = {
        "time": datetime.now(UTC).isoformat(timespec="milliseconds"),
        "level": logging.getLevelName(level).lower(),
        "logger": logger,
        "message": message,
        "request_id": request_id.get(),
        **fields,
    }
    return _ENCODER.encode({key: value for key, value in entry.items() if value is not None})


class _JsonLines(logging.Formatter):
    """The libraries' messages, in the form of ours."""

    def format(self, record: logging.LogRecord) -> str:
        trace = self.formatException(record.exc_info) if record.exc_info else None
        return _line(record.levelno, record.name, record.getMessage(), {"exception": trace})


def configure(level: str) -> None:
    handler = logging.StreamHandler(sys.stderr)
    handler.setFormatter(_JsonLines())
    logging.basicConfig(handlers=[handler], level=max(logging.WARNING, _number(level)), force=True)
    logging.captureWarnings(True)
    log.setLevel(_number(level))
    # DBOS adds a handler in its own format unless it finds one.
    queue_log = logging.getLogger("dbos")
    queue_log.handlers, queue_log.propagate = [handler], False
    queue_log.setLevel(logging.WARNING)


def _number(level: str) -> int:
    return logging.getLevelNamesMapping()[level.upper()]
