"""Heavy work for a request, such as reading a file or drawing a plot, done where it stalls no other."""

import asyncio
import math
import time
from collections import defaultdict
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from functools import partial
from typing import Any, TypeVar

from clupea.errors import TooLargeError
from clupea.processes import scratch
from clupea.processes.children import Children, CrashError
from clupea.settings import Settings

T = TypeVar("T")
PROCESSES = 3
LONGEST_SECONDS = 300
# Work that nobody waits for may go on this long, about what a new child takes to start.
UNWANTED_SECONDS = 2


class Offloader:
    def __init__(self, settings: Settings) -> None:
        scratch.remove_older_than(2 * LONGEST_SECONDS)
        self._children = Children(PROCESSES, settings)
        self._threads = ThreadPoolExecutor(PROCESSES, "offload")
        # No one kind of work, such as workbooks, gets every child.
        self._shares: dict[str, asyncio.Semaphore] = defaultdict(lambda: asyncio.Semaphore(PROCESSES - 1))
        self._stopping = False

    async def run(self, function: Callable[..., T], *args: Any) -> T:
        """Cancelling this stops the work."""
        stop_at = math.inf

        def is_unwanted() -> bool:
            return self._stopping or time.monotonic() > stop_at

        try:
            async with self._shares[function.__module__]:
                return await asyncio.wrap_future(
                    self._threads.submit(self._call, is_unwanted, function, *args)
                )
        except (MemoryError, TimeoutError, CrashError):
            raise TooLargeError(
                "This took more memory or time than the server allows one request. Try with less data, "
                "or with CSV in place of a workbook."
            ) from None
        finally:
            stop_at = time.monotonic() + UNWANTED_SECONDS

    def _call(self, is_unwanted: Callable[[], bool], function: Callable[..., T], *args: Any) -> T:
        with self._children.borrow() as child, scratch.new_folder() as folder:
            assert child is not None
            task = partial(scratch.call_within, folder, function, *args)
            return child.call(task, timeout=LONGEST_SECONDS, abandon=is_unwanted)

    def stop(self) -> None:
        self._stopping = True
        self._threads.shutdown(cancel_futures=True)
        self._children.stop()
