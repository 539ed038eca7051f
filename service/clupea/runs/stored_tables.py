"""The stored tables of a run, described as they were declared when it ran."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any, Self

import orjson

from clupea.blocks import Block, Cells, joined, read


@dataclass(frozen=True)
class StoredTable:
    name: str
    description: str
    # Each has `name`, `unit` and `description`.
    columns: list[dict[str, str]]
    row_count: int
    blocks: list[Block]
    offset: int = 0
    limit: int | None = None

    @classmethod
    def of(
        cls, stored: dict[str, Any], blocks: list[Block], offset: int = 0, limit: int | None = None
    ) -> Self:
        return cls(
            stored["name"],
            stored["description"],
            stored["columns"],
            stored["row_count"],
            blocks,
            offset,
            limit,
        )

    @property
    def names(self) -> list[str]:
        return [column["name"] for column in self.columns]

    def parts(self) -> Iterator[Cells]:
        return read(self.blocks, self.offset, self.limit)

    def rows(self) -> Iterator[tuple[Any, ...]]:
        for part in self.parts():
            yield from zip(*part, strict=True)

    def by_column(self) -> dict[str, list[Any]]:
        return dict(zip(self.names, joined(self.parts(), len(self.columns)), strict=True))


def outputs_of(run: dict[str, Any]) -> dict[str, Any]:
    """The declared `summary`, `tables` and `plots`, and the `answer`; empty for a run without a result."""
    return {"summary": [], "tables": [], "plots": [], "answer": None, **orjson.loads(run["outputs"] or "{}")}


def main_first(outputs: dict[str, Any]) -> list[dict[str, Any]]:
    """The plots of `outputs_of`."""
    main = (outputs["answer"] or {}).get("plot")
    return sorted(outputs["plots"], key=lambda plot: plot["name"] != main)
