"""How often 95% intervals cover the truth, tests reject it, and warnings are raised, on simulated fish.

Run `python benchmarks/interval_coverage.py [SAMPLES] [WORD]`; a word picks the trials whose name has it.
An open end of an interval covers. On clean data a warning of outliers, unequal scatter, a plus group or a
doubtful first age is a false alarm.
"""

import sys
from collections import Counter, defaultdict
from functools import partial

import numpy as np
from scipy.special import expit

from clupea_models.catalog import CATALOG
from clupea_models.core.columns import Cells

LINF, K, T0, Z, B = 60.0, 0.3, -0.5, 0.5, 3.1


def run(model, table, columns, **options):
    cells = {
        name: [None if value != value else value for value in values.tolist()]
        for name, values in columns.items()
    }
    return CATALOG[model].run(CATALOG[model].validate({table: Cells(cells), **options}))


def covers(values, name, truth, kind=""):
    low, high = values[f"{name}_{kind}low"], values[f"{name}_{kind}high"]
    return values[name] is not None and (low is None or low <= truth) and (high is None or truth <= high)


def length_at(age):
    return LINF * -np.expm1(-K * (age - T0))


def ages_of(random, n, z=Z):
    """Ages 1 to 15, with old fish as scarce as in a catch."""
    shares = np.exp(-z * np.arange(15))
    return 1 + random.choice(15, n, p=shares / shares.sum())


def growth(random, power=1, sd=0.0, cv=0.0, n=200, sexes=False, **options):
    age = ages_of(random, n, z=0.3)
    size = length_at(age) ** power * random.lognormal(0, cv, n) + random.normal(0, sd, n)
    fish = {"age": age, "size": size} | ({"group": random.integers(2, size=n)} if sexes else {})
    measure = "weight" if power == 3 else "length"
    result = run(
        "growth-curve", "observations", fish, measure=measure, profile_intervals=not sexes, seed=1, **options
    )
    if sexes:
        return result, {"rejects equal sexes": result.summary["common_curve_p"] < 0.05}
    kind = "bootstrap_" * ("bootstrap_samples" in options)
    # Least squares on the plain scale estimates the mean size, which is above the median.
    asymptote = LINF**power * (1 if "errors" in options else np.exp(cv**2 / 2))
    truth = {"asymptote": asymptote, "k": K}
    return result, {name: covers(result.summary, name, value, kind) for name, value in truth.items()}


def counts_at_age(random, n, ages, year_class_sd):
    shares = np.exp(-Z * np.arange(ages) + random.normal(0, year_class_sd, ages))
    count = np.trim_zeros(random.poisson(n * np.append([0.1, 0.5], shares) / shares.sum()), "b")
    return {"age": np.arange(len(count)), "count": count}


def catch_curve(random, n, ages=40, year_class_sd=0.0):
    result = run("catch-curve", "catches", counts_at_age(random, n, ages, year_class_sd))
    methods = ("z_regression", "z_weighted", "z_chapman_robson")
    return result, {name: covers(result.summary, name, Z) for name in methods}


def two_catch_curves(random, sizes, year_class_sd=0.0):
    parts = [counts_at_age(random, n, 40, year_class_sd) for n in sizes]
    columns = {name: np.concatenate([part[name] for part in parts]) for name in parts[0]}
    columns["group"] = np.repeat([0, 1], [len(part["age"]) for part in parts])
    result = run("catch-curve", "catches", columns, first_age=2)
    return result, {"rejects equal Z": result.summary["common_z_p"] < 0.05}


def length_weight(random, scale_error_g=0.0):
    length = random.uniform(6, 40, 200)
    weight = 0.008 * length**B * random.lognormal(0, 0.1, 200) + random.normal(0, scale_error_g, 200)
    result = run("length-weight", "fish", {"length_cm": length, "weight_g": np.maximum(weight, 0.5)})
    return result, {"a": covers(result.summary, "a", 0.008), "b": covers(result.summary, "b", B)}


def maturity(random, n):
    length = random.uniform(15, 50, n)
    stage = (random.random(n) < expit(0.3 * (length - 30))).astype(int)
    result = run("maturity", "fish", {"length_cm": length, "stage": stage}, mature_stages=[1])
    truth = {"length_50_cm": 30, "slope": 0.3}
    return result, {name: covers(result.summary, name, value) for name, value in truth.items()}


