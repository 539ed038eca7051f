"""Real servers and workers, for tests and benchmarks."""

import json
import os
import re
import signal
import sqlite3
import subprocess
import sys
import time
from contextlib import closing, suppress
from pathlib import Path

import httpx

TESTS = Path(__file__).resolve().parents[1]
PATIENCE_SECONDS = 120


def eventually(condition, seconds=PATIENCE_SECONDS):
    """The condition's first true value. The limit only ends a hung test; it measures nothing."""
    deadline = time.monotonic() + seconds
    while not (value := condition()):
        assert time.monotonic() < deadline, "the condition never held"
        time.sleep(0.03)
    return value


def is_alive(pid):
    try:
        os.kill(pid, 0)
    except ProcessLookupError:
        return False
    # An orphan stays a zombie where the first process does not reap it.
    with suppress(OSError):
        return Path(f"/proc/{pid}/stat").read_text().rpartition(")")[2].split()[0] != "Z"
    return True


class Process:
    def __init__(self, command, environment, log):
        self.log = log
        self.http = None
        with log.open("w") as file:
            self.popen = subprocess.Popen(command, env=environment, stdout=file, stderr=file, cwd=log.parent)
        self.pid = self.popen.pid

    def said(self, pattern):
        def found():
            ended = self.popen.poll() is not None
            match = re.search(pattern, self.log.read_text())
            assert match or not ended, self.log.read_text()
            return match

        return eventually(found)

    def connect(self):
        self.port = int(self.said(r"serving on http://\S+:(\d+)")[1])
        self.url = f"http://127.0.0.1:{self.port}"
        limits = httpx.Limits(max_connections=None)
        self.http = httpx.Client(base_url=self.url, timeout=PATIENCE_SECONDS, trust_env=False, limits=limits)
        self.http.get("/healthz")
        return self

    def events(self):
        return [json.loads(line) for line in self.log.read_text().splitlines() if line.startswith("{")]

    def end(self, number=signal.SIGKILL):
        self.popen.send_signal(number)
        code = self.popen.wait(PATIENCE_SECONDS)
        if self.http:
            self.http.close()
        return code


class Site:
    """One database and the processes around it. Settings are given as `worker_lease_seconds=2`."""

    def __init__(self, folder, database_url=None, module="support.toy_cli", **settings):
        # Other variables for the processes.
        self.variables = {}
        self.folder = Path(folder)
        self.database_url = database_url or f"sqlite:///{self.folder / 'clupea.db'}"
        self._command = [sys.executable, "-m", module]
        self._settings = {"database_url": self.database_url, **settings}
        self._processes = []

    def _environment(self, settings):
        inherited = {name: value for name, value in os.environ.items() if not name.startswith("CLUPEA_")}
        own = {f"CLUPEA_{name.upper()}": str(value) for name, value in {**self._settings, **settings}.items()}
        path = os.pathsep.join(filter(None, [str(TESTS), os.environ.get("PYTHONPATH")]))
        return {**inherited, "PYTHONPATH": path, **own, **self.variables}

    def launch(self, *arguments, **settings):
        log = self.folder / f"{arguments[0]}-{len(self._processes)}.log"
        process = Process([*self._command, *map(str, arguments)], self._environment(settings), log)
        self._processes.append(process)
        return process

    def serve(self, *arguments, slots=1, port=0, **settings):
        return self.launch("serve", "--port", port, "--slots", slots, *arguments, **settings).connect()

    def worker(self, *arguments, slots=1, **settings):
        process = self.launch("worker", "--slots", slots, *arguments, **settings)
        process.said("worker started")
        return process

    def freeze(self, process):
        """Stop a process, but not within a write to SQLite, where it would hold up every other."""
        if not self.database_url.startswith("sqlite"):
            process.popen.send_signal(signal.SIGSTOP)
            return
        with closing(sqlite3.connect(self.folder / "clupea.db", timeout=PATIENCE_SECONDS)) as connection:
            connection.execute("BEGIN IMMEDIATE")
            process.popen.send_signal(signal.SIGSTOP)
            os.waitpid(process.pid, os.WUNTRACED)

    def command(self, *arguments, **settings):
        return subprocess.run(
            [*self._command, *map(str, arguments)],
            env=self._environment(settings),
            cwd=self.folder,
            capture_output=True,
            text=True,
            timeout=PATIENCE_SECONDS,
        )

    def __enter__(self):
        return self

    def __exit__(self, *_):
        for process in self._processes:
            process.end()


def make_key(site, name, role):
    return site.command("keys", "create", name, "--role", role).stdout.split()[-1]


def bearer(key):
    return {"Authorization": f"Bearer {key}"}


def post(http, scenario, *, model="pond", wait=True, **options):
    """Start a run, and by default see it to its end."""
    reply = http.post(
        f"/v1/models/{model}/runs", json=scenario, headers={"Prefer": "respond-async"}, **options
    )
    assert reply.status_code in (201, 202), reply.text
    return ended(http, reply.json()) if wait else reply.json()


def fetch(http, run):
    return http.get(f"/v1/runs/{run['id']}").json()


def ended(http, run):
    def once():
        state = http.get(f"/v1/runs/{run['id']}", headers={"Prefer": "wait=5"}).json()
        return state["status"] not in ("accepted", "running") and state

    return eventually(once)
