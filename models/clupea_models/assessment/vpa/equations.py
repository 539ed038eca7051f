"""Virtual population analysis: from a cohort's survivors back through its catches.

Arrays have a row a year and a column an age. The functions of single cells are also compiled into XSA.
"""

import math

import numpy as np
from scipy.special import exprel

from clupea_models.assessment.stock import Stock
from clupea_models.core.scenario import Floats

_NEWTON_STEPS = 50


def numbers_from_catch(catch: Floats, f: Floats, m: Floats) -> Floats:
    """Baranov's equation, solved for the numbers on 1 January."""
    return np.where((catch > 0) & (f > 0), catch / (f * exprel(-f - m)), np.nan)


def f_from_survivors(catch_per_survivor: float, m: float, exact: bool) -> float:
    """Pope (1972) takes the catch at mid-year. From there Newton's method solves Baranov's equation."""
    f = math.log1p(catch_per_survivor * math.exp(-m / 2))
    if exact and f > 0:
        for _ in range(_NEWTON_STEPS):
            z = f + m
            mean_stock = math.expm1(z) / z
            step = (f * mean_stock - catch_per_survivor) / (mean_stock + f * (math.exp(z) - mean_stock) / z)
            f -= step
            if not abs(step) > 1e-14 * f:
                break
    return f


def from_terminal_f(catch: Floats, m: Floats, terminal_f: Floats, exact: bool) -> tuple[Floats, Floats]:
    """Numbers and F at the true ages, given F in the last year and at the oldest age."""
    numbers = numbers_from_catch(catch, terminal_f, m)
    f = np.where(np.isnan(numbers), np.nan, terminal_f)
    years, ages = catch.shape
    for year in reversed(range(years - 1)):
        for age in range(ages - 1):
            survivors = numbers[year + 1, age + 1]
            f[year, age] = f_from_survivors(catch[year, age] / survivors, m[year, age], exact)
            numbers[year, age] = survivors * np.exp(f[year, age] + m[year, age])
    return numbers, np.where(catch == 0, 0, f)


def with_plus_group(stock: Stock, numbers: Floats, f: Floats) -> Stock:
    """The plus group has the F of the age before it, or of the one before that, and its own catch and M."""
    oldest, before = f[:, -1], f[:, -2:][:, 0]
    plus_f, catch = np.where(oldest > 0, oldest, before), stock["catch_thousands"][:, -1]
    plus_numbers = np.where(catch == 0, 0, numbers_from_catch(catch, plus_f, stock["m"][:, -1]))
    plus_f[(catch > 0) & (plus_f == 0)] = np.nan
    return stock.adding(
        numbers_thousands=np.column_stack([numbers, plus_numbers]), f=np.column_stack([f, plus_f])
    )


def grouped_from(stock: Stock, plus_age: int) -> Stock:
    """A younger plus group: catches are summed, and weights are weighted by them."""
    first = plus_age - stock.ages[0]
    catch = stock["catch_thousands"][:, first:]
    total = catch.sum(axis=1)
    grouped = stock.up_to(first + 1)
    columns = {"catch_thousands": total}
    for name in ("catch_weight_kg", "stock_weight_kg"):
        mass = np.where(catch > 0, catch * stock[name][:, first:], 0).sum(axis=1)
        columns[name] = np.divide(mass, total, out=stock[name][:, first].copy(), where=total > 0)
    return grouped.adding(
        **{name: np.column_stack([grouped[name][:, :-1], plus]) for name, plus in columns.items()}
    )


def mohns_rho(peeled: Floats, full: Floats) -> float:
    """The mean relative revision of the last year's value (Mohn 1999)."""
    return float(np.mean(peeled / np.where(full > 0, full, np.nan) - 1))
