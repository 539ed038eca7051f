"""Signs that data would mislead a fit. `benchmarks/interval_coverage.py` measures their false alarms."""

import math

import numpy as np
from scipy.special import betainc, stdtrit

from clupea_models.common.estimates import critical_value
from clupea_models.common.regression import Groups, regress
from clupea_models.common.wording import MOST_LISTED
from clupea_models.core.result import Notice
from clupea_models.core.rows import Mask
from clupea_models.core.scenario import Floats

FALSE_ALARMS = 0.001
# A share of a size. Smooth values, such as a simulation's, miss a curve by less without any fault.
LEAST_OUTLIER = 0.03
# An outlier by a factor of two harms a fit of logarithms, however small the fish.
GROSS_LOG_ERROR = math.log(2)
# Below this rank correlation, which only thousands of fish can show, intervals still cover.
_HARMLESS_TREND = 0.1
_MOST_RANKED = 20_000
_MOST_CELLS = 2_000_000
_NOMINAL_SAMPLE = 300


def outlying(residual: Floats, gradient: Floats, count: Floats | None = None, fits: int = 1) -> Mask:
    """The rows of a least-squares fit whose studentised residual is beyond Bonferroni's 0.001.

    `gradient` has a column for each fitted parameter: for a line, ones and x. In a weighted fit multiply
    both by the root of the weight. A row stands for `count` equal observations. Each large residual is
    judged by the scatter of the smaller ones, so that several wrong rows cannot hide one another.
    A run that makes several `fits` shares the 0.001 among them.
    """
    count = np.ones(len(residual)) if count is None else count
    n, squares = count.sum(), count * residual**2
    found = np.zeros(len(residual), bool)
    if not (np.isfinite(squares.sum()) and np.isfinite(gradient).all()):
        return found
    # The part of the sum of squares that goes when one observation does.
    share = residual**2 / np.maximum(1 - _leverage(gradient, count), 1e-9)
    suspects = np.flatnonzero(share > 4 * squares.sum() / n)
    suspects = suspects[np.argsort(-share[suspects], kind="stable")]
    freedom = n - gradient.shape[1] - np.cumsum(count[suspects])
    rest = squares.sum() - np.cumsum(squares[suspects])
    rest[:1] -= (share - residual**2)[suspects[:1]]
    limit = np.where(freedom > 0, critical_value(None, 1 - FALSE_ALARMS) ** 2, np.inf)
    # Student's limit is never the lower, and is slow to find.
    close = share[suspects] * freedom > limit * np.maximum(rest, 1e-300)
    limit[close] = stdtrit(freedom[close], FALSE_ALARMS / 2 / n / fits) ** 2
    beyond = np.flatnonzero(close & (share[suspects] * freedom > limit * rest))
    found[suspects[: beyond.max(initial=-1) + 1]] = True
    return found


def outlying_in_groups(design: Floats, response: Floats, groups: Groups, least: float) -> Mask:
    """`outlying` for `regress`, of the rows that miss by more than `least`. A very large design is let be."""
    kept = np.ones(len(response), bool)
    # One at a time, as a wrong row also moves the others of its group.
    for _ in range(MOST_LISTED):
        _, codes = np.unique(groups[kept], return_inverse=True)
        if len(codes) * (codes.max() + design.shape[1]) > _MOST_CELLS:
            break
        if (fit := regress(design[kept], response[kept], codes)) is None:
            break
        gradient = np.column_stack([design[kept], codes[:, None] == np.arange(len(fit.sizes))])
        misses = np.abs(fit.residuals) * outlying(fit.residuals, gradient)
        if not misses.max() > least:
            break
        kept[np.flatnonzero(kept)[misses.argmax()]] = False
    return ~kept


def outlying_points(x: Floats, y: Floats, least: float) -> Mask:
    """The same for a straight line."""
    return outlying_in_groups(x[:, None] / np.abs(x).max(), y, np.zeros(len(x), np.intp), least)


def outlying_cells(table: Floats, least: float) -> Mask:
    """The cells that an effect of their row and one of their column do not explain. NaN is a gap."""
    found, (row, column) = np.zeros(table.shape, bool), np.nonzero(np.isfinite(table))
    if 0 < len(row) * sum(table.shape) <= _MOST_CELLS:
        design = (column[:, None] == np.unique(column)[1:]).astype(float)
        found[row, column] = outlying_in_groups(design, table[row, column], row, least)
    return found


