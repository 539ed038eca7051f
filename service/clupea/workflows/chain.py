"""How far each step of a workflow has come. The run's own table `steps` is the only record of that."""

from collections import Counter
from collections.abc import Callable
from dataclasses import dataclass, field
from typing import Any, Self

import orjson

from clupea import blocks
from clupea.db.records import Record
from clupea.errors import NotFoundError
from clupea.runs.store import OPEN
from clupea.runs.stored_tables import StoredTable, outputs_of

# Beside these and the ends of a run, a step may be skipped.
WAITING, RUNNING, SKIPPED = "waiting", "running", "skipped"


@dataclass
class StepState:
    kind: str
    model: str
    # The steps that it refers to.
    sources: list[str] = field(default_factory=list)
    status: str = WAITING
    run: str | None = None
    reused: bool = False
    answer: str | None = None
    warning_codes: str | None = None


@dataclass
class Chain:
    # Each comes after its sources.
    steps: dict[str, StepState]
    # The table as it was read, by which a writer sees that another came first.
    read_from: list[blocks.Block] = field(default_factory=list)
    # Of the steps that have ended since.
    new_warnings: list[dict[str, str]] = field(default_factory=list)

    @classmethod
    def of(cls, workflow: Record, blocks_of: Callable[[str, str], list[blocks.Block]]) -> Self:
        tables = {
            spec["name"]: StoredTable.of(spec, blocks_of(workflow["id"], spec["name"]))
            for spec in outputs_of(workflow)["tables"]
            if spec["name"] in ("steps", "links")
        }
        rows = (dict(zip(tables["steps"].names, row, strict=True)) for row in tables["steps"].rows())
        steps = {
            row["step"]: StepState(
                row["kind"],
                row["model"],
                [],
                row["status"],
                row["run"],
                row["reused"],
                row["answer"],
                row["warnings"],
            )
            for row in rows
        }
        if not steps:
            raise NotFoundError("The workflow has just been deleted.")
        for source, name in tables["links"].rows():
            steps[name].sources.append(source)
        return cls(steps, tables["steps"].blocks)

    def columns(self) -> dict[str, dict[str, list[Any]]]:
        states = self.steps.values()
        return {
            "steps": {
                "step": list(self.steps),
                "run": [each.run for each in states],
                "status": [each.status for each in states],
                "reused": [each.reused for each in states],
                "kind": [each.kind for each in states],
                "model": [each.model for each in states],
                "answer": [each.answer for each in states],
                "warnings": [each.warning_codes for each in states],
            },
            "links": {
                "source": [source for each in states for source in each.sources],
                "step": [name for name, each in self.steps.items() for _ in each.sources],
            },
        }

    def counts(self) -> Counter[str]:
        return Counter(each.status for each in self.steps.values())

    @property
    def progress(self) -> float:
        counts = self.counts()
        return 1 - (counts[WAITING] + counts[RUNNING]) / len(self.steps)

    def follow(self, name: str, run: Record, *, reused: bool = False) -> None:
        """Take note of a step's run as it stands now."""
        step = self.steps[name]
        step.run, step.reused = run["id"], reused
        step.status = RUNNING if run["status"] in OPEN else run["status"]
        if step.status == RUNNING:
            return
        answer, warnings = outputs_of(run)["answer"], orjson.loads(run["warnings"])
        step.answer = orjson.loads(run["error"])["message"] if run["error"] else answer and answer["words"]
        step.warning_codes = ", ".join(dict.fromkeys(each["code"] for each in warnings)) or None
        self.new_warnings += [
            {"code": each["code"], "message": f"Step `{name}`: {each['message']}"} for each in warnings
        ]
