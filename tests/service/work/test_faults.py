"""Real processes that are killed, frozen and told to stop, on each database."""

import os
import signal
import sys
import time
from contextlib import suppress

import pytest

from support.processes import ended, eventually, fetch, is_alive, post
from support.storm import storm

pytestmark = pytest.mark.skipif(os.name != "posix", reason="needs signals")


def computing(http, folder, seconds, name="pids"):
    """A run that has reached a child, and the file of the children that have had it."""
    pids = folder / name
    run = post(http, {"sleep_seconds": seconds, "pid_file": str(pids)}, wait=False)
    eventually(lambda: starts(pids))
    return run, pids


def starts(pids):
    return [int(line) for line in pids.read_text().split()] if pids.exists() else []


def test_after_kill_9_a_restart_finishes_what_was_acknowledged(site):
    server = site.serve()
    stored = post(server.http, {})
    running, pids = computing(server.http, site.folder, 2)
    waiting = post(server.http, {"sleep_seconds": 0.01}, wait=False)
    server.end()
    eventually(lambda: not is_alive(starts(pids)[0]))
    http = site.serve().http
    assert fetch(http, stored) == stored
    assert [ended(http, run)["status"] for run in (running, waiting)] == ["successful"] * 2
    assert len(starts(pids)) == 2


def test_cancel_delete_and_crashes_end_one_child_and_nothing_else(site):
    http = site.serve(slots=2).http
    bystander, bystander_pids = computing(http, site.folder, 500, "bystander")
    for method, ending in [("POST", "/cancel"), ("DELETE", "")]:
        run, pids = computing(http, site.folder, 500, method)
        http.request(method, f"/v1/runs/{run['id']}{ending}")
        eventually(lambda pids=pids: not is_alive(starts(pids)[0]))
    assert post(http, {"fault": "crash"})["error"]["code"] == "crashed"
    run, pids = computing(http, site.folder, 0.01, "idle")
    ended(http, run)
    os.kill(starts(pids)[0], signal.SIGKILL)
    eventually(lambda: not is_alive(starts(pids)[0]))
    assert post(http, {"sleep_seconds": 0.01})["status"] == "successful"
    assert fetch(http, bystander)["status"] == "running"
    assert [is_alive(pid) for pid in starts(bystander_pids)] == [True]


def test_time_and_memory_limits(site):
    http = site.serve(run_timeout_seconds=1, run_memory_mb=1024).http
    run, pids = computing(http, site.folder, 500)
    assert ended(http, run)["error"]["code"] == "timeout"
    assert not is_alive(starts(pids)[0])
    if sys.platform == "linux":
        assert post(http, {"fault": "memory"})["error"]["code"] == "out_of_memory"
    sweep = {"model": "pond", "inputs": [{"name": "s", "paths": ["sleep_seconds"], "values": [0.2] * 50}]}
    assert ended(http, http.post("/v1/studies/sweep", json=sweep).json())["error"]["code"] == "timeout"


def test_a_frozen_worker_is_replaced_and_overwrites_nothing_when_it_wakes(site):
    http = site.serve(slots=0).http
    frozen = site.worker()
    run, pids = computing(http, site.folder, 2)
    site.freeze(frozen)
    relief = site.worker()
    first = ended(http, run)
    assert (first["status"], len(starts(pids))) == ("successful", 2)
    relief.end()
    frozen.popen.send_signal(signal.SIGCONT)
    # With its one slot, it can do this only after it has tried to store the first.
    assert post(http, {"sleep_seconds": 0.01})["status"] == "successful"
    assert fetch(http, run) == first
    assert len(http.get(first["tables"][0]["href"]).json()) == 3


def test_a_run_that_keeps_killing_its_worker_ends_as_failed(site):
    http = site.serve(slots=0).http
    run = post(http, {"fault": "kill_worker"}, wait=False)
    for _ in range(4):
        assert site.launch("worker", "--slots", 1, worker_lease_seconds=1).popen.wait(120) == -signal.SIGKILL
    site.worker()
    assert ended(http, run)["error"]["code"] == "worker_lost"
    assert post(http, {"sleep_seconds": 0.01})["status"] == "successful"


