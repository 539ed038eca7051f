"""The servers that ours is measured against."""

import json
import os
import socket
import sqlite3
import subprocess
import sys
import threading
from contextlib import contextmanager
from pathlib import Path

from fastapi import FastAPI

from support.processes import eventually


def floor():
    """Bare FastAPI with one fsynced SQLite insert a request, on the event loop and in a thread."""
    app, lock = FastAPI(), threading.Lock()
    database = sqlite3.connect("floor.db", isolation_level=None, check_same_thread=False)
    database.executescript("PRAGMA journal_mode=WAL; PRAGMA synchronous=FULL; CREATE TABLE runs (body TEXT)")

    @app.post("/thread", status_code=201)
    def store(body: dict):
        with lock:
            return {"id": database.execute("INSERT INTO runs VALUES (?)", (json.dumps(body),)).lastrowid}

    @app.post("/loop", status_code=201)
    async def store_on_the_loop(body: dict):
        return store(body)

    return app


@contextmanager
def _serving(command, folder, **environment):
    with socket.create_server(("127.0.0.1", 0)) as probe:
        port = probe.getsockname()[1]

    def listens():
        assert process.poll() is None, "the peer did not start"
        with socket.socket() as client:
            return client.connect_ex(("127.0.0.1", port)) == 0

    arguments = [str(part).format(port=port) for part in command]
    process = subprocess.Popen(arguments, cwd=folder, env={**os.environ, **environment})
    try:
        eventually(listens)
        yield port
    finally:
        process.terminate()
        process.wait()


def serving_floor(folder):
    options = ["--port", "{port}", "--log-level", "error", "--app-dir", Path(__file__).resolve().parents[1]]
    return _serving([sys.executable, "-m", "uvicorn", "--factory", "harness.peers:floor", *options], folder)


def serving_pygeoapi(environment, folder):
    """pygeoapi's hello-world process with its file store of jobs, under one gunicorn worker."""
    words = {"title": "b", "description": "b", "keywords": ["b"], "url": "http://127.0.0.1", "name": "b"}
    config = {
        "server": {
            "bind": {"host": "127.0.0.1", "port": 0},
            "url": "http://127.0.0.1",
            "mimetype": "application/json",
            "encoding": "utf-8",
            "languages": ["en-US"],
            "map": {"url": "", "attribution": ""},
            "manager": {"name": "TinyDB", "connection": f"{folder}/jobs.json", "output_dir": str(folder)},
        },
        "logging": {"level": "ERROR"},
        "metadata": dict.fromkeys(("identification", "license", "provider", "contact"), words),
        "resources": {"hello-world": {"type": "process", "processor": {"name": "HelloWorld"}}},
    }
    Path(folder, "config.yml").write_text(json.dumps(config))
    Path(folder, "openapi.yml").write_text("{}")
    command = [
        Path(environment, "bin/gunicorn"),
        "-b",
        "127.0.0.1:{port}",
        "--log-level",
        "error",
        "pygeoapi.flask_app:APP",
    ]
    return _serving(command, folder, PYGEOAPI_CONFIG="config.yml", PYGEOAPI_OPENAPI="openapi.yml")
