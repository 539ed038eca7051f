"""A load generator light enough to share a small machine with the server that it measures."""

import asyncio
import json
import os
import re
import time
from pathlib import Path

YIELD = {"winf_g": 250, "k": 0.59, "t0": -0.22, "m": 0.15, "recruit_age": 3, "capture_age": 3}
YIELD_RUNS = "/v1/models/yield-per-recruit/runs"


def request(method, path, body=None, prefer=None):
    content = b"" if body is None else json.dumps(body).encode()
    lines = [f"{method} {path} HTTP/1.1", "Host: 127.0.0.1", "Content-Type: application/json"]
    lines += [f"Content-Length: {len(content)}", *([f"Prefer: {prefer}"] if prefer else [])]
    return "\r\n".join([*lines, "", ""]).encode() + content


async def _client(port, message, go_on, latencies):
    writer = None
    while go_on():
        began = time.perf_counter()
        if writer is None:
            reader, writer = await asyncio.open_connection("127.0.0.1", port)
        writer.write(message)
        head = (await reader.readuntil(b"\r\n\r\n")).lower()
        body = await reader.readexactly(int(re.search(rb"content-length: (\d+)", head)[1]))
        assert head[9:10] == b"2", head + body
        latencies.append(time.perf_counter() - began)
        if b"connection: close" in head:
            writer.close()
            writer = None
    if writer:
        writer.close()


def drive(port, message, clients=1, seconds=600, count=10**6):
    """Send a request again and again, until the time or the count is up. Gives the rate and each latency."""
    latencies, began = [], time.perf_counter()

    def go_on():
        return len(latencies) < count and time.perf_counter() - began < seconds

    async def together():
        await asyncio.gather(*(_client(port, message, go_on, latencies) for _ in range(clients)))

    asyncio.run(together())
    return len(latencies) / (time.perf_counter() - began), latencies


def memory_mb(pid, measure="VmRSS"):
    return int(re.search(rf"{measure}:\s*(\d+)", Path(f"/proc/{pid}/status").read_text())[1]) / 1024


def cpu_seconds(pid):
    user, system = Path(f"/proc/{pid}/stat").read_text().rpartition(")")[2].split()[11:13]
    return (int(user) + int(system)) / os.sysconf("SC_CLK_TCK")


def children_of(pid):
    parents = {}
    for stat in Path("/proc").glob("[0-9]*/stat"):
        try:
            parents[int(stat.parent.name)] = int(stat.read_text().rpartition(")")[2].split()[1])
        except OSError:
            continue
    return [child for child, parent in parents.items() if parent == pid]
