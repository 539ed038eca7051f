"""Posting, fetching and listing with 100,000 stored runs against 1,000, and memory on the way there."""

import argparse
import statistics
import tempfile
from contextlib import ExitStack
from pathlib import Path

from harness.load import YIELD, YIELD_RUNS, drive, memory_mb, request

from support.databases import empty_database
from support.processes import Site

ROUNDS = 7


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--runs", type=int, default=100_000)
    parser.add_argument("--backend", choices=["sqlite", "postgresql"], default="sqlite")
    options = parser.parse_args()
    posting = request("POST", f"{YIELD_RUNS}?tag=common&label=Sill+i+%C3%96stersj%C3%B6n", YIELD)
    with ExitStack() as stack:
        servers, oldest = [], []
        for runs in (options.runs, 1000):
            folder = Path(stack.enter_context(tempfile.TemporaryDirectory()))
            url = stack.enter_context(empty_database(options.backend, folder))
            servers.append(server := stack.enter_context(Site(folder, url, "clupea")).serve())
            drive(server.port, request("POST", f"{YIELD_RUNS}?tag=rare", YIELD), count=50)
            oldest.append(server.http.get("/v1/runs?limit=1").json()["items"][0]["id"])
            memory = []
            for _ in range(10):
                drive(server.port, posting, 8, count=runs // 10)
                memory.append(f"{memory_mb(server.pid):.0f}")
            print(f"Server memory after each {runs // 10} runs, MB: {' '.join(memory)}")
        listings = (
            "",
            "?tag=common",
            "?tag=rare",
            "?status=failed",
            "?q=%C3%B6stersj",
            "?q=nowhere",
            "?q=nowhere&status=successful",
            "?created_to=2020-01-01",
            "?model=yield-per-recruit&status=successful",
        )
        actions = {
            "fetch": [request("GET", f"/v1/runs/{run_id}") for run_id in oldest],
            **{f"list {query}": [request("GET", f"/v1/runs{query}")] * 2 for query in listings},
            "post": [posting] * 2,
        }
        for name, messages in actions.items():
            times = [[], []]
            for _ in range(ROUNDS):
                for server, message, own in zip(servers, messages, times, strict=True):
                    own += drive(server.port, message, count=40)[1]
            full, small = map(statistics.median, times)
            print(f"{name:48} {small * 1e3:6.2f} ms -> {full * 1e3:6.2f} ms  ratio {full / small:.2f}")


if __name__ == "__main__":
    main()
