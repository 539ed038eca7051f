"""Fetching a run while the server is busy, against the same when idle; how soon computing stops; and
how long a small study waits among later runs."""

import os
import socket
import statistics
import tempfile
import time
from collections import deque
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

from harness.load import drive, request

from support.processes import Site, ended, eventually, fetch, is_alive, post

ROUNDS = 3
LONG_STUDY = {
    "model": "shelf-herring",
    "example": "north-sea",
    "inputs": [{"name": "f", "paths": ["f_multiplier"], "distribution": "uniform", "low": 0.5, "high": 2}],
    "samples": 100_000,
}


def main():
    slots = os.cpu_count()
    big_file = "".join(
        ["age,size,site\n", *(f"{n % 12},{n / 7},{'x' * 30}\n" for n in range(10**6))]
    ).encode()
    with tempfile.TemporaryDirectory() as folder, Site(folder) as site, ThreadPoolExecutor(1) as pool:
        server = site.serve(slots=slots)
        http = server.http
        fetching = request("GET", f"/v1/runs/{post(http, {'sleep_seconds': 0.01})['id']}")
        times = {
            name: [] for name in ("idle", "every slot busy", "and 200 clients waiting", "during an upload")
        }

        def measure(name):
            times[name] += drive(server.port, fetching, seconds=3)[1]

        for _ in range(ROUNDS):
            measure("idle")
            study = http.post(
                "/v1/studies/monte-carlo", json=LONG_STUDY, headers={"Prefer": "respond-async"}
            ).json()
            eventually(lambda study=study: fetch(http, study)["progress"] > 0.002)
            measure("every slot busy")
            waiting = [socket.create_connection(("127.0.0.1", server.port)) for _ in range(200)]
            for client in waiting:
                client.sendall(request("GET", f"/v1/runs/{study['id']}", prefer="wait=60"))
            measure("and 200 clients waiting")
            http.post(f"/v1/runs/{study['id']}/cancel")
            for client in waiting:
                with client:
                    assert client.recv(12) == b"HTTP/1.1 200"
            upload = pool.submit(http.post, "/v1/datasets", content=big_file)
            while not upload.done():
                measure("during an upload")
            assert upload.result().status_code == 201
        idle = statistics.quantiles(times["idle"], n=100)[-1]
        for name, each in times.items():
            p99 = statistics.quantiles(each, n=100)[-1]
            print(
                f"{name:24} p99 {p99 * 1e3:5.1f} ms, {p99 / idle:.1f} times idle; slowest "
                f"{max(each) * 1e3:.0f} ms"
            )
        print(
            "From cancel to the child's end: at most "
            f"{max(cancel_seconds(http, folder) for _ in range(5)):.2f} s"
        )
        seconds = max(small_study_seconds(http, slots) for _ in range(5))
        print(f"A study of 10 members, among a stream of later runs: at most {seconds:.1f} s")


def small_study_seconds(http, slots):
    queued = deque(post(http, {"sleep_seconds": 0.2}, wait=False) for _ in range(slots + 3))
    began = time.perf_counter()
    sweep = {"model": "pond", "inputs": [{"name": "s", "paths": ["sleep_seconds"], "values": [0.05] * 10}]}
    study = http.post("/v1/studies/sweep", json=sweep, headers={"Prefer": "respond-async"}).json()
    while not fetch(http, study)["finished_at"]:
        queued.append(post(http, {"sleep_seconds": 0.2}, wait=False))
        ended(http, queued.popleft())
    seconds = time.perf_counter() - began
    ended(http, queued[-1])
    return seconds


def cancel_seconds(http, folder):
    pids = Path(folder, "pids")
    pids.write_text("")
    run = post(http, {"sleep_seconds": 100, "pid_file": str(pids)}, wait=False)
    pid = int(eventually(pids.read_text))
    began = time.perf_counter()
    http.post(f"/v1/runs/{run['id']}/cancel")
    eventually(lambda: not is_alive(pid))
    assert ended(http, run)["status"] == "cancelled"
    return time.perf_counter() - began


if __name__ == "__main__":
    main()
