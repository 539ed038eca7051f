"""Stored yield-per-recruit runs a second from 8 clients, against the floor, another checkout and pygeoapi."""

import argparse
import operator
import os
import random
import statistics
import tempfile
from contextlib import ExitStack
from pathlib import Path

from harness.load import YIELD, YIELD_RUNS, cpu_seconds, drive, request
from harness.peers import serving_floor, serving_pygeoapi

from support.processes import Site

CLIENTS = 8
BENCHMARKS = Path(__file__).resolve().parent


def serving_clupea(stack, checkout, module="clupea"):
    site = stack.enter_context(Site(stack.enter_context(tempfile.TemporaryDirectory()), module=module))
    folders = [checkout.resolve() / name for name in ("models", "service", "migrations", "clients/python")]
    site.variables["PYTHONPATH"] = os.pathsep.join(map(str, [*folders, BENCHMARKS]))
    return site.serve(slots=2)


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--against", metavar="CHECKOUT", type=Path, help="another version's source")
    parser.add_argument("--h11", action="store_true", help="also with uvicorn's other parser")
    parser.add_argument("--pygeoapi", metavar="VENV", help="an environment with pygeoapi and gunicorn")
    parser.add_argument("--rounds", type=int, default=100)
    parser.add_argument("--seconds", type=float, default=0.3)
    options = parser.parse_args()
    with tempfile.TemporaryDirectory() as folder, ExitStack() as stack:
        floor = stack.enter_context(serving_floor(folder))
        servers = {"clupea": serving_clupea(stack, BENCHMARKS.parent)}
        if options.against:
            servers["the other checkout"] = serving_clupea(stack, options.against)
        if options.h11:
            servers["clupea with h11"] = serving_clupea(stack, BENCHMARKS.parent, "harness.with_h11")
        targets = {
            "floor, insert on the event loop": (floor, request("POST", "/loop", YIELD)),
            "floor, insert in a thread": (floor, request("POST", "/thread", YIELD)),
            **{name: (server.port, request("POST", YIELD_RUNS, YIELD)) for name, server in servers.items()},
        }
        for port, message in targets.values():
            drive(port, message, CLIENTS, seconds=2)
        if options.pygeoapi:
            hello = request("POST", "/processes/hello-world/execution", {"inputs": {"name": "herring"}})
            targets["pygeoapi"] = (stack.enter_context(serving_pygeoapi(options.pygeoapi, folder)), hello)
        rates, costs = {name: [] for name in targets}, {name: [] for name in servers}
        for _ in range(options.rounds):
            for name, (port, message) in random.sample(list(targets.items()), len(targets)):
                before = cpu_seconds(servers[name].pid) if name in servers else 0
                rate, latencies = drive(port, message, CLIENTS, options.seconds)
                rates[name].append(rate)
                if name in servers:
                    costs[name].append((cpu_seconds(servers[name].pid) - before) / len(latencies))
    report(rates, costs)


def ratio(these, those):
    """Within a round, since the machine's speed drifts from one to the next."""
    return statistics.median(map(operator.truediv, these, those))


def report(rates, costs):
    first, second = (each for name, each in rates.items() if name.startswith("floor"))
    for name, each in rates.items():
        print(
            f"{name:32} {statistics.median(each):6.0f}/s ({min(each):.0f} to {max(each):.0f})  "
            f"{ratio(each, first):.2f} of the first floor, {ratio(each, second):.2f} of the second, "
            f"{ratio(each, rates['clupea']):.2f} of clupea"
        )
    for name, each in costs.items():
        print(
            f"{name:32} {1000 * statistics.median(each):.2f} ms of processor a run, "
            f"{ratio(each, costs['clupea']):.2f} of clupea's"
        )


if __name__ == "__main__":
    main()
