"""A consistent copy of a SQLite database that is in use."""

import os
import sqlite3
import tempfile
from contextlib import closing
from pathlib import Path

from clupea.db.database import BUSY_SECONDS, parse_url
from clupea.errors import ServiceError


def back_up(database_url: str, target: Path) -> None:
    """The source is neither migrated nor changed, so this is safe before an upgrade."""
    url = parse_url(database_url)
    if url.drivername != "sqlite":
        raise ServiceError("This command copies SQLite files. Back up PostgreSQL with pg_dump.")
    source = Path(url.database or "")
    if not source.is_file():
        raise ServiceError(f"There is no database at {source}. Set CLUPEA_DATABASE_URL.")
    if target.exists():
        raise ServiceError(f"{target} exists already. Name a new file.")
    try:
        # The target gets its name only once it is whole.
        with tempfile.TemporaryDirectory(dir=target.parent) as folder:
            partial = Path(folder, "backup")
            with closing(sqlite3.connect(source, timeout=BUSY_SECONDS)) as live:
                live.execute("VACUUM INTO ?", (str(partial),))
            with partial.open("r+b") as file:
                os.fsync(file.fileno())
            partial.rename(target)
    except (OSError, sqlite3.Error) as error:
        raise ServiceError(f"Cannot write the backup {target}: {error}") from None
