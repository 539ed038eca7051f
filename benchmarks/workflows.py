"""Ten quick steps in a row as one workflow, against posting them one by one; and a rerun that reuses all."""

import argparse
import statistics
import tempfile
import time

from harness.load import YIELD, YIELD_RUNS

from support.processes import Site

STEPS = 10


def after(**source):
    """Each step takes its F from the one before."""
    return {**YIELD, "f": {**source, "summary": "f01"}}


def one_by_one(http):
    run = http.post(YIELD_RUNS, json=YIELD).json()
    for _ in range(1, STEPS):
        run = http.post(YIELD_RUNS, json=after(run=run["id"])).json()
    return run


def as_workflow(http):
    scenarios = [YIELD, *(after(step=str(place)) for place in range(STEPS - 1))]
    steps = {
        str(place): {"model": "yield-per-recruit", "scenario": each} for place, each in enumerate(scenarios)
    }
    return http.post("/v1/workflows", json={"steps": steps}).json()


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--rounds", type=int, default=40)
    parser.add_argument("--database-url", help="an empty database; SQLite by default")
    options = parser.parse_args()
    with tempfile.TemporaryDirectory() as folder, Site(folder, options.database_url, "clupea") as site:
        http = site.serve().http
        first = as_workflow(http)
        last = http.get(f"/v1/runs/{first['id']}/tables/steps").json()[-1]["run"]
        assert http.get(f"/v1/runs/{last}").json()["summary"] == one_by_one(http)["summary"]

        def reused(http):
            run = http.post(f"/v1/runs/{first['id']}/reruns").json()
            assert run["summary"]["reused_steps"] == STEPS
            return run

        seconds = {way: [] for way in (one_by_one, as_workflow, reused)}
        for _ in range(options.rounds):
            for way, times in seconds.items():
                began = time.perf_counter()
                assert way(http)["status"] == "successful"
                times.append(time.perf_counter() - began)
    for way, times in seconds.items():
        ratio = statistics.median(own / base for own, base in zip(times, seconds[one_by_one], strict=True))
        print(f"{way.__name__:12} {1000 * statistics.median(times):5.0f} ms, {ratio:.2f} of one by one")


if __name__ == "__main__":
    main()
