"""The calls of the HTTP API, with waiting and safe retries."""

import math
import os
import secrets
import time
from collections.abc import Iterator, Mapping, Sequence
from pathlib import Path
from typing import Any, Self
from urllib.parse import quote

import httpx

from clupea_client.encoding import encoded
from clupea_client.errors import ClupeaError, Json, RunFailedError, StillRunningError
from clupea_client.records import Dataset, Run

_LONG_POLL_SECONDS = 30
_OPEN = ("accepted", "running")
_RETRIES = 5
_RESTART_SECONDS = 300
_OUT_OF_SERVICE = (None, 502, 503, 504)


class Client:
    """`key` defaults to the variable CLUPEA_KEY. Wherever a run is asked for, its id serves too.

    A request that meets a broken connection or a busy server is sent up to `retries` more times. By default
    that is five, and a server that has been reached before is given five minutes to come back. Each request
    carries an idempotency key, so nothing is started or uploaded twice.
    """

    def __init__(
        self, url: str = "http://127.0.0.1:8000", key: str | None = None, *, retries: int | None = None
    ) -> None:
        key = (key or os.environ.get("CLUPEA_KEY", "")).strip()
        if not (key.isascii() and key.isprintable()):
            raise ClupeaError("The key holds characters that no key has. Copy it again.")
        self._retries = _RETRIES if retries is None else retries
        self._restart_seconds = _RESTART_SECONDS if retries is None else 0
        self._has_reached = False
        self._http = httpx.Client(
            base_url=f"{url.rstrip('/')}/v1/",
            headers={"Authorization": f"Bearer {key}"} if key else {},
            timeout=httpx.Timeout(360, connect=10),
        )

    def models(self) -> list[Json]:
        return list(self._get("models")["items"])

    def example(self, model: str, name: str) -> Json:
        """A whole scenario or, for the model "workflow", a whole workflow, ready to edit."""
        owner = ("workflows",) if model == "workflow" else ("models", model)
        return self._get(_path(*owner, "examples", name))

    def upload(self, file: Any, name: str | None = None, **options: Any) -> Dataset:
        """Store a file, given as a path, as bytes or as a data frame. `options` say how to read it."""
        if isinstance(file, str | os.PathLike):
            content, name = Path(file).read_bytes(), name or Path(file).name
        else:
            content = file if isinstance(file, bytes) else encoded(file)
        return Dataset(self._send("POST", "datasets", content, {"name": name, **options}).json())

    def datasets(self) -> Iterator[Dataset]:
        """Every upload, newest first."""
        return map(Dataset, self._listed("datasets", {}))

    def rows(self, dataset: Json | str) -> list[Json]:
        """An upload as it was read."""
        return list(self._send("GET", _path("datasets", _id(dataset), "rows")).json())

    def run(
        self,
        model: str,
        scenario: Mapping[str, Any] | None = None,
        *,
        example: str | None = None,
        label: str | None = None,
        tags: Sequence[str] = (),
        wait: bool = True,
    ) -> Run:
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
    ) -> Run:
        return self._start(_run_path(run, "reruns"), patch, label, tags, wait)

    def study(
        self,
        kind: str,
        request: Mapping[str, Any],
        *,
        label: str | None = None,
        tags: Sequence[str] = (),
        wait: bool = True,
    ) -> Run:
        return self._start(_path("studies", kind), request, label, tags, wait)

    def workflow(
        self,
        request: Mapping[str, Any],
        *,
        label: str | None = None,
        tags: Sequence[str] = (),
        wait: bool = True,
    ) -> Run:
        """Run `{"steps": {name: step}}`."""
        return self._start("workflows", request, label, tags, wait)

    def step(self, workflow: Json | str, name: str) -> Run:
        """The run of one step of a workflow."""
        started = {row["step"]: row["run"] for row in self.table(workflow, "steps") if row["run"]}
        if name not in started:
            raise ClupeaError(f"No step {name!r} has a run. These have: {', '.join(started) or '(none)'}.")
        return self.fetch(started[name])

    def fetch(self, run: Json | str) -> Run:
        """The run as it stands now."""
        return self._run(self._get(_run_path(run)))

    def wait(self, run: Json | str, timeout: float | None = None) -> Run:
        """The successful run. Raises RunFailedError, or TimeoutError while the run goes on.

        Every error carries the run as its `run`.
        """
        deadline = time.monotonic() + (math.inf if timeout is None else timeout)
        state = {"id": run} if isinstance(run, str) else run
        while True:
            try:
                state = dict(self._send("GET", _run_path(run), wait_until=deadline).json())
            except TimeoutError:
                break
            except ClupeaError as error:
                error.run = state
                if error.status in _OUT_OF_SERVICE:
                    error.args = (f"{error} To go on waiting, call wait({state['id']!r}).",)
                raise
            except KeyboardInterrupt as interrupt:
                interrupt.add_note(f"Run {state['id']} goes on at the server.")
                raise
            if state["status"] not in _OPEN:
                return _successful(self._run(state))
            if time.monotonic() >= deadline:
                break
        late = StillRunningError(f"Run {state['id']} is still {state.get('status', 'out of reach')}.")
        late.run = state
        raise late

    def runs(self, **filters: Any) -> Iterator[Run]:
        """Every run, newest first, that meets the API's filters, such as `model`, `tag` and `q`."""
        return map(self._run, self._listed("runs", filters))

    def table(self, run: Json | str, name: str) -> list[Json]:
        """Rows, which `pandas.DataFrame` takes as they are."""
        return list(self._send("GET", _run_path(run, "tables", name)).json())

    def download(self, run: Json | str, path: str, beside: Sequence[Json | str] = (), **size: Any) -> bytes:
        """A file of a run, such as "result.xlsx", "tables/years.csv" or "plots/curve.png".

        A plot or workbook also shows the runs `beside` it. A plot takes `width_cm`, `height_cm` and `dpi`.
        """
        query = {"with": list(map(_id, beside)), **size}
        return self._send("GET", _run_path(run, *path.split("/")), query=query).content

    def compare(self, run: Json | str, other: Json | str) -> Json:
        """The `inputs` that differ, and the `summary` of both side by side."""
        return self._get(_run_path(run, "comparison", _id(other)))

    def rename(self, run: Json | str, **names: Any) -> Run:
        """Set its `label`, its `tags`, or both."""
        return self._run(self._send("PATCH", _run_path(run), encoded(names)).json())

    def cancel(self, run: Json | str) -> Run:
        return self._run(self._send("POST", _run_path(run, "cancel")).json())

    def delete(self, run: Json | str) -> None:
        """Remove a run or, given a Dataset, an upload."""
        self._send("DELETE", _path("datasets", run["id"]) if isinstance(run, Dataset) else _run_path(run))

    def close(self) -> None:
        self._http.close()

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self.close()

    def _start(self, path: str, body: Any, label: str | None, tags: Sequence[str], wait: bool) -> Run:
        query = {"label": label, "tag": [tags] if isinstance(tags, str) else list(tags)}
        # Answered at once, so that the id is known whatever befalls the server during the run.
        run = self._run(self._send("POST", path, encoded(body or {}), query).json())
        if not wait:
            return run
        return self.wait(run) if run["status"] in _OPEN else _successful(run)

    def _run(self, reply: Json) -> Run:
        run = Run(reply)
        run._download = self.download
        return run

    def _listed(self, path: str, filters: Json) -> Iterator[Json]:
        query: Json = {"limit": 200, **filters}
        while True:
            page = self._send("GET", path, query=query).json()
            yield from page["items"]
            if page["next"] is None:
                return
            query["cursor"] = page["next"]

    def _get(self, path: str) -> Json:
        return dict(self._send("GET", path).json())

    def _send(
        self,
        method: str,
        path: str,
        content: bytes | None = None,
        query: Json | None = None,
        wait_until: float | None = None,
    ) -> httpx.Response:
        """`wait_until` is when to stop waiting for a run, and so for a server that is out of service."""
        headers = {}
        if method == "POST":
            headers = {"Idempotency-Key": secrets.token_hex(16), "Prefer": "respond-async"}
        params = {name: value for name, value in (query or {}).items() if value is not None}
        failures, patient_until = 0, math.inf
        while True:
            if wait_until is not None:
                seconds = max(0, min(_LONG_POLL_SECONDS, wait_until - time.monotonic()))
                headers["Prefer"] = f"wait={math.ceil(seconds)}"
            pause = 0.25 * 2 ** min(failures, 4)
            try:
                reply = self._request(method, path, content=content, params=params, headers=headers)
            except httpx.TransportError as error:
                address = self._http.base_url.copy_with(userinfo=b"")
                failure = ClupeaError(f"No answer from {address}: {str(error).rstrip('.')}.")
            else:
                # A deletion whose answer was lost has happened all the same.
                if reply.is_success or (method == "DELETE" and failures and reply.status_code == 404):
                    return reply
                failure = _refusal(reply)
                asked = reply.headers.get("Retry-After", "")
                pause = min(int(asked), 60) if asked.isdecimal() else pause
            failures, moment = failures + 1, time.monotonic()
            patient_until = min(patient_until, moment + self._restart_seconds)
            may_come_back = self._has_reached and failure.status in _OUT_OF_SERVICE and moment < patient_until
            may_retry = failures <= self._retries and failure.status in (429, *_OUT_OF_SERVICE)
            if not (may_come_back or may_retry):
                raise failure
            if may_come_back and wait_until is not None:
                if moment >= wait_until:
                    raise TimeoutError
                pause = min(pause, wait_until - moment)
            time.sleep(pause)

    def _request(self, method: str, path: str, **options: Any) -> httpx.Response:
        try:
            reply = self._http.request(method, path, **options)
        except httpx.UnsupportedProtocol:
            raise ClupeaError("The server's address must start with http:// or https://.") from None
        except (httpx.ReadError, httpx.WriteError, httpx.RemoteProtocolError):
            # It took the connection, and may have stored the request.
            self._has_reached = True
            raise
        self._has_reached = True
        return reply


def _path(*parts: str) -> str:
    return "/".join(quote(part, safe="") for part in parts)


def _id(record: Json | str) -> str:
    return record if isinstance(record, str) else str(record["id"])


def _run_path(run: Json | str, *parts: str) -> str:
    return _path("runs", _id(run), *parts)


def _successful(run: Run) -> Run:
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