def survey(random):
    """3,000 fish, and which of them are aged: ten in each class of 2 cm."""
    age = ages_of(random, 3000)
    length = length_at(age) * random.normal(1, 0.1, len(age))
    is_aged = np.zeros(len(age), bool)
    for size_class in np.unique(length // 2):
        is_aged[np.flatnonzero(length // 2 == size_class)[:10]] = True
    return age, length, is_aged


def key_of(random):
    age, length, is_aged = survey(random)
    return run(
        "age-length-key",
        "fish",
        {"length_cm": length, "age": np.where(is_aged, age, np.nan)},
        class_width_cm=2,
    )


def key(random, age):
    result = key_of(random)
    row = next(row for row in result.tables["ages"].rows() if row["age"] == age)
    truth = {"share": -np.expm1(-Z) * np.exp(-Z * (age - 1)), "mean_length_cm": length_at(age)}
    return result, {name: covers(row, name, value) for name, value in truth.items()}


def picked_by_length(random, by_key):
    if by_key:
        ages = key_of(random).tables["ages"]
        sizes = {"age": ages["age"], "size": ages["mean_length_cm"], "sample_size": ages["count"]}
        catches = {"age": ages["age"], "count": ages["count"]}
    else:
        age, length, is_aged = survey(random)
        sizes, catches = {"age": age[is_aged], "size": length[is_aged]}, {"age": age[is_aged]}
    result = run("growth-curve", "observations", sizes)
    mortality = run("catch-curve", "catches", catches, first_age=1, last_age=7).summary
    found = {"asymptote": (result.summary, LINF), "k": (result.summary, K), "z_regression": (mortality, Z)}
    return result, {
        **{name: covers(values, name, truth) for name, (values, truth) in found.items()},
        **{f"bias of {name}": values[name] / truth - 1 for name, (values, truth) in found.items()},
    }


WEIGHTS = partial(growth, power=3, cv=0.25)
TRIALS = {
    "growth: lengths, even scatter (clean)": partial(growth, sd=3),
    "growth: 30 lengths, even scatter (clean)": partial(growth, sd=3, n=30),
    "growth: lengths, CV 10%": partial(growth, cv=0.1),
    "growth: weights, CV 25%": WEIGHTS,
    "growth: weights, CV 25%, lognormal (clean)": partial(WEIGHTS, errors="lognormal"),
    "growth: weights, CV 25%, bootstrap": partial(WEIGHTS, bootstrap_samples=400),
    "growth: equal sexes, weights": partial(WEIGHTS, sexes=True),
    "growth: equal sexes, weights, lognormal (clean)": partial(WEIGHTS, sexes=True, errors="lognormal"),
    "catch: 1,000 fish, eight ages (clean)": partial(catch_curve, n=1000, ages=8),
    "catch: 1,000 fish, all ages (clean)": partial(catch_curve, n=1000),
    "catch: 100 fish, all ages (clean)": partial(catch_curve, n=100),
    "catch: 1,000 fish, year classes vary by 40%": partial(catch_curve, n=1000, year_class_sd=0.4),
    "catch: equal Z, 300 fish each": partial(two_catch_curves, sizes=(300, 300)),
    "catch: equal Z, 100 and 1,000 fish": partial(two_catch_curves, sizes=(100, 1000)),
    "weight: CV 10% (clean)": length_weight,
    "weight: and a scale that errs by 1 g": partial(length_weight, scale_error_g=1),
    "maturity: 200 fish (clean)": partial(maturity, n=200),
    "maturity: 40 fish (clean)": partial(maturity, n=40),
    "key: age 2 (clean)": partial(key, age=2),
    "key: age 6 (clean)": partial(key, age=6),
    "picked by length: the aged fish alone": partial(picked_by_length, by_key=False),
    "picked by length: through the key": partial(picked_by_length, by_key=True),
}


def main():
    samples, word = int(sys.argv[1]) if sys.argv[1:] else 500, "".join(sys.argv[2:3])
    for name, trial in TRIALS.items():
        if word not in name:
            continue
        random, outcomes, warned = np.random.default_rng(1), defaultdict(list), Counter()
        for _ in range(samples):
            result, outcome = trial(random)
            warned.update({each.code for each in result.warnings})
            for measure, value in outcome.items():
                outcomes[measure].append(value)
        shares = ", ".join(f"{measure} {np.mean(values):.1%}" for measure, values in outcomes.items())
        warnings = ", ".join(f"{code} {count / samples:.1%}" for code, count in warned.items()) or "none"
        print(f"{name}: {shares}; warnings: {warnings}", flush=True)


if __name__ == "__main__":
    main()
