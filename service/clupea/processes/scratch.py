"""Temporary files. A child that is killed cannot remove its own, so its parent lends it a folder."""

import atexit
import os
import shutil
import tempfile
import time
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path
from typing import Any, TypeVar

T = TypeVar("T")
PREFIX = "clupea-scratch-"


def ensure_temporary_folder() -> None:
    """A read-only container without a volume can still write to its shared memory."""
    try:
        tempfile.gettempdir()
    except FileNotFoundError:
        os.environ["TMPDIR"] = "/dev/shm"


def new_folder() -> "tempfile.TemporaryDirectory[str]":
    return tempfile.TemporaryDirectory(prefix=PREFIX, ignore_cleanup_errors=True)


def call_within(folder: str, function: Callable[..., T], *args: Any) -> T:
    """In a child: what the function and its libraries take for temporary goes into the folder."""
    tempfile.tempdir = folder
    try:
        return function(*args)
    finally:
        # matplotlib, where it has no home, would remove its own folder at exit, and complain that it is gone.
        atexit.unregister(shutil.rmtree)


def remove_older_than(seconds: float) -> None:
    """What a killed server left. Younger folders may be a living server's."""
    with suppress(OSError):
        for folder in Path(tempfile.gettempdir()).glob(f"{PREFIX}*"):
            if time.time() - folder.stat().st_mtime > seconds:
                shutil.rmtree(folder, ignore_errors=True)
