"""Workflows across workers that are killed, and beside other people's runs."""

import math
import os
import random
from collections import Counter

import pytest

from support.processes import ended, eventually, fetch, post
from support.workflows import Workflows, pond, ponds_in_a_row

pytestmark = pytest.mark.skipif(os.name != "posix", reason="needs signals")


def steps_stored(http, run):
    runs = http.get("/v1/runs?kind=single&limit=1000").json()["items"]
    return [each for each in runs if each["workflow"] == run["id"]]


def test_after_kill_9_no_step_is_lost_or_stored_twice(site):
    server = site.serve(slots=0)
    steps = ponds_in_a_row(12, sleep_seconds=0.1, z=0.1)
    steps |= {
        f"{kind}{n}": pond(f"s{n}", sleep_seconds=pace)
        for n in range(12)
        for kind, pace in (("q", 0), ("w", 0.05))
    }
    run = Workflows(server.http).start(steps)
    server.end()
    http = site.serve(slots=0).http
    workers, chance = [site.worker(), site.worker()], random.Random(1)
    for progress in (0.1, 0.35, 0.6):
        eventually(lambda progress=progress: fetch(http, run)["progress"] > progress)
        workers.pop(chance.randrange(2)).end()
        workers.append(site.worker())
    assert ended(http, run)["status"] == "successful"
    assert Counter(each["label"] for each in steps_stored(http, run)) == Counter(list(steps))
    assert Workflows(http).step(run, "q11")["summary"]["start"] == pytest.approx(1000 * math.exp(-1.2))


def test_steps_run_side_by_side(sqlite_site):
    http = sqlite_site.serve(slots=2).http
    run = Workflows(http).start({"a": pond(sleep_seconds=500), "b": pond(sleep_seconds=500)})
    eventually(lambda: [each["status"] for each in steps_stored(http, run)] == ["running"] * 2)


def test_a_batch_counts_as_one_run_and_lets_others_pass(sqlite_site):
    http = sqlite_site.serve(max_queue_length=2).http
    batch = {f"s{n}": pond(sleep_seconds=0.2) for n in range(300)}
    run = Workflows(http).start(batch)
    eventually(lambda: fetch(http, run)["progress"])
    assert post(http, {"sleep_seconds": 0.01})["status"] == "successful"
    assert fetch(http, run)["status"] == "running"
    assert sum(each["status"] == "accepted" for each in steps_stored(http, run)) <= 2
    second = Workflows(http).start(batch)
    eventually(lambda: fetch(http, second)["status"] == "running")
    assert http.post("/v1/workflows", json={"steps": batch}).status_code == 429
