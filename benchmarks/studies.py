"""Studies through the queue against a bare loop, over slots, and over their size."""

import statistics
import tempfile
import time
from contextlib import ExitStack

import numpy as np
from harness.load import YIELD, children_of, memory_mb

import clupea_models
from clupea_models.catalog import CATALOG
from clupea_models.core.documents import with_value
from support.processes import Site, ended, eventually, fetch, post

ROUNDS = 3
VALUES = np.linspace(0.4, 1.9, 5000).tolist()
PATH = ("species", "cod", "f_multiplier")


def sweep(values):
    inputs = [{"name": "cod_f", "paths": [".".join(PATH)], "values": values}]
    return "sweep", {"model": "multispecies", "example": "baltic-average", "inputs": inputs}


def monte_carlo(samples):
    inputs = [{"name": "m", "paths": ["m"], "distribution": "uniform", "low": 0.1, "high": 0.25}]
    return "monte-carlo", {
        "model": "yield-per-recruit",
        "scenario": YIELD,
        "inputs": inputs,
        "samples": samples,
        "seed": 1,
    }


def start(server, kind, request):
    return server.http.post(f"/v1/studies/{kind}", json=request, headers={"Prefer": "respond-async"}).json()


def study(server, kind, request):
    run = ended(server.http, start(server, kind, request))
    assert run["status"] == "successful", run
    return run


def bare_loop(values):
    base = dict(
        next(each for each in CATALOG["multispecies"].examples if each.name == "baltic-average").scenario
    )
    return [
        clupea_models.run("multispecies", with_value(base, PATH, f)).summary["total_catch_t"] for f in values
    ]


def alternating(**jobs):
    times, answers = {name: [] for name in jobs}, {}
    for _ in range(ROUNDS):
        for name, job in jobs.items():
            began = time.perf_counter()
            answers[name] = job()
            times[name].append(time.perf_counter() - began)
    return [statistics.median(each) for each in times.values()], answers


def column(server, run, name):
    return [row[name] for row in server.http.get(f"/v1/runs/{run['id']}/tables/members").json()]


def main():
    with ExitStack() as stack:

        def serve(slots, module="clupea"):
            folder = stack.enter_context(tempfile.TemporaryDirectory())
            return stack.enter_context(Site(folder, module=module)).serve(slots=slots)

        one, two = serve(1, "support.toy_cli"), serve(2)
        bare_loop(VALUES[:1])
        for server in (one, two):
            study(server, *sweep(VALUES[:1500]))
        (bare, single, double), answers = alternating(
            bare=lambda: bare_loop(VALUES),
            one=lambda: study(one, *sweep(VALUES)),
            two=lambda: study(two, *sweep(VALUES)),
        )
        assert (
            answers["bare"]
            == column(one, answers["one"], "total_catch_t")
            == column(two, answers["two"], "total_catch_t")
        )
        print(
            f"5,000 multispecies members: bare loop {bare:.1f} s, one slot {single:.1f} s, two {double:.1f} s"
        )
        print(
            f"  one slot takes {single / bare:.2f} times the loop; two are {single / double:.2f} "
            "times as fast as one"
        )

        (small, large), answers = alternating(
            small=lambda: study(one, *monte_carlo(10_000)), large=lambda: study(one, *monte_carlo(100_000))
        )
        assert len(column(one, answers["large"], "f01")) == 100_000
        peak = max(memory_mb(pid, "VmHWM") for pid in (one.pid, *children_of(one.pid)))
        print(
            f"yield-per-recruit: 10,000 members {small:.1f} s, 100,000 {large:.1f} s, ratio "
            f"{large / small:.1f}"
        )
        print(f"  the largest process peaked at {peak:.0f} MB")

        running = start(one, *monte_carlo(200_000))
        eventually(lambda: fetch(one.http, running)["progress"] > 0.02)
        waits = []
        for _ in range(8):
            began = time.perf_counter()
            post(one.http, {"sleep_seconds": 0.001})
            waits.append(time.perf_counter() - began)
            time.sleep(0.1)
        assert fetch(one.http, running)["status"] == "running"
        print(f"A queued run posted during a study on one slot ended within {max(waits):.2f} s")


if __name__ == "__main__":
    main()
