"""Heavy work for a request, such as reading a file or drawing a plot, done where it stalls no other."""

from collections.abc import Callable
from functools import partial
from typing import Any, TypeVar

from anyio import CapacityLimiter, to_thread

from clupea.errors import TooLargeError
from clupea.processes.children import Children, CrashError
from clupea.settings import Settings

T = TypeVar("T")
PROCESSES = 3
LONGEST_SECONDS = 300


class Offloader:
    def __init__(self, settings: Settings) -> None:
        self._children = Children(PROCESSES, settings)
        # Requests beyond these wait without holding a thread.
        self._limiter = CapacityLimiter(PROCESSES)

    async def run(self, function: Callable[..., T], *args: Any) -> T:
        try:
            return await to_thread.run_sync(partial(self._call, function, *args), limiter=self._limiter)
        except (MemoryError, TimeoutError, CrashError):
            raise TooLargeError(
                "This took more memory or time than the server allows one request. Try with less data, "
                "or with CSV in place of a workbook."
            ) from None

    def _call(self, function: Callable[..., T], *args: Any) -> T:
        with self._children.borrow() as child:
            assert child is not None
            return child.call(function, *args, timeout=LONGEST_SECONDS)

    def stop(self) -> None:
        self._children.stop()
