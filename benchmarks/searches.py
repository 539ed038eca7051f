"""A calibration of 24 inputs: whether one round converges, and what a second slot gains."""

import tempfile
import time

import harness  # noqa: F401
import numpy as np

import clupea_models
from clupea_models.catalog import CATALOG
from clupea_models.studies.kinds import KINDS, run_study
from support.processes import Site

SPECIES = ("cod", "herring", "sprat")
FIELDS = (
    "growth.max_intake",
    "growth.catabolism",
    "half_saturation_g",
    "m1",
    "f",
    "recruits_millions",
    "recruit_weight_g",
    "initial_numbers_millions_from_age_1",
)
NOISE = 0.05
# A fine step makes a run as slow as one of a long history.
STEPS = 8


def calibration(**patch):
    """Factors of 1 made the observations, and the search starts up to 40% away from them."""
    example = next(each for each in CATALOG["multispecies"].examples if each.name == "baltic-1974-1984")
    scenario, generator = {**example.scenario, **patch}, np.random.default_rng(1)
    ages = clupea_models.run("multispecies", scenario).tables["ages"]
    targets = [
        {
            "table": "ages",
            "column": column,
            "values": (ages[column] * generator.lognormal(0, NOISE, len(ages[column]))).tolist(),
            "scale": "log",
        }
        for column in ("numbers_millions", "weight_g", "mean_weight_g")
    ]
    inputs = [
        {
            "name": f"{species}_{field.rpartition('.')[2]}",
            "paths": [f"species.{species}.{field}"],
            "acts_as": "factor",
            "low": 0.3,
            "high": 3,
            "start": 1.4 ** generator.uniform(-1, 1),
        }
        for species in SPECIES
        for field in FIELDS
    ]
    return {"model": "multispecies", "scenario": scenario, "inputs": inputs, "targets": targets}


def fitted(http, request):
    began = time.perf_counter()
    run = http.post("/v1/studies/calibration", json=request, headers={"Prefer": "respond-async"}).json()
    while run["status"] in ("accepted", "running"):
        run = http.get(f"/v1/runs/{run['id']}", headers={"Prefer": "wait=10"}).json()
    assert run["status"] == "successful", run
    seconds = time.perf_counter() - began
    return seconds, run["summary"], http.get(f"/v1/runs/{run['id']}/tables/estimates").json()


def waiting_calibration():
    """Its runs sleep, so the slots need no cores, and all that is lost is the queue's own time."""
    inputs = [
        {"name": "rate", "paths": ["z"], "low": 0.1, "high": 2},
        {"name": "stocked", "paths": ["fish"], "low": 100, "high": 5000},
    ]
    targets = [{"table": "years", "column": "fish", "values": [740, 550, 405]}]
    return {
        "model": "pond",
        "scenario": {"seed": 1, "sleep_seconds": 0.2},
        "inputs": inputs,
        "targets": targets,
    }


def compare(request, slots, module):
    found = []
    for count in (1, slots):
        with tempfile.TemporaryDirectory() as folder, Site(folder, module=module) as site:
            http = site.serve(slots=count).http
            fitted(http, {**request, "max_evaluations": 8})
            found.append(fitted(http, request))
    (alone, summary, estimates), (shared, *same) = found
    assert same == [summary, estimates]
    print(f"{request['model']}: {len(estimates)} inputs, {summary['evaluations']:,} runs")
    print(f"  one slot {alone:.1f} s, {slots} slots {shared:.1f} s: {alone / shared:.2f} times as fast")
    return summary, estimates


def main():
    request = calibration(steps_per_month=STEPS)
    summary, estimates = compare(request, 2, "clupea")
    inputs = [each | {"start": row["value"]} for each, row in zip(request["inputs"], estimates, strict=True)]
    again = run_study(
        KINDS["calibration"].prepare(CATALOG["multispecies"], request | {"inputs": inputs, "starts": 1})
    )
    gain = 1 - again.summary["sum_of_squares"] / summary["sum_of_squares"]
    print(
        f"  residual s.d. {summary['residual_sd']:.4f} for noise of {NOISE}; a second round gains {gain:.0e}"
    )
    compare(waiting_calibration(), 4, "support.toy_cli")


if __name__ == "__main__":
    main()
