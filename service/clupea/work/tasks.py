"""What a worker's children compute. They get bytes and return bytes, and never see the database."""

import time
from dataclasses import dataclass
from functools import lru_cache
from typing import Any

import orjson

from clupea import blocks
from clupea.catalog.store import Catalog, study_kind
from clupea.references.binding import Binding, with_values
from clupea.runs.storage_format import Ending, guarded, success
from clupea_models.studies.study import Paused, Study


@dataclass(frozen=True, eq=False)
class Order:
    catalog: Catalog
    run_id: str
    kind: str
    model: str
    scenario: str
    bindings: list[Binding]

    def document(self) -> Any:
        return with_values(orjson.loads(self.scenario), self.bindings)

    # A run's input never changes, so its id stands for it.
    def __eq__(self, other: object) -> bool:
        return isinstance(other, Order) and other.run_id == self.run_id

    def __hash__(self) -> int:
        return hash(self.run_id)


@dataclass(frozen=True)
class Step:
    """A study's work so far: the data of a chunk up to `stop`, or the state of a paused conclusion."""

    data: bytes
    seconds: float
    stop: int = 0
    progress: float | None = None
    # Runs that a paused search hands out.
    members: int = 0


def load_models(catalog: Catalog) -> None:
    _ = catalog.models


def warm_up(order: Order) -> Ending | None:
    return guarded(order.run_id, order.catalog.model(order.model).warm_up or (lambda: None))


def run_single(order: Order) -> Ending:
    model = order.catalog.model(order.model)
    return guarded(order.run_id, lambda: success(model.run(model.validate(order.document()))))


def run_members(
    order: Order, start: int, stop: int, state: bytes | None, seconds: float, lost: str | None = None
) -> Step | Ending:
    def compute() -> Step:
        study = _study(order)
        began = time.perf_counter()
        chunk = study.run_members(start, stop, seconds, lost, state and blocks.unpack(state))
        return Step(blocks.pack(chunk.data), time.perf_counter() - began, stop=chunk.stop)

    return guarded(order.run_id, compute)


def conclude(
    order: Order, chunks: list[bytes], state: bytes | None, seconds: float, slots: int
) -> Step | Ending:
    def compute() -> Step | Ending:
        began = time.perf_counter()
        outcome = _study(order).conclude(
            map(blocks.unpack, chunks), state and blocks.unpack(state), seconds, slots
        )
        if isinstance(outcome, Paused):
            spent = time.perf_counter() - began
            return Step(blocks.pack(outcome.state), spent, progress=outcome.progress, members=outcome.members)
        return success(outcome)

    return guarded(order.run_id, compute)


@lru_cache(maxsize=1)
def _study(order: Order) -> Study:
    return study_kind(order.kind).prepare(order.catalog.model(order.model), order.document())
