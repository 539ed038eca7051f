"""shelf-herring against a vectorised numpy loop, and how its cost grows with the years."""

import resource
import statistics
import sys
import time
import tracemalloc
from pathlib import Path

import numpy as np

import clupea_models
from clupea_models.ecosystem.shelf_herring.examples import NORTH_SEA

sys.path.insert(0, str(Path(__file__).parents[1] / "tests"))
from support.shelf_reference import reference_run

ROUNDS = 5


def run(years=20):
    return clupea_models.run("shelf-herring", {**NORTH_SEA.scenario, "years": years})


def run_with_tables(years=20):
    return dict(run(years).tables)


def seconds(work, repeats=1):
    start = time.process_time()
    for _ in range(repeats):
        work()
    return (time.process_time() - start) / repeats


def peak_mb(work):
    tracemalloc.start()
    work()
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    return peak / 1e6


def resident_mb():
    return resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / (1e6 if sys.platform == "darwin" else 1e3)


def main():
    print(f"first run, with loading or compiling: {seconds(lambda: run(1)):.2f} s")
    loaded = resident_mb()
    biomass = run_with_tables()["biomass"]["biomass_kt"]
    print(f"resident memory: {loaded:.0f} MB loaded; the example adds {resident_mb() - loaded:.0f} MB")
    gap = np.abs(biomass / reference_run(NORTH_SEA.scenario)[0] - 1).max()
    print(f"largest relative difference in daily biomass: {gap:.1e}")
    if gap > 1e-9:
        sys.exit("The two disagree.")
    rounds = [
        (
            seconds(lambda: reference_run(NORTH_SEA.scenario)),
            seconds(run, 20),
            seconds(run_with_tables, 20),
            seconds(lambda: run(200), 2),
        )
        for _ in range(ROUNDS)
    ]
    numpy, ours, with_tables, long = map(statistics.median, zip(*rounds, strict=True))
    print(f"20 years, CPU time: numpy {numpy * 1e3:.0f} ms; clupea {ours * 1e3:.1f} ms, with its step check")
    print(f"clupea is {numpy / ours:.0f} times faster; {numpy / with_tables:.0f} with every table built")
    short_mb, long_mb = peak_mb(run_with_tables), peak_mb(lambda: run_with_tables(200))
    print(f"ten times the years: {long / ours:.1f} times the time, {short_mb:.1f} -> {long_mb:.1f} MB")


if __name__ == "__main__":
    main()