def test_a_run_that_kills_its_worker_does_not_fail_the_run_beside_it(sqlite_site):
    http = sqlite_site.serve(slots=0).http
    killer = post(http, {"fault": "kill_worker", "sleep_seconds": 0.5}, wait=False)
    harmless = post(http, {"sleep_seconds": 4}, wait=False)

    def both_ended():
        return all(fetch(http, run)["finished_at"] for run in (killer, harmless))

    while not both_ended():
        worker = sqlite_site.launch("worker", "--slots", 2, worker_lease_seconds=1).popen
        eventually(lambda worker=worker: worker.poll() is not None or both_ended())
    assert fetch(http, killer)["error"]["code"] == "worker_lost"
    assert fetch(http, harmless)["status"] == "successful"


def test_sigterm_drains_a_short_run_and_hands_over_a_long_one(site):
    # The lease outlasts the test, so only a hand-over can move the long run.
    settings = {"worker_lease_seconds": 1000, "shutdown_grace_seconds": 3}
    server = site.serve(slots=2, **settings)
    _, long_pids = computing(server.http, site.folder, 500, "long")
    short, short_pids = computing(server.http, site.folder, 1, "short")
    assert server.end(signal.SIGTERM) == 0
    http = site.serve(**settings).http
    assert (fetch(http, short)["status"], len(starts(short_pids))) == ("successful", 1)
    eventually(lambda: len(starts(long_pids)) == 2)
    assert not is_alive(starts(long_pids)[0])


def test_sigterm_to_every_process_as_from_systemd_fails_no_run(sqlite_site):
    server = sqlite_site.serve(shutdown_grace_seconds=1)
    run, pids = computing(server.http, sqlite_site.folder, 500)
    os.kill(starts(pids)[0], signal.SIGTERM)
    assert server.end(signal.SIGTERM) == 0
    assert not is_alive(starts(pids)[0])
    assert fetch(sqlite_site.serve(slots=0).http, run)["status"] == "running"


def test_time_asleep_does_not_count_against_a_run(sqlite_site):
    server = sqlite_site.serve(run_timeout_seconds=3)
    run, pids = computing(server.http, sqlite_site.folder, 1)
    os.kill(starts(pids)[0], signal.SIGSTOP)
    sqlite_site.freeze(server)
    time.sleep(3.5)
    server.popen.send_signal(signal.SIGCONT)
    time.sleep(0.3)
    with suppress(ProcessLookupError):
        os.kill(starts(pids)[0], signal.SIGCONT)
    assert ended(server.http, run)["error"] is None


def test_servers_that_start_together_migrate_once_and_workers_share_the_work(site):
    servers = [site.launch("serve", "--port", 0, "--slots", 0) for _ in range(2)]
    workers = [site.launch("worker", "--slots", slots) for slots in (1, 2)]
    one, other = (server.connect().http for server in servers)
    for worker in workers:
        worker.said("worker started")
    assert sum(process.log.read_text().count("database migrated") for process in servers + workers) == 1
    # Three slots in all, though the queue offers each worker two jobs.
    runs = [computing(http, site.folder, 500, str(n))[0] for n, http in enumerate([one, other, one])]
    started = [sum(each["message"] == "run started" for each in worker.events()) for worker in workers]
    assert started == [1, 2]
    other.post(f"/v1/runs/{runs[0]['id']}/cancel")
    assert ended(other, post(one, {"sleep_seconds": 0.01}, wait=False))["status"] == "successful"


def test_no_acknowledged_run_is_lost_stuck_or_stored_twice_in_a_storm_of_kills(site):
    tally = storm(site, runs=40, kills=3, seed=1)
    assert tally == {"acknowledged": 40, "right": 40, "stored": 40, "kills": 3}
