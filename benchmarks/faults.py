"""The long forms of two tests: many runs under repeated kill -9, and schemathesis.

PostgreSQL is tried too when CLUPEA_TEST_DATABASE_URL is set.
"""

import argparse
import subprocess
import sys
import tempfile
from pathlib import Path

import harness  # noqa: F401

from support.databases import BACKENDS, empty_database
from support.fuzzing import fuzz_command
from support.processes import Site
from support.storm import storm


def kills(folder, url, options):
    with Site(folder, url, worker_lease_seconds=2) as site:
        tally = storm(site, runs=options.runs, kills=options.kills, seed=1)
    print(tally)
    return tally["acknowledged"] == tally["right"] == tally["stored"] == options.runs


def fuzz(folder, url, options):
    with Site(folder, url, "clupea", run_timeout_seconds=5) as site:
        server = site.serve()
        command = fuzz_command(server.url, examples=200, seed=2, phases="examples,coverage,fuzzing")
        code = subprocess.run([sys.executable, *command], cwd=folder).returncode
        faults = [event for event in server.events() if "exception" in event]
    print(
        f"{len(faults)} exceptions in the server's log", *(each["exception"] for each in faults[:5]), sep="\n"
    )
    return code == 0 and not faults


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("trial", choices=["kills", "fuzz"])
    parser.add_argument("--runs", type=int, default=10_000)
    parser.add_argument("--kills", type=int, default=100)
    options = parser.parse_args()
    trial = {"kills": kills, "fuzz": fuzz}[options.trial]
    passed = True
    for backend in BACKENDS:
        print(backend, flush=True)
        with tempfile.TemporaryDirectory() as folder, empty_database(backend, Path(folder)) as url:
            passed &= trial(folder, url, options)
    return 0 if passed else 1


if __name__ == "__main__":
    sys.exit(main())
