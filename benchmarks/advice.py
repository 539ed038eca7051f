"""XSA and the stochastic reference points against plain numpy.

    advice.py [FOLDER]

With no folder, a simulated stock of 49 years and 9 ages. A folder holds `stock.csv` and `indices.csv`.
"""

import statistics
import sys
import time
from pathlib import Path

import harness  # noqa: F401
import numpy as np
import pandas as pd

import clupea_models
from support.advice_reference import futures_of, plain_scan, plain_xsa
from support.stocks import matrix, simulate, with_indices

XSA = {"plateau_age": 6, "f_shrinkage_se": 2, "f_shrinkage_ages": 3}
FBAR_AGES = {"min": 2, "max": 4}


def seconds(work):
    start = time.process_time()
    work()
    return time.process_time() - start


def compare(job, plain, ours, rounds):
    times = [(seconds(plain), seconds(ours)) for _ in range(rounds)]
    numpy, clupea = map(statistics.median, zip(*times, strict=True))
    print(f"{job}, CPU time: numpy {numpy:.3f} s; clupea {clupea:.3f} s, {numpy / clupea:.1f} times as fast")


def agree(what, ours, plain, within):
    print(f"largest relative difference in {what}: {(gap := np.abs(ours / plain - 1).max()):.1e}")
    if not gap < within:
        sys.exit("The two disagree.")


def main(folder=None):
    if folder is None:
        data = with_indices(simulate(years=49, ages=9, youngest=0))
    else:
        data = {
            name: pd.read_csv(Path(folder, f"{name}.csv")).to_dict("records") for name in ("stock", "indices")
        }
    tuned = data | {"fbar_ages": FBAR_AGES, "xsa": XSA, "retrospective_years": 0}
    print(f"first XSA, with loading or compiling: {seconds(lambda: clupea_models.run('vpa', tuned)):.2f} s")
    assessment = clupea_models.run("vpa", tuned)
    agree("numbers", matrix(assessment, "numbers_thousands")[:, :-1], plain_xsa(tuned)[0], 1e-8)
    job = f"XSA in {assessment.summary['passes']} passes"
    compare(job, lambda: plain_xsa(tuned), lambda: clupea_models.run("vpa", tuned), 15)

    b_lim = float(assessment.tables["years"]["ssb_t"].min())
    settings = {
        "f_values": [step / 50 for step in range(1, 32)],
        "f_error_sd": 0.2,
        "f_error_autocorrelation": 0.4,
    }
    scenario = {
        "ages": assessment.tables["ages"].rows(),
        "fbar_ages": FBAR_AGES,
        "stochastic": settings | {"b_lim_t": b_lim, "b_trigger_t": 1.4 * b_lim},
        "seed": 1,
    }

    def plain():
        futures = futures_of(scenario)
        return np.concatenate([plain_scan(scenario, futures, trigger)[0] for trigger in (None, 1.4 * b_lim)])

    def ours():
        return clupea_models.run("reference-points", scenario).tables["scan"]["catch_t"]

    medians = ours(), plain()
    alive = medians[1] > 1e-3 * medians[1].max()
    agree("median catch", medians[0][alive], medians[1][alive], 1e-3)
    compare("1,000 resamples, 200 years, 31 values of F, two scans", plain, ours, 3)


if __name__ == "__main__":
    main(*sys.argv[1:])
