"""`multispecies` against the Baltic of ICES's key run of 2022, from origins that its fit has not seen.

Run as `python benchmarks/baltic_hindcast.py FOLDER [ORIGIN ...]`. FOLDER holds the two files named below.
The model's page has the method. The last line printed is JSON: mean errors in %, of the model and of a
baseline in which natural mortality and weights stay as they were.
"""

import argparse
import csv
import json
from pathlib import Path

import numpy as np
from harness.local_server import server

FISH_FILE, COD_FILE = "sms2022_herring_sprat_at_age.csv", "sms2022_cod_by_size.csv"
ORIGINS = [1985, 1990, 1995, 2000, 2005, 2010]
SPECIES = ("herring", "sprat")
SCORES = [f"{name}_{quantity}" for name in SPECIES for quantity in ("biomass", "weight", "m2")]
YEARS_AHEAD, BASELINE_YEARS, STRETCH_YEARS, RECENT_YEARS = 10, 5, 5, 6
ASSIMILATION = 0.3
MOST_RUNS = 1000
HISTORY = ("f", "m1", "numbers_millions", "weight_g")


def read(folder):
    """The fish from age 1, and the cod's size classes that hold any."""
    with (folder / FISH_FILE).open(newline="") as file:
        fish = [
            {
                "species": row["species"],
                "year": int(row["year"]),
                "age": int(row["age"]),
                "f": float(row["F"]),
                "m1": float(row["M1"]),
                "m2": float(row["M2"]),
                "numbers_millions": float(row["numbers_thousands"]) / 1000,
                "weight_g": float(row["stock_weight_kg"]) * 1000,
            }
            for row in csv.DictReader(file)
            if int(row["age"]) >= 1
        ]
    with (folder / COD_FILE).open(newline="") as file:
        cod = [
            {key: int(row[key]) for key in ("year", "quarter", "size_class")}
            | {
                "numbers_millions": float(row["numbers_thousands"]) / 1000,
                "weight_g": float(row["weight_kg"]) * 1000,
                "ration_g": float(row["ration_kg_per_quarter"]) * 1000,
            }
            for row in csv.DictReader(file)
            if float(row["numbers_thousands"]) > 0
        ]
    return sorted(fish, key=lambda row: (row["year"], row["age"])), cod


def within(rows, years):
    return [row for row in rows if row["year"] in years]


def by_year_and_age(rows, name, column):
    own = [row for row in rows if row["species"] == name]
    return np.array([row[column] for row in own]).reshape(len({row["year"] for row in own}), -1)


def first_guess(past):
    """The scenario without its data, and the bounds of what is fitted. Both follow from `past` alone, or from
    rules of thumb: a predator is 100 times its prey, and competitors halve the intake."""
    numbers, weights = ({name: by_year_and_age(past, name, each) for name in SPECIES} for each in HISTORY[2:])

    def total(power):
        return float(sum((numbers[name] * weights[name] ** power).sum(axis=1).mean() for name in SPECIES))

    liking = {"log_weight_ratio": 4.6, "size_sd": 1.0, "vulnerability": 0.3}
    any_size = {"log_weight_ratio": 0, "size_selectivity": 0}
    scenario = {
        "species": {},
        "food": {
            "zooplankton": {"biomass_t": total(2 / 3), "individual_weight_g": 0.001},
            "other": {"biomass_t": total(1) / 2, "individual_weight_g": 1},
        },
        "predators": {"cod": {"prey": {"other": {"log_weight_ratio": 4.6, "size_sd": 3.0}}}},
        # The key run's M1 and M2 are all of its natural mortality.
        "starvation": {"enabled": False},
    }
    bounds = {
        "predators.cod.prey.other.log_weight_ratio": (-5, 15),
        "predators.cod.prey.other.size_sd": (1, 20),
    }
    for name in SPECIES:
        intake = float(2 * weights[name][:, -1].mean() ** (1 / 3) / ASSIMILATION)
        scenario["species"][name] = {
            "growth": {"assimilation": ASSIMILATION, "max_intake": intake, "catabolism": 1.0},
            "prey": {"zooplankton": any_size},
            "competitors": dict.fromkeys(SPECIES, 1.0),
        }
        scenario["predators"]["cod"]["prey"][name] = dict(liking)
        bounds |= {
            f"species.{name}.growth.max_intake": (intake / 10, intake * 10),
            f"species.{name}.growth.catabolism": (0.1, 5),
            **{f"species.{name}.competitors.{rival}": (0, 10) for rival in SPECIES},
            f"predators.cod.prey.{name}.log_weight_ratio": (2, 9),
            f"predators.cod.prey.{name}.size_sd": (0.3, 5),
            f"predators.cod.prey.{name}.vulnerability": (0.001, 1),
        }
    return scenario, bounds


