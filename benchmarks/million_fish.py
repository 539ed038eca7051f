"""A model of a million uploaded fish: time against their upload, and memory.

Times are the CPU seconds of the server and all its processes, and the seconds on the clock.
"""

import argparse
import os
import statistics
import tempfile
import time
from contextlib import contextmanager
from pathlib import Path

import numpy as np
from harness.load import children_of, memory_mb

from support.processes import Site, ended

# For each model: its table, the columns of its file, its options, and a value that it must find.
MODELS = {
    "growth-curve": ("observations", ("age", "size"), {}, ("k", 0.4)),
    "age-length-key": ("fish", ("age", "length_cm"), {}, ("mean_age", 6.5)),
    "length-weight": ("fish", ("length_cm", "weight_g"), {}, ("b", 3)),
    "maturity": ("fish", ("length_cm", "stage"), {"mature_stages": [1]}, ("slope", 0.5)),
}


def file_of(names, count, digits):
    draw = np.random.default_rng(1)
    ages = draw.integers(1, 13, count)
    sizes = 30 * (1 - np.exp(-0.4 * (ages + 0.5))) + draw.normal(0, 1.2, count)
    columns = {
        "age": ages,
        "size": sizes,
        "length_cm": sizes,
        "weight_g": 0.01 * sizes**3 * draw.lognormal(0, 0.1, count),
        "stage": (sizes + draw.logistic(0, 2, count) > 22).astype(int),
    }
    rows = (
        f"{x},{y}\n" for x, y in zip(*(columns[name].round(digits).tolist() for name in names), strict=True)
    )
    return (",".join(names) + "\n" + "".join(rows)).encode()


def family(pid):
    return [pid, *(each for child in children_of(pid) for each in family(child))]


def cpu_seconds(server):
    stats = (Path(f"/proc/{pid}/stat").read_text().rpartition(")")[2].split() for pid in family(server.pid))
    return sum(int(ticks) for stat in stats for ticks in stat[11:15]) / os.sysconf("SC_CLK_TCK")


@contextmanager
def measured(server, results):
    for pid in family(server.pid):
        # Resets the peak.
        Path(f"/proc/{pid}/clear_refs").write_text("5")
    cpu, clock = cpu_seconds(server), time.perf_counter()
    yield
    clock = time.perf_counter() - clock
    peak = max(memory_mb(pid, "VmHWM") for pid in family(server.pid))
    results.append((cpu_seconds(server) - cpu, clock, peak))


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--fish", type=int, default=1_000_000)
    parser.add_argument("--model", choices=MODELS, default="growth-curve")
    parser.add_argument("--rounds", type=int, default=3)
    given = parser.parse_args()
    count, (table, names, options, (output, truth)) = given.fish, MODELS[given.model]
    print(f"{'sizes':22}{'':8}{'CPU s':>7}{'clock s':>9}{'largest process, MB':>21}")
    with tempfile.TemporaryDirectory() as folder, Site(folder, module="clupea") as site:
        server = site.serve()
        for name, digits in (("to 0.1 cm", 1), ("all different", 9)):
            content, uploads, fits = file_of(names, count, digits), [], []
            # The first round starts the processes.
            for _ in range(1 + given.rounds):
                with measured(server, uploads):
                    dataset = server.http.post("/v1/datasets", content=content).json()
                with measured(server, fits):
                    scenario = {table: {"dataset": dataset["id"]}, **options}
                    run = ended(
                        server.http, server.http.post(f"/v1/models/{given.model}/runs", json=scenario).json()
                    )
                assert run["summary"]["n"] == count and abs(run["summary"][output] - truth) < 0.02, run
            upload, fit = (
                [statistics.median(each) for each in zip(*own[1:], strict=True)] for own in (uploads, fits)
            )
            for step, (cpu, clock, peak) in (("upload", upload), ("fit", fit)):
                print(f"{name:22}{step:8}{cpu:7.2f}{clock:9.2f}{peak:21.0f}")
            print(f"{name:22}{'ratio':8}{fit[0] / upload[0]:7.2f}{fit[1] / upload[1]:9.2f}", flush=True)


if __name__ == "__main__":
    main()
