"""Stored yield-per-recruit runs a second from 8 clients, against the floor and pygeoapi."""

import argparse
import operator
import statistics
import tempfile
from contextlib import ExitStack

from harness.load import YIELD, YIELD_RUNS, drive, request
from harness.peers import serving_floor, serving_pygeoapi

from support.processes import Site

CLIENTS = 8


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--pygeoapi", metavar="VENV", help="an environment with pygeoapi and gunicorn")
    parser.add_argument("--rounds", type=int, default=30)
    parser.add_argument("--seconds", type=float, default=1)
    options = parser.parse_args()
    with tempfile.TemporaryDirectory() as folder, ExitStack() as stack:
        floor = stack.enter_context(serving_floor(folder))
        server = stack.enter_context(Site(folder, module="clupea")).serve(slots=2)
        targets = {
            "floor, insert on the event loop": (floor, request("POST", "/loop", YIELD)),
            "floor, insert in a thread": (floor, request("POST", "/thread", YIELD)),
            "clupea": (server.port, request("POST", YIELD_RUNS, YIELD)),
        }
        for port, message in targets.values():
            drive(port, message, CLIENTS, seconds=2)
        if options.pygeoapi:
            hello = request("POST", "/processes/hello-world/execution", {"inputs": {"name": "herring"}})
            targets["pygeoapi"] = (stack.enter_context(serving_pygeoapi(options.pygeoapi, folder)), hello)
        rates = {name: [] for name in targets}
        for _ in range(options.rounds):
            for name, (port, message) in targets.items():
                rates[name].append(drive(port, message, CLIENTS, options.seconds)[0])
    floors = [each for name, each in rates.items() if name.startswith("floor")]
    for name, each in rates.items():
        # Ratios within a round, since the machine's speed drifts from one to the next.
        loop, thread = (statistics.median(map(operator.truediv, each, floor)) for floor in floors)
        print(
            f"{name:32} {statistics.median(each):6.0f}/s ({min(each):.0f} to {max(each):.0f})  "
            f"{loop:.2f} of the first floor, {thread:.2f} of the second"
        )


if __name__ == "__main__":
    main()