def with_data(clupea, scenario, fish, cod, years):
    history = clupea.upload(
        [{key: row[key] for key in ("species", "year", "age", *HISTORY)} for row in within(fish, years)]
    )
    sizes = clupea.upload(within(cod, years))
    return scenario | {
        "first_year": years.start,
        "years": len(years),
        "history": {"dataset": history["id"], "columns": {column: column for column in HISTORY}},
        "predators": {"cod": scenario["predators"]["cod"] | {"sizes": {"dataset": sizes["id"]}}},
    }


def fit(clupea, scenario, bounds, fish, cod, years, restarts, columns):
    """Calibrate on the log scale, and write the estimates into `scenario`."""

    def target(column):
        # Recruits, and the state at a start, are given.
        rows = [
            row
            for row in within(fish, years)
            if column == "m2" or (row["age"] > 1 and row["year"] not in (years.start, *restarts))
        ]
        observations = [
            {"key_1": row["species"], "key_2": row["year"], "key_3": row["age"], "value": row[column]}
            for row in rows
        ]
        by = ["species", "year", "age"]
        return {"table": "ages", "column": column, "by": by, "observations": observations, "scale": "log"}

    paths = {path.replace(".", "_"): path for path in bounds}
    request = {
        "model": "multispecies",
        "scenario": with_data(clupea, scenario, fish, cod, years) | {"restart_years": restarts},
        "inputs": [
            {"name": name, "paths": [path], "low": bounds[path][0], "high": bounds[path][1]}
            for name, path in paths.items()
        ],
        "targets": [target(column) for column in columns],
        "starts": 1,
        "max_evaluations": MOST_RUNS,
    }
    study = clupea.study("calibration", request)
    for path, estimate in zip(bounds, clupea.table(study, "estimates"), strict=True):
        *parents, field = path.split(".")
        node = scenario
        for parent in parents:
            node = node[parent]
        node[field] = estimate["value"]
    return study["summary"]["evaluations"]


def calibrated(clupea, past, cod, origin):
    """Fit all to stretches of the past, then the intake alone to its last years. Nothing later comes in."""
    years = range(past[0]["year"], origin)
    scenario, bounds = first_guess(past)
    restarts = list(range(origin - STRETCH_YEARS, years.start, -STRETCH_YEARS))
    runs = fit(clupea, scenario, bounds, past, cod, years, restarts, ["numbers_millions", "weight_g", "m2"])
    intakes = {path: own for path, own in bounds.items() if path.endswith("max_intake")}
    return scenario, runs + fit(clupea, scenario, intakes, past, cod, years[-RECENT_YEARS:], [], ["weight_g"])


def what_is_given(past, future, origin):
    """Of the origin and later: F, M1, the recruits' numbers and the state at the start."""
    recent = within(past, range(origin - BASELINE_YEARS, origin))
    recruit_weight = {name: by_year_and_age(recent, name, "weight_g")[:, 0].mean() for name in SPECIES}
    given = []
    for row in future:
        later = {"numbers_millions": None, "weight_g": None}
        if row["age"] == 1:
            later = {"weight_g": float(recruit_weight[row["species"]])}
        given.append(row | {"m2": None} | (later if row["year"] > origin else {}))
    return given


def baseline(past, future, name):
    m1, m2, weight = (
        by_year_and_age(past, name, each)[-BASELINE_YEARS:].mean(axis=0) for each in ("m1", "m2", "weight_g")
    )
    f, numbers = (by_year_and_age(future, name, each) for each in ("f", "numbers_millions"))
    for year in range(len(f) - 1):
        left = numbers[year] * np.exp(-f[year] - m1 - m2)
        numbers[year + 1, 1:] = left[:-1]
        numbers[year + 1, -1] += left[-1]
    return numbers, *(np.broadcast_to(each, f.shape) for each in (weight, m2))


def state(rows, name):
    return [by_year_and_age(rows, name, column) for column in ("numbers_millions", "weight_g", "m2")]


