"""The multispecies model against the same equations in vectorised numpy, and its growth with the years.

Run as `python benchmarks/multispecies.py`. Times are processor times; the model's include validation.
"""

import statistics
import sys
import time
import tracemalloc
from pathlib import Path

import numpy as np

import clupea_models
from clupea_models.ecosystem.multispecies import MODEL

sys.path.insert(0, str(Path(__file__).resolve().parents[1] / "tests"))
from support.multispecies_reference import Reference, adaptive, fixed_step

ROUNDS = 15
HINDCAST, AVERAGE = (dict(example.scenario) for example in MODEL.examples[:2])


def model(scenario):
    return clupea_models.run("multispecies", scenario)


def with_tables(scenario):
    return dict(model(scenario).tables)


def seconds(job, repeats):
    start = time.process_time()
    for _ in range(repeats):
        job()
    return (time.process_time() - start) / repeats


def alternate(jobs):
    """The median time of each job, from rounds in which all take their turn."""
    rounds = [{name: seconds(job, repeats) for name, (job, repeats) in jobs.items()} for _ in range(ROUNDS)]
    return {name: statistics.median(each[name] for each in rounds) for name in jobs}


def peak_megabytes(scenario):
    tracemalloc.start()
    with_tables(scenario)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    return peak / 1e6


def compare_with_numpy():
    peers = {"solve_ivp": adaptive, "fixed-step numpy": fixed_step}
    ages = model(HINDCAST).tables["ages"]
    for name, advance in peers.items():
        for column, values in Reference(HINDCAST).run(advance).items():
            np.testing.assert_allclose(ages[column], values.ravel(), rtol=1e-5, atol=1e-12, err_msg=name)
    print("baltic-1974-1984: numbers, weights, catches, M2 and feeding levels agree to 1e-5")
    times = alternate(
        {
            "summary": (lambda: model(HINDCAST), 20),
            "every table": (lambda: with_tables(HINDCAST), 20),
            **{name: (lambda step=step: Reference(HINDCAST).run(step), 1) for name, step in peers.items()},
        }
    )
    for ours in ("summary", "every table"):
        print(f"multispecies, {ours}: {times[ours] * 1e3:.2f} ms")
        for name in peers:
            print(f"  {times[name] / times[ours]:.1f} times faster than {name} ({times[name] * 1e3:.1f} ms)")


def scale_with_years():
    short, long = ({**AVERAGE, "years": years} for years in (100, 1000))
    times = alternate({"short": (lambda: with_tables(short), 2), "long": (lambda: with_tables(long), 1)})
    print(
        f"1000 years against 100: {times['long'] / times['short']:.1f} times the time, "
        f"{peak_megabytes(long) / peak_megabytes(short):.1f} times the memory"
    )
    print(f"baltic-1974-1984 with every table allocates {peak_megabytes(HINDCAST):.2f} MB")


if __name__ == "__main__":
    compare_with_numpy()
    scale_with_years()
