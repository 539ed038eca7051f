"""How often `stratified_sample` is raised on fish aged at random, and on fish picked by length."""

import harness  # noqa: F401
import numpy as np

from support.files import csv, prepared, said

SAMPLES = 300
SCENARIO = {"observations": {"dataset": "file"}}


def is_raised(draw, fish, per_class):
    ages = draw.geometric(0.4, fish)
    sizes = (30 * (1 - np.exp(-0.4 * (ages + 0.5))) + draw.normal(0, 1.5, fish)).round(1)
    classes = sizes.astype(int)
    places = np.array([np.count_nonzero(classes[:row] == classes[row]) for row in range(fish)])
    is_aged = places < per_class if per_class else draw.random(fish) < draw.uniform(0.1, 0.99)
    content = csv("age,size", zip(np.where(is_aged, ages, None), sizes, strict=True))
    return "stratified_sample" in said(prepared("growth-curve", SCENARIO, content))


def main():
    draw = np.random.default_rng(1)
    print(f"Of {SAMPLES} samples\n{'fish':>6}{'at random':>12}{'5 a cm':>9}{'10 a cm':>9}")
    for fish in (200, 500, 2000):
        raised = [sum(is_raised(draw, fish, per_class) for _ in range(SAMPLES)) for per_class in (0, 5, 10)]
        print(f"{fish:6}{raised[0]:12}{raised[1]:9}{raised[2]:9}", flush=True)


if __name__ == "__main__":
    main()
