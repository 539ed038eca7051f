"""Plus groups: checks of ages labelled as one, such as "10+", and the signs of one that is not."""

from collections.abc import Collection, Mapping
from typing import Any

import numpy as np

from clupea_models.common.doubts import as_sample, chance_of_excess
from clupea_models.core.errors import ScenarioError
from clupea_models.core.rows import Rows
from clupea_models.core.scenario import Floats


def looks_like_plus_group(count: Floats) -> bool:
    """Whether numbers by age, after two falls, end in a rise of over 30% that is no chance (p < 0.01)."""
    last = as_sample(np.trim_zeros(count[~np.isnan(count)], "b"))[-4:]
    if len(last) < 4 or not last[0] > last[1] > last[2]:
        return False
    return bool(last[3] > 1.3 * last[2] and chance_of_excess(last[3], last[2]) < 0.01)


def oldest_with_fish(age: Floats, count: Floats) -> float:
    """Where an unlabelled plus group lies: files pad the ages beyond it with blanks or zeros."""
    return float(age[count > 0].max() if (count > 0).any() else age.max())


def check_plus_rows(table: str, rows: Rows[Any], plus_group: bool | None = None) -> None:
    """`check_plus_labels` and `check_plus_group_is_on`, for a table in columns."""
    labelled, age = rows.labelled_plus(), rows["age"]
    if not labelled.any():
        return
    ages, firsts = np.unique(age[labelled], return_index=True)
    plus = dict(zip(ages.tolist(), np.flatnonzero(labelled)[firsts].tolist(), strict=True))
    _check_oldest(table, plus, np.unique(age[~labelled & ~np.isnan(age)]).tolist())
    if plus_group is False:
        raise _switched_off(table)


def check_plus_labels(document: Any, *tables: str) -> None:
    """Refuse an age beside a plus group of the same or a lower number, while the labels are still text."""
    for table in tables:
        rows = document.get(table) if isinstance(document, dict) else None
        if isinstance(rows, list):
            _check_plus_labels(table, rows)


def _check_plus_labels(table: str, rows: list[Any]) -> None:
    labels = [row.get("age") if isinstance(row, dict) else None for row in rows]
    plus = {age: index for index, label in enumerate(labels) if (age := _plus_age(label)) is not None}
    if plus:
        _check_oldest(table, plus, {label for label in labels if isinstance(label, int | float)})


def _check_oldest(table: str, plus: Mapping[Any, int], plain: Collection[float]) -> None:
    """`plus` has a row for each age that is labelled."""
    age = min(plus)
    if age in plain:
        raise ScenarioError.at(
            f"{table}.{plus[age]}.age",
            f"The table has both age {age:g} and {age:g}+, and {age:g}+ is read as {age:g} and older. If it "
            f"means older than {age:g}, write it as {age + 1:g}+; otherwise add the two into one row, "
            f"{age:g}+.",
        )
    if (oldest := max(*plain, *plus, age)) > age:
        raise ScenarioError.at(
            f"{table}.{plus[age]}.age",
            f"The plus group {age:g}+ must be the oldest age, but the table also has age {oldest:g}. "
            f"Add the older fish into {age:g}+ throughout.",
        )


def has_plus_label(rows: Any) -> bool:
    return isinstance(rows, list) and any(
        isinstance(row, dict) and _plus_age(row.get("age")) is not None for row in rows
    )


def check_plus_group_is_on(document: Any, *tables: str) -> None:
    """Refuse a label such as 10+ in a scenario that says it has no plus group."""
    if not isinstance(document, dict) or document.get("plus_group") is not False:
        return
    for table in tables:
        if has_plus_label(document.get(table)):
            raise _switched_off(table)


def _switched_off(table: str) -> ScenarioError:
    return ScenarioError.at(
        "plus_group",
        f"The oldest age in {table} is labelled as a plus group. Set plus_group to true, or take those rows "
        "out.",
    )


def _plus_age(label: Any) -> int | None:
    if not isinstance(label, str) or not label.rstrip().endswith("+"):
        return None
    digits = label.strip()[:-1].strip()
    return int(digits) if digits.isascii() and digits.isdigit() and len(digits) <= 3 else None
