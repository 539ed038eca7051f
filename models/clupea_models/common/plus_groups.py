"""Checks of ages labelled as a plus group, such as "10+"."""

from typing import Any

from clupea_models.core.errors import ScenarioError


def check_plus_labels(document: Any, *tables: str) -> None:
    """Refuse an age beside a plus group of the same or a lower number, while the labels are still text."""
    for table in tables:
        rows = document.get(table) if isinstance(document, dict) else None
        if isinstance(rows, list):
            _check_plus_labels(table, rows)


def _check_plus_labels(table: str, rows: list[Any]) -> None:
    labels = [row.get("age") if isinstance(row, dict) else None for row in rows]
    plus = {age: index for index, label in enumerate(labels) if (age := _plus_age(label)) is not None}
    if not plus:
        return
    age = min(plus)
    plain = {label for label in labels if isinstance(label, int | float)}
    if age in plain:
        raise ScenarioError.at(
            f"{table}.{plus[age]}.age",
            f"The table has both age {age} and {age}+, and {age}+ is read as {age} and older. If it means "
            f"older than {age}, write it as {age + 1}+; otherwise add the two into one row, {age}+.",
        )
    if (oldest := max(plain | plus.keys())) > age:
        raise ScenarioError.at(
            f"{table}.{plus[age]}.age",
            f"The plus group {age}+ must be the oldest age, but the table also has age {oldest}. "
            f"Add the older fish into {age}+ throughout.",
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
            raise ScenarioError.at(
                "plus_group",
                f"The oldest age in {table} is labelled as a plus group. Set plus_group to true, or take "
                "those rows out.",
            )


def _plus_age(label: Any) -> int | None:
    if not isinstance(label, str) or not label.rstrip().endswith("+"):
        return None
    digits = label.strip()[:-1].strip()
    return int(digits) if digits.isascii() and digits.isdigit() and len(digits) <= 3 else None