def _leverage(gradient: Floats, count: Floats) -> Floats:
    information = (gradient.T * count) @ gradient
    lengths = np.sqrt(np.diag(information)) + 1e-150
    scales = np.outer(lengths, lengths)
    inverse = np.linalg.pinv(information / scales, rcond=1e-13, hermitian=True) / scales
    leverage: Floats = np.einsum("ij,ij->i", gradient @ inverse, gradient)
    return leverage


def off_trend(age: Floats, size: Floats, count: Floats, fits: int = 1) -> Mask:
    """Sizes that are outliers about a smooth trend with age, on both the plain and the log scale."""
    x, root = np.log1p(age), np.sqrt(count)
    # The last column allows for growth that has all but stopped by the second age.
    design = np.column_stack([x**0, x, x**2, x == x.min()])
    found = np.ones(len(age), bool)
    for response in (size, np.log(size)):
        if found.any():
            residual = response - design @ np.linalg.lstsq(design * root[:, None], response * root)[0]
            found &= outlying(residual, design, count, fits)
    found &= np.abs(residual) > LEAST_OUTLIER
    return found


def stray(values: Floats) -> Mask:
    """Ages, or lengths in cm, far above all others, as a code such as 99 or a digit too many is."""
    distinct = np.unique(values[~np.isnan(values)])
    gaps = np.flatnonzero(distinct[1:] > 2 * distinct[:-1] + 20)
    gaps = gaps[gaps >= len(distinct) / 2]
    found: Mask = values > (distinct[gaps[0]] if len(gaps) else np.inf)
    return found


def outliers(rows: str, harm: str) -> Notice:
    """`rows` names them, and `harm` is a sentence on what they do to the answer."""
    return Notice(
        "outliers",
        f"Far from the rest of the data: {rows}. {harm} Look for a typing error, another unit or a code such "
        "as 99, and correct such rows or leave them out.",
    )


def scatter_trend(fitted: Floats, residual: Floats, count: Floats | None = None) -> int:
    """1 if the residuals grow with the fitted value, -1 if they shrink, else 0: Spearman's p < 0.001."""
    ends = np.cumsum(np.ones(len(fitted)) if count is None else count)
    n = int(min(ends[-1], _MOST_RANKED))
    rows = np.searchsorted(ends, (np.arange(n) + 0.5) * ends[-1] / n)
    x, y = _centred_ranks(fitted[rows]), _centred_ranks(np.abs(residual[rows]))
    if n < 10 or not (x.any() and y.any()):
        return 0
    rho = float(x @ y) / math.sqrt((x @ x) * (y @ y))
    t = critical_value(n - 2, 1 - FALSE_ALARMS)
    return int(np.sign(rho)) if abs(rho) > max(t / math.sqrt(n - 2 + t * t), _HARMLESS_TREND) else 0


def _centred_ranks(values: Floats) -> Floats:
    _, place, ties = np.unique(values, return_inverse=True, return_counts=True)
    ranks: Floats = (np.cumsum(ties) - ties / 2 - len(values) / 2)[place]
    return ranks


def exceeds(differences: Floats, least: float) -> bool:
    """Whether paired differences average more than `least`, and more than 0 with a one-sided p < 0.001."""
    known = differences[~np.isnan(differences)]
    if len(known) < 2:
        return False
    reach = critical_value(len(known) - 1, 1 - 2 * FALSE_ALARMS) * known.std(ddof=1) / math.sqrt(len(known))
    return bool(known.mean() > max(least, reach))


def as_sample(numbers: Floats) -> Floats:
    """Shares and small indices are judged as a modest sample of fish would be."""
    total = numbers.sum()
    return numbers * (_NOMINAL_SAMPLE / total) if total < _NOMINAL_SAMPLE and (numbers % 1).any() else numbers


def chance_of_excess(more: float | Floats, fewer: float | Floats) -> Floats:
    """The chance that the first of two equally common ages leads by so many fish."""
    return np.asarray(betainc(more, fewer + 1, 0.5))
