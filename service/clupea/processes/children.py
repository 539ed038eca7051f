"""Child processes, which can be killed whatever they compute. The only module that knows Pebble."""

import concurrent.futures as futures
import ctypes
import gc
import multiprocessing
import os
import queue
import signal
import sys
import threading
import time
from collections.abc import Callable, Iterator
from concurrent.futures.process import BrokenProcessPool
from contextlib import contextmanager, suppress
from typing import Any, TypeVar

from pebble import CONSTS, ProcessExpired, ProcessPool

from clupea import logs
from clupea.settings import Settings

T = TypeVar("T")
CHECK_SECONDS = 0.2
# A longer gap between two checks is a frozen process or a machine asleep, and does not count as computing.
LONGEST_GAP_SECONDS = 1.0
START_SECONDS = 120
PR_SET_PDEATHSIG = 1
# Children ignore SIGTERM, so Pebble need not wait before it kills one.
CONSTS.term_timeout = 0


class CrashError(Exception):
    """The child died."""


class AbandonedError(Exception):
    """The caller no longer wanted the answer, and the child was stopped."""


class Child:
    """One process in a pool of its own: one that dies holding the pool's pipe then harms no other."""

    def __init__(self, settings: Settings, starter: futures.Executor) -> None:
        self._settings = settings
        self._starter = starter
        self._pool: ProcessPool | None = None
        self._warmed_for: set[str] = set()

    def warmed_for(self) -> set[str]:
        """The caller's notes on the present process. A new process starts with none."""
        self.start()
        return self._warmed_for

    def call(
        self,
        function: Callable[..., T],
        *args: Any,
        timeout: float,
        abandon: Callable[[], bool] = lambda: False,
    ) -> T:
        """Raises TimeoutError, CrashError, AbandonedError, or what the function raised."""
        # Pebble gives up a pool whose child died idle; the task never started, so it is tried again.
        for _ in range(2):
            try:
                return self._await(self.start().schedule(function, args), timeout, abandon)
            except BrokenProcessPool:
                self.stop()
            except TimeoutError:
                self.stop()
                raise
            except ProcessExpired as error:
                self.stop()
                raise CrashError(f"exit code {error.exitcode}") from None
        raise CrashError("it could not be started")

    def _await(self, future: "futures.Future[T]", timeout: float, abandon: Callable[[], bool]) -> T:
        """Pebble's own time limit goes by the wall clock, which also runs while a laptop sleeps."""
        waiting = computing = 0.0
        checked = time.monotonic()
        while not futures.wait([future], CHECK_SECONDS).done:
            if abandon():
                self.stop()
                raise AbandonedError
            previous, checked = checked, time.monotonic()
            gap = min(checked - previous, LONGEST_GAP_SECONDS)
            if future.running():
                computing += gap
            elif not future.done():
                waiting += gap
            if computing > timeout:
                raise TimeoutError
            if waiting > START_SECONDS:
                raise BrokenProcessPool
        return future.result()

    def start(self) -> ProcessPool:
        if self._pool is None or not self._pool.active:
            self.stop()
            self._pool = self._starter.submit(self._new_pool).result()
        return self._pool

    def _new_pool(self) -> ProcessPool:
        limits = (self._settings.run_memory_mb, self._settings.log_level)
        context: Any = multiprocessing.get_context("spawn")
        pool = ProcessPool(1, initializer=_prepare_child, initargs=limits, context=context)
        # Reading this starts the process, here, on the thread that lasts.
        _ = pool.active
        return pool

    def stop(self) -> None:
        pool, self._pool = self._pool, None
        self._warmed_for = set()
        if pool is not None:
            pool.stop()  # type: ignore[no-untyped-call]
            # Joining kills the child, then waits for threads that a half-sent message can block for good.
            ending = threading.Thread(target=pool.join, daemon=True)
            ending.start()
            ending.join(1)


class Children:
    def __init__(self, count: int, settings: Settings) -> None:
        # Linux sends the parent-death signal when the starting *thread* ends, so one lasting thread starts
        # all.
        self._starter = futures.ThreadPoolExecutor(1, "child-starter")
        self.stopped = False
        self._all = [Child(settings, self._starter) for _ in range(count)]
        # Last in, first out: the child that is warm is used again.
        self._idle: queue.LifoQueue[Child] = queue.LifoQueue()
        for child in self._all:
            self._idle.put(child)

    def preload(self, function: Callable[..., object], *args: Any) -> None:
        """Start every child on a task that nobody waits for."""
        for child in self._all:
            child.start().schedule(function, args)

    @contextmanager
    def borrow(self, patience: float | None = None) -> Iterator[Child | None]:
        child = None
        with suppress(queue.Empty):
            child = self._idle.get(timeout=patience)
        try:
            yield child
        finally:
            if child is not None:
                self._idle.put(child)

    def stop(self) -> None:
        self.stopped = True
        for child in self._all:
            child.stop()
        self._starter.shutdown()


def _prepare_child(memory_mb: int, log_level: str) -> None:
    logs.configure(log_level)
    # At Python's default, the collector takes a third of the time to validate a million rows.
    gc.set_threshold(100_000)
    # systemd signals every process of a service; the parent decides what happens to a run.
    signal.signal(signal.SIGTERM, signal.SIG_IGN)
    threading.Thread(target=_end_with_parent, daemon=True).start()
    if sys.platform != "win32":
        # Out of reach of what a terminal sends to the whole process group.
        os.setpgrp()
        # Requests come before computing.
        os.nice(5)
    if sys.platform == "linux":
        import resource

        ctypes.CDLL(None).prctl(PR_SET_PDEATHSIG, signal.SIGKILL)
        with suppress(ValueError):  # The machine's own limit is lower.
            resource.setrlimit(resource.RLIMIT_DATA, (memory_mb * 2**20, memory_mb * 2**20))


def _end_with_parent() -> None:
    if parent := multiprocessing.parent_process():
        parent.join()
        os._exit(1)
