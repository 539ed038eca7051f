"""Posts runs while servers and workers are killed, then checks every one."""

import math
import random
import time
from concurrent.futures import ThreadPoolExecutor

import httpx

from support.processes import ended


def storm(site, runs, kills, seed):
    chance = random.Random(seed)
    processes = {"server": site.serve(slots=1), "worker": site.worker()}
    killed = 0

    def acknowledged(number):
        # Spread over the kills, so that they meet runs in every state.
        while killed < number * kills // runs:
            time.sleep(0.05)
        scenario = {"fish": number + 1, "sleep_seconds": 0.03 if number % 4 else 0}
        headers = {"Idempotency-Key": str(number), "Prefer": "respond-async"}
        deadline = time.monotonic() + 120
        while time.monotonic() < deadline:
            try:
                reply = client.post(
                    f"{processes['server'].url}/v1/models/pond/runs", json=scenario, headers=headers
                )
                return reply.raise_for_status().json()
            except httpx.TransportError:
                time.sleep(0.1)
        raise TimeoutError

    with httpx.Client(trust_env=False, timeout=60) as client, ThreadPoolExecutor(4) as pool:
        posting = pool.map(acknowledged, range(runs))
        try:
            while killed < kills:
                time.sleep(chance.uniform(0.02, 1.5))
                victim = ("server", "worker")[killed % 2]
                processes[victim].end()
                processes[victim] = site.serve(slots=1) if victim == "server" else site.worker()
                killed += 1
        finally:
            killed = kills
        posted = list(posting)

    http = processes["server"].http
    right = 0
    for number, run in enumerate(posted):
        state = ended(http, run)
        if state["status"] == "successful":
            fish = [row["fish"] for row in http.get(state["tables"][0]["href"]).json()]
            right += len(fish) == 3 and math.isclose(fish[-1], (number + 1) * math.exp(-1.5))
    stored, query = 0, {"limit": 1000}
    while True:
        page = http.get("/v1/runs", params=query).json()
        stored += len(page["items"])
        if page["next"] is None:
            return {
                "acknowledged": len({run["id"] for run in posted}),
                "right": right,
                "stored": stored,
                "kills": killed,
            }
        query["cursor"] = page["next"]
