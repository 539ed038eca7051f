"""From arrays to a summary and to the columns of a tidy table."""

import math
from collections.abc import Iterable, Mapping
from typing import Any

import numpy as np
from numpy.typing import NDArray

from clupea_models.core.result import Summary

Arrays = dict[str, NDArray[Any]]


def or_null(value: float | None) -> float | None:
    return None if value is None or math.isnan(value) else value


def with_nulls(values: Mapping[str, float | None]) -> Summary:
    return {name: or_null(value) for name, value in values.items()}


def texts(values: Iterable[str | None]) -> NDArray[Any]:
    return np.array(list(values), dtype=object)


def grid(*axes: Mapping[str, NDArray[Any]]) -> Arrays:
    """Key columns for an array with these axes, raveled. One axis may carry several columns."""
    lengths = [len(next(iter(axis.values()))) for axis in axes]
    return {
        name: values.repeat(math.prod(lengths[place + 1 :]))[None]
        .repeat(math.prod(lengths[:place]), 0)
        .ravel()
        for place, axis in enumerate(axes)
        for name, values in axis.items()
    }


def joined(parts: Iterable[Mapping[str, NDArray[Any]]]) -> Arrays:
    """Tables with the same columns, one under the other."""
    every = list(parts)
    return {name: np.concatenate([part[name] for part in every]) for name in every[0]}