def errors(modelled, known):
    def scored(numbers, weight, m2):
        return (numbers * weight).sum(axis=1)[1:], weight[1:, 1:], m2[:, :3]

    return [
        100 * np.abs(ours / theirs - 1).mean()
        for ours, theirs in zip(scored(*modelled), scored(*known), strict=True)
    ]


def hindcast(clupea, fish, cod, origin):
    """The numbers, weights and M2 of each species: by the model, by the baseline and in the key run."""
    before, years = range(origin), range(origin, min(origin + YEARS_AHEAD, fish[-1]["year"]) + 1)
    past, future = within(fish, before), within(fish, years)
    scenario, runs = calibrated(clupea, past, within(cod, before), origin)
    given = what_is_given(past, future, origin)
    ages = clupea.table(clupea.run("multispecies", with_data(clupea, scenario, given, cod, years)), "ages")
    print(f"{origin}: fitted to {past[0]['year']}-{origin - 1} in {runs} runs, scored to {years[-1]}")
    return {
        "model": [state(ages, name) for name in SPECIES],
        "baseline": [baseline(past, future, name) for name in SPECIES],
        "key run": [state(future, name) for name in SPECIES],
    }


def draw(path, fish, hindcasts):
    from matplotlib.figure import Figure
    from PIL import Image

    views = {
        "biomass (thousand t)": lambda numbers, weight, m2: (numbers * weight).sum(axis=1) / 1000,
        "weight at age 4 (g)": lambda numbers, weight, m2: weight[:, 3],
        "M2 at age 1 (per year)": lambda numbers, weight, m2: m2[:, 0],
    }
    styles = {
        "baseline": {"color": "#d55e00", "linestyle": ":"},
        "model": {"color": "#0072b2", "marker": "o", "markevery": [0], "markersize": 4},
    }
    figure = Figure(figsize=(10, 5.4), layout="constrained")
    for index, row in enumerate(figure.subplots(len(SPECIES), len(views), sharex=True)):
        for axes, (label, view) in zip(row, views.items(), strict=True):
            known = view(*state(fish, SPECIES[index]))
            axes.plot(fish[0]["year"] + np.arange(len(known)), known, color="black", linewidth=2)
            for origin, found in hindcasts.items():
                for side, style in styles.items():
                    values = view(*found[side][index])
                    axes.plot(origin + np.arange(len(values)), values, linewidth=1.3, **style)
            axes.set(title=f"{SPECIES[index].title()} {label}", ylim=0)
            axes.spines[["top", "right"]].set_visible(False)
    labels = ["ICES key run", "Baseline", "Model, from each origin"]
    figure.legend(axes.lines[:3], labels, loc="outside lower center", ncols=3, frameon=False)
    figure.savefig(path, dpi=90)
    Image.open(path).convert("RGB").quantize(method=Image.Quantize.MAXCOVERAGE).save(path, optimize=True)


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", type=Path)
    parser.add_argument("origins", type=int, nargs="*", default=ORIGINS)
    parser.add_argument("--plot", type=Path, help="a file to draw the hindcasts in")
    asked = parser.parse_args()
    try:
        fish, cod = read(asked.folder)
    except FileNotFoundError as error:
        parser.error(f"There is no file {error.filename}.")
    possible = range(fish[0]["year"] + BASELINE_YEARS, fish[-1]["year"])
    if any(origin not in possible for origin in asked.origins):
        parser.error(f"With these data an origin lies from {possible[0]} to {possible[-1]}.")
    hindcasts, scores = {}, {"model": [], "baseline": []}
    with server() as clupea:
        for origin in asked.origins:
            found = hindcasts[origin] = hindcast(clupea, fish, cod, origin)
            for side, own in scores.items():
                own.append(
                    np.ravel([errors(*pair) for pair in zip(found[side], found["key run"], strict=True)])
                )
                print(
                    f"  {side:9}",
                    *(f"{name} {error:3.0f} " for name, error in zip(SCORES, own[-1], strict=True)),
                    flush=True,
                )
    if asked.plot:
        draw(asked.plot, fish, hindcasts)
    print(
        json.dumps(
            {
                side: dict(zip(SCORES, np.mean(own, axis=0).round(2).tolist(), strict=True))
                for side, own in scores.items()
            }
        )
    )


if __name__ == "__main__":
    main()
