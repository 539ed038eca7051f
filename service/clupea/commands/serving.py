"""The two long-lived processes, server and worker, from start to orderly end."""

import asyncio
import gc
import logging
import os
import signal
import socket
import sys
import threading
from collections.abc import Iterator
from contextlib import closing, contextmanager
from types import FrameType

import uvicorn
from prometheus_client import start_http_server

from clupea import logs
from clupea.access.guard import is_loopback
from clupea.app import create_app
from clupea.catalog.store import Catalog
from clupea.errors import StartupError
from clupea.services import Services
from clupea.settings import Settings
from clupea.web.protocol import HttpProtocol

# Longer than a reverse proxy's usual idle time, so that it never sends into a closing connection.
KEEP_ALIVE_SECONDS = 75
REQUEST_GRACE_SECONDS = 3
# Beyond the grace period, for handing over and closing.
EXIT_SECONDS = 15


class _Server(uvicorn.Server):
    def __init__(self, config: uvicorn.Config, services: Services) -> None:
        super().__init__(config)
        self._services = services

    def handle_exit(self, sig: int, frame: FrameType | None) -> None:
        # uvicorn's own handler raises the signal again at the end, before the worker has handed over.
        self.force_exit = self.should_exit
        self.should_exit = True

    async def main_loop(self) -> None:
        watch = asyncio.create_task(self._services.keyring.watch_for_first_key())
        await super().main_loop()
        watch.cancel()

    async def shutdown(self, sockets: list[socket.socket] | None = None) -> None:
        self._services.waiting.close()
        await super().shutdown(sockets)


def serve(settings: Settings, catalog: Catalog, host: str, port: int, slots: int, *, no_auth: bool) -> None:
    logs.configure(settings.log_level)
    with closing(Services(settings, catalog)) as services:
        if services.keys.all():
            services.keyring.lock()
        elif not (is_loopback(host) or no_auth):
            raise StartupError(
                f"Anyone who can reach {host} could read and delete every run. Make a key first "
                "(clupea keys create NAME --role admin), set CLUPEA_ADMIN_KEY, or pass --no-auth."
            )
        config = uvicorn.Config(
            create_app(services, on_loopback=is_loopback(host)),
            log_config=None,
            access_log=False,
            server_header=False,
            lifespan="off",
            http=HttpProtocol,
            ws="none",
            timeout_keep_alive=KEEP_ALIVE_SECONDS,
            timeout_graceful_shutdown=REQUEST_GRACE_SECONDS,
        )
        server = _Server(config, services)
        _on_stop_signals(server.handle_exit)
        # A thread that needs the interpreter between two database calls otherwise waits 5 ms each time.
        sys.setswitchinterval(0.001)
        # What is loaded by now stays, so the collector need not walk it again in the middle of a request.
        gc.freeze()
        # At the default of 700, it walks the objects of each request while they are still in use.
        gc.set_threshold(20_000)
        with _listener(host, port) as listener, _computing(services, slots):
            address = f"{f'[{host}]' if ':' in host else host}:{listener.getsockname()[1]}"
            logs.event(f"serving on http://{address}{settings.root_path}/", database=str(services.database))
            server.run([listener])


def work(settings: Settings, catalog: Catalog, slots: int, metrics_address: tuple[str, int] | None) -> None:
    logs.configure(settings.log_level)
    stop = threading.Event()
    _on_stop_signals(lambda *_: stop.set())
    if metrics_address:
        try:
            start_http_server(metrics_address[1], metrics_address[0])
        except OSError as error:
            raise StartupError(
                f"Cannot serve metrics on port {metrics_address[1]}: {error.strerror}."
            ) from None
    with closing(Services(settings, catalog)) as services, _computing(services, slots):
        # In short waits, since Windows delivers no signal during a long one.
        while not stop.wait(0.5):
            pass


def _on_stop_signals(handler: "signal._HANDLER") -> None:
    for number in (signal.SIGINT, signal.SIGTERM):
        signal.signal(number, handler)


def _listener(host: str, port: int) -> socket.socket:
    """Bound before any job is taken, so that a port in use stops the process cleanly."""
    try:
        listener = socket.create_server(
            (host, port), family=socket.AF_INET6 if ":" in host else socket.AF_INET
        )
    except OSError as error:
        raise StartupError(f"Cannot listen on {host}:{port}: {error.strerror}. Try another --port.") from None
    # Connections inherit this; asyncio itself sets it only on sockets that name their protocol.
    listener.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
    return listener


@contextmanager
def _computing(services: Services, slots: int) -> Iterator[None]:
    worker = services.worker(slots) if slots else None
    try:
        if worker:
            worker.start()
        yield
    finally:
        _exit_within(services.settings.shutdown_grace_seconds + EXIT_SECONDS)
        if worker:
            worker.stop()


def _exit_within(seconds: float) -> None:
    """Python waits for threads at exit, and those of DBOS try for ever to reach a lost database."""

    def leave() -> None:
        logs.event("stopped without handing over; the next worker takes over", logging.WARNING)
        os._exit(1)

    timer = threading.Timer(seconds, leave)
    timer.daemon = True
    timer.start()
