"""Simulated stocks whose truth is known, projected forwards with no code of the models."""

import numpy as np

# Recruits are A x SSB / (B + SSB).
A, B = 400_000, 30_000
SURVEYS = {"spring": (0.1, 0.2, 0.25), "autumn": (0.7, 0.85, 0.35)}


def simulate(seed=1, years=30, ages=8, youngest=1, noise=1.0, recruitment_sd=0.4):
    """Matrices by year and age. `noise` scales the errors of the surveys."""
    random, place = np.random.default_rng(seed), np.arange(ages)
    shape = (years, ages)
    trend = np.interp(np.linspace(0, 1, years), [0, 0.55, 0.8, 1], [0.15, 0.85, 0.45, 0.4])
    f = np.outer(trend * random.lognormal(0, 0.08, years), 1 / (1 + np.exp(-2.2 * (place - 1.2))))
    m = np.broadcast_to(0.2 + 0.3 * np.exp(-1.0 * place), shape).round(3)
    weight = 1.4 * (-np.expm1(-0.32 * (place + 1.3))) ** 3 * random.lognormal(0, 0.04, shape)
    stock = {
        "f": f,
        "m": m,
        "stock_weight_kg": weight.round(3),
        "catch_weight_kg": (weight * (1 + 0.6 / (place + 1))).round(3),
        "maturity": np.broadcast_to(np.interp(place, [0, 1, 2, 3], [0, 0.2, 0.75, 1]), shape).copy(),
        "f_before_spawning": np.full(shape, 0.2),
        "m_before_spawning": np.full(shape, 0.25),
    }
    stock["maturity"][:, -1] = 1
    spawning = stock["stock_weight_kg"] * stock["maturity"] * np.exp(-0.2 * f - 0.25 * m)
    numbers, ssb = np.zeros(shape), np.zeros(years)
    numbers[0] = 0.8 * A * np.exp(-np.cumsum(f[0] + m[0]) + f[0] + m[0])
    for year in range(years):
        if year:
            survivors = numbers[year - 1] * np.exp(-f[year - 1] - m[year - 1])
            numbers[year, 1:] = survivors[:-1]
            numbers[year, -1] += survivors[-1]
        ssb[year] = numbers[year] @ spawning[year]
        parents = ssb[max(year - youngest, 0)]
        numbers[year, 0] = A * parents / (B + parents) * random.lognormal(0, recruitment_sd)
    z = f + m
    stock |= {"numbers_thousands": numbers, "catch_thousands": numbers * f / z * (1 - np.exp(-z))}
    indices = {}
    for name, (start, end, sd) in SURVEYS.items():
        seen = numbers * (np.exp(-start * z) - np.exp(-end * z)) / ((end - start) * z)
        q = 1e-3 * np.minimum(0.4 + 0.3 * place, 1)
        indices[name] = (q * seen * random.lognormal(0, noise * sd, shape))[:, :-1]
    return {"first_year": 2025 - years, "youngest": youngest, "stock": stock, "indices": indices, "ssb": ssb}


def rows_of(truth, matrices, **more):
    return [
        {"year": truth["first_year"] + year, "age": truth["youngest"] + age}
        | {name: float(matrix[year, age]) for name, matrix in matrices.items()}
        | more
        for year, age in np.ndindex(next(iter(matrices.values())).shape)
    ]


def fbar_ages(truth):
    ages = truth["stock"]["f"].shape[1]
    return {"min": truth["youngest"] + min(2, ages - 2), "max": truth["youngest"] + min(5, ages - 2)}


def assessed(truth):
    """The truth, as the start of a `forecast` or `reference-points` scenario."""
    return {"ages": rows_of(truth, truth["stock"]), "fbar_ages": fbar_ages(truth)}


def catches(truth):
    known = {name: each for name, each in truth["stock"].items() if name not in ("f", "numbers_thousands")}
    return {"stock": rows_of(truth, known), "fbar_ages": fbar_ages(truth)}


def with_indices(truth):
    indices = [
        row
        for name, index in truth["indices"].items()
        for row in rows_of(truth, {"index": index}, fleet=name, start=SURVEYS[name][0], end=SURVEYS[name][1])
    ]
    return catches(truth) | {"indices": indices}


def with_terminal_f(truth):
    rows = rows_of(truth, {"f": truth["stock"]["f"][:, :-1]})
    edge = [row for row in rows if row["year"] == rows[-1]["year"] or row["age"] == rows[-1]["age"]]
    return catches(truth) | {"terminal_f": edge}


def matrix(result, column):
    ages = result.tables["ages"]
    return ages[column].reshape(len(set(ages["year"])), -1)


def codes(result):
    return {warning.code for warning in result.warnings}


def message(result, code):
    return " ".join(warning.message for warning in result.warnings if warning.code == code)
