"""A client for a Clupea server. Runs and datasets are the plain dicts of the HTTP API."""

import json
import math
import os
import secrets
import time
from collections.abc import Iterator, Mapping, Sequence
from pathlib import Path
from typing import Any, Self
from urllib.parse import quote

import httpx

Json = dict[str, Any]
_LONG_POLL_SECONDS = 30
_WORTH_RETRYING = (429, 502, 503, 504)


class ClupeaError(Exception):
    """A refusal, or a server out of reach (`status` None). `errors` lists each `field` with a `message`."""

    def __init__(self, message: str, status: int | None = None, errors: Sequence[Json] = ()) -> None:
        super().__init__(message)
        self.status = status
        self.errors = list(errors)


class RunFailedError(ClupeaError):
    """The awaited run failed or was cancelled. `run` is the run."""

    def __init__(self, run: Json) -> None:
        reason = f": {run['error']['message']}" if run["error"] else "."
        super().__init__(f"Run {run['id']} {'failed' if run['error'] else 'was cancelled'}{reason}")
        self.run = run

    def __reduce__(self) -> tuple[Any, ...]:
        return type(self), (self.run,)


class Client:
    """`key` defaults to the variable CLUPEA_KEY. Wherever a run is asked for, its id serves too.

    A request that meets a broken connection or a busy server is sent up to `retries` more times. Each
    carries an idempotency key, so nothing is started or uploaded twice.
    """

    def __init__(
        self, url: str = "http://127.0.0.1:8000", key: str | None = None, *, retries: int = 5
    ) -> None:
        key = (key or os.environ.get("CLUPEA_KEY", "")).strip()
        if not (key.isascii() and key.isprintable()):
            raise ClupeaError("The key holds characters that no key has. Copy it again.")
        self._retries = retries
        self._http = httpx.Client(
            base_url=f"{url.rstrip('/')}/v1/",
            headers={"Authorization": f"Bearer {key}"} if key else {},
            timeout=httpx.Timeout(360, connect=10),
        )

    def models(self) -> list[Json]:
        return list(self._get("models")["items"])

    def example(self, model: str, name: str) -> Json:
        """A whole scenario, ready to edit."""
        return self._get(_path("models", model, "examples", name))

    def upload(self, file: Any, name: str | None = None, **options: Any) -> Json:
        """Store a file, given as a path, as bytes or as a data frame. `options` say how to read it."""
        if isinstance(file, str | os.PathLike):
            content, name = Path(file).read_bytes(), name or Path(file).name
        else:
            content = file if isinstance(file, bytes) else _encoded(file)
        return dict(self._send("POST", "datasets", content, {"name": name, **options}).json())

    def run(
        self,
        model: str,
        scenario: Mapping[str, Any] | None = None,
        *,
        example: str | None = None,
        label: str | None = None,
        tags: Sequence[str] = (),
        wait: bool = True,
    ) -> Json:
        """Run a scenario or, with `example`, that example changed by `scenario` as a merge patch."""
        path = _path("models", model, *(("examples", example) if example else ()), "runs")
        return self._start(path, scenario, label, tags, wait)

    def rerun(
        self,
        run: Json | str,
        patch: Mapping[str, Any] | None = None,
        *,
        label: str | None = None,
        tags: Sequence[str] = (),
        wait: bool = True,
    ) -> Json:
        return self._start(_run_path(run, "reruns"), patch, label, tags, wait)

    def study(
        self,
        kind: str,
        request: Mapping[str, Any],
        *,
        label: str | None = None,
        tags: Sequence[str] = (),
        wait: bool = True,
    ) -> Json:
        return self._start(_path("studies", kind), request, label, tags, wait)

    def workflow(
        self,
        request: Mapping[str, Any],
        *,
        label: str | None = None,
        tags: Sequence[str] = (),
        wait: bool = True,
    ) -> Json:
        """Run `{"steps": {name: step}}`."""
        return self._start("workflows", request, label, tags, wait)

    def step(self, workflow: Json | str, name: str) -> Json:
        """The run of one step of a workflow."""
        started = {row["step"]: row["run"] for row in self.table(workflow, "steps") if row["run"]}
        if name not in started:
            raise ClupeaError(f"No step {name!r} has a run. These have: {', '.join(started) or '(none)'}.")
        return self.fetch(started[name])

    def fetch(self, run: Json | str) -> Json:
        """The run as it stands now."""
        return self._get(_run_path(run))

    def wait(self, run: Json | str, timeout: float | None = None) -> Json:
        """The successful run. Raises RunFailedError, or TimeoutError while the run goes on."""
        deadline = time.monotonic() + (math.inf if timeout is None else timeout)
        while True:
            seconds = math.ceil(max(0, min(_LONG_POLL_SECONDS, deadline - time.monotonic())))
            state = dict(self._send("GET", _run_path(run), prefer=f"wait={seconds}").json())
            if state["status"] not in ("accepted", "running"):
                return _successful(state)
            if time.monotonic() >= deadline:
                raise TimeoutError(f"Run {state['id']} is still {state['status']}.")

    def runs(self, **filters: Any) -> Iterator[Json]:
        """Every run, newest first, that meets the filters `model`, `kind`, `status` and `tag`."""
        query: Json = {"limit": 200, **filters}
        while True:
            page = self._send("GET", "runs", query=query).json()
            yield from page["items"]
            if page["next"] is None:
                return
            query["cursor"] = page["next"]

    def table(self, run: Json | str, name: str) -> list[Json]:
        """Rows, which `pandas.DataFrame` takes as they are."""
        return list(self._send("GET", _run_path(run, "tables", name)).json())

    def download(self, run: Json | str, path: str) -> bytes:
        """A file of a run, such as "result.xlsx", "tables/years.csv" or "plots/curve.png"."""
        return self._send("GET", _run_path(run, *path.split("/"))).content

    def cancel(self, run: Json | str) -> Json:
        return dict(self._send("POST", _run_path(run, "cancel")).json())

    def delete(self, run: Json | str) -> None:
        self._send("DELETE", _run_path(run))

    def close(self) -> None:
        self._http.close()

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self.close()

    def _start(self, path: str, body: Any, label: str | None, tags: Sequence[str], wait: bool) -> Json:
        query = {"label": label, "tag": [tags] if isinstance(tags, str) else list(tags)}
        prefer = "wait=10" if wait else "respond-async"
        reply = self._send("POST", path, _encoded(body or {}), query, prefer)
        run: Json = reply.json()
        if not wait:
            return run
        return self.wait(run) if reply.status_code == 202 else _successful(run)

    def _get(self, path: str) -> Json:
        return dict(self._send("GET", path).json())

    def _send(
        self,
        method: str,
        path: str,
        content: bytes | None = None,
        query: Json | None = None,
        prefer: str = "",
    ) -> httpx.Response:
        headers = {"Prefer": prefer} if prefer else {}
        if method == "POST":
            headers["Idempotency-Key"] = secrets.token_hex(16)
        params = {name: value for name, value in (query or {}).items() if value is not None}
        for attempt in range(self._retries + 1):
            pause = min(0.25 * 2**attempt, 10)
            try:
                reply = self._http.request(method, path, content=content, params=params, headers=headers)
            except httpx.UnsupportedProtocol:
                raise ClupeaError("The server's address must start with http:// or https://.") from None
            except httpx.TransportError as error:
                failure = ClupeaError(
                    f"No answer from {self._http.base_url.copy_with(userinfo=b'')}: {error}"
                )
            else:
                # A deletion whose answer was lost has happened all the same.
                if reply.is_success or (method == "DELETE" and attempt and reply.status_code == 404):
                    return reply
                failure = _refusal(reply)
                if reply.status_code not in _WORTH_RETRYING:
                    break
                asked = reply.headers.get("Retry-After", "")
                pause = min(int(asked), 60) if asked.isdecimal() else pause
            if attempt < self._retries:
                time.sleep(pause)
        raise failure


def _path(*parts: str) -> str:
    return "/".join(quote(part, safe="") for part in parts)


def _run_path(run: Json | str, *parts: str) -> str:
    return _path("runs", run if isinstance(run, str) else run["id"], *parts)


def _encoded(document: Any) -> bytes:
    # Imported late, as it brings numpy.
    from clupea_models.core.documents import plain

    return json.dumps(plain(document)).encode()


def _successful(run: Json) -> Json:
    if run["status"] != "successful":
        raise RunFailedError(run)
    return run


def _refusal(reply: httpx.Response) -> ClupeaError:
    if not reply.headers.get("Content-Type", "").startswith("application/problem+json"):
        return ClupeaError(
            f"The server answered {reply.status_code} {reply.reason_phrase}.", reply.status_code
        )
    problem = reply.json()
    return ClupeaError(problem["detail"], reply.status_code, problem["errors"])
