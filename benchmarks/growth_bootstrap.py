"""The growth curve's bootstrap against loops of scipy's curve_fit and R's nls, on the same resamples.

The loops start at the whole sample's estimates and are handed their resamples ready made. Clupea's
time is that of a whole run, resampling included; like the loops, it finds no profile intervals.
"""

import argparse
import shutil
import statistics
import subprocess
import tempfile
import time
from functools import partial
from pathlib import Path

import numpy as np
from scipy.optimize import curve_fit

from clupea_models.common.growth.equations import PARAMETERS
from clupea_models.samples.growth_curve import MODEL
from clupea_models.samples.growth_curve.analysis import generator_for, ordered_rows, sample_of
from clupea_models.samples.growth_curve.bootstrap import resampled_counts

R_LOOP = """
given <- commandArgs(TRUE)
fish <- read.table(given[1], col.names = c("age", "size"))
draws <- as.matrix(read.table(given[2])) + 1
start <- as.list(setNames(as.numeric(given[3:5]), c("asymptote", "k", "t0")))
resamples <- lapply(seq_len(nrow(draws)), function(i) fish[draws[i, ], ])
fit <- function(d) coef(nls(size ~ asymptote * (1 - exp(-k * (age - t0))), d, start))
spent <- system.time(estimates <- sapply(resamples, fit))
cat(spent[["user.self"]] + spent[["sys.self"]], format(estimates, digits = 12))
"""


def length(age, asymptote, k, t0):
    return asymptote * (1 - np.exp(-k * (age - t0)))


def jacobian(age, asymptote, k, t0):
    left = np.exp(-k * (age - t0))
    return np.column_stack([1 - left, asymptote * left * (age - t0), -asymptote * left * k])


def invented_fish(count):
    random = np.random.default_rng(1)
    age = random.integers(1, 21, count)
    size = length(age, 110, 0.15, -0.8) * random.lognormal(0, 0.08, count)
    return [{"age": a, "size": s} for a, s in zip(age.tolist(), size.tolist(), strict=True)]


def clupea(scenario):
    began = time.process_time()
    table = MODEL.run(scenario).tables["bootstrap"]
    return time.process_time() - began, np.column_stack([table[name] for name in PARAMETERS])


def scipy_loop(sample, draws, start, jac=None):
    resamples = [(sample.age[rows], sample.size[rows]) for rows in draws]
    began = time.process_time()
    estimates = [curve_fit(length, age, size, start, jac=jac)[0] for age, size in resamples]
    return time.process_time() - began, np.array(estimates)


def r_loop(sample, draws, start):
    with tempfile.TemporaryDirectory() as folder:
        script, fish, rows = (Path(folder, name) for name in ("loop.R", "fish.txt", "draws.txt"))
        script.write_text(R_LOOP)
        np.savetxt(fish, np.column_stack([sample.age, sample.size]))
        np.savetxt(rows, draws, fmt="%d")
        command = ["Rscript", script, fish, rows, *map(str, start)]
        seconds, *estimates = subprocess.run(command, capture_output=True, check=True).stdout.split()
    return float(seconds), np.array(estimates, dtype=float).reshape(-1, 3)


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--fish", type=int, default=1200)
    parser.add_argument("--samples", type=int, default=1000)
    parser.add_argument("--rounds", type=int, default=3)
    options = parser.parse_args()
    settings = {"bootstrap_samples": options.samples, "seed": 1, "profile_intervals": False}
    scenario = MODEL.validate({"observations": invented_fish(options.fish), **settings})
    start = [MODEL.run(scenario).summary[name] for name in PARAMETERS]
    sample = sample_of(scenario, ordered_rows(scenario))
    counts = np.vstack(list(resampled_counts(sample, options.samples, generator_for(1, None))))
    draws = [np.repeat(np.arange(options.fish), row) for row in counts.astype(int)]
    peers = {"curve_fit": scipy_loop, "curve_fit with the exact Jacobian": partial(scipy_loop, jac=jacobian)}
    if shutil.which("Rscript"):
        peers["R nls"] = r_loop
    else:
        print("Rscript is not installed, so R's nls is left out.")
    print(f"{options.samples} resamples of {options.fish} fish; CPU time, median of {options.rounds} rounds")
    for name, peer in peers.items():
        ours, theirs = [], []
        for _ in range(options.rounds):
            seconds, estimates = clupea(scenario)
            peer_seconds, peer_estimates = peer(sample, draws, start)
            ours.append(seconds)
            theirs.append(peer_seconds)
        difference = np.abs(estimates / peer_estimates - 1).max()
        ratio = statistics.median(b / a for a, b in zip(ours, theirs, strict=True))
        print(
            f"{name}: {statistics.median(theirs):.2f} s; Clupea {statistics.median(ours):.3f} s; "
            f"{ratio:.1f} times as fast; estimates differ by at most {difference:.0e} (relative)"
        )
        if not difference < 1e-4:
            raise SystemExit("The estimates disagree.")


if __name__ == "__main__":
    main()
