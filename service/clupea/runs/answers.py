"""A stored result as people read it: under titles, and with an estimate's error and limits in its row."""

from collections.abc import Container, Mapping, Sequence
from dataclasses import dataclass
from typing import Any

from clupea_models.core.titles import title_of

_PARTS = ("_se", "_low", "_high")


@dataclass(frozen=True)
class Parameter:
    name: str
    title: str
    unit: str
    description: str
    estimate: float | None
    se: float | None
    low: float | None
    high: float | None


def titled(output: dict[str, Any]) -> str:
    """Runs of schema 0001 store no titles."""
    return str(output.get("title") or title_of(output["name"]))


def is_part(name: str, names: Container[str]) -> bool:
    """Whether an output is the error or a limit of another."""
    return any(name.endswith(part) and name.removesuffix(part) in names for part in _PARTS)


def parameters(outputs: Sequence[dict[str, Any]], values: Mapping[str, Any]) -> list[Parameter]:
    """Of a summary, or of one row of a table."""
    return [
        Parameter(
            each["name"],
            titled(each),
            each["unit"],
            each["description"],
            *(values.get(each["name"] + part) for part in ("", *_PARTS)),
        )
        for each in outputs
        if not is_part(each["name"], values)
    ]
