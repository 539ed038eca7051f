"""The Prometheus metrics of this process."""

from collections.abc import Mapping
from functools import cache
from typing import Any

from prometheus_client import Counter, Gauge, Histogram

REQUESTS = Counter("clupea_requests", "Requests answered.", ["method", "route", "status"])
REQUEST_SECONDS = Histogram("clupea_request_seconds", "Time to answer a request.", ["method", "route"])
RUN_SECONDS = Histogram(
    "clupea_run_seconds",
    "Time from start to end of the runs that this process finished.",
    ["model", "kind", "status"],
    buckets=(0.001, 0.01, 0.1, 1, 10, 60, 600, 3600),
)
QUEUE_DEPTH = Gauge("clupea_queue_depth", "Unfinished runs in the database.", ["status"])
WORKER_SLOTS = Gauge("clupea_worker_slots", "Slots of all living workers.")


# Looking a series up by its labels costs more than adding to it.
_requests = cache(REQUESTS.labels)
_request_seconds = cache(REQUEST_SECONDS.labels)
_run_seconds = cache(RUN_SECONDS.labels)


def count_request(method: str, route: str, status: int, seconds: float) -> None:
    _requests(method, route, status).inc()
    _request_seconds(method, route).observe(seconds)


def count_ending(run: Mapping[str, Any]) -> None:
    seconds = (run["finished_at"] - (run["started_at"] or run["finished_at"])).total_seconds()
    _run_seconds(run["model"], run["kind"], run["status"]).observe(max(seconds, 0))
