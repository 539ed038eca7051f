"""What a study is to whoever runs it: members in chunks, then a conclusion that may pause."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from typing import Any, Protocol

from clupea_models.core.model import Example, Model
from clupea_models.core.result import Result
from clupea_models.studies.request import StudyRequest


@dataclass(frozen=True)
class Chunk:
    """The members before `stop` are done. `data` is plain JSON, for `conclude`."""

    stop: int
    data: Any


@dataclass(frozen=True)
class Paused:
    """An unfinished conclusion. `state` is plain JSON, to be handed back with the next call."""

    state: Any
    progress: float | None
    # Further members to run first, numbered on from the last. Their chunks replace all earlier ones.
    members: int = 0


class Study(Protocol):
    """Its numbers depend on the request alone: not on chunk sizes, their order, pauses or slots."""

    @property
    def request(self) -> StudyRequest:
        """With the base scenario filled in and every seed drawn."""

    @property
    def members(self) -> int:
        """How many runs are known beforehand; none in a search."""

    def run_members(
        self, start: int, stop: int, seconds: float, lost: str | None = None, state: Any = None
    ) -> Chunk:
        """Run at least one member from `start`, and go on until `stop` or for about `seconds`.

        With `lost`, none is run and each fails for that reason: it is how a crash becomes a row.
        """

    def conclude(self, chunks: Iterable[Any], state: Any, seconds: float, slots: int = 1) -> Result | Paused:
        """The result from the data of all chunks, in member order. `state` is None at first."""


@dataclass(frozen=True)
class StudyKind:
    id: str
    title: str
    description: str
    # Raised whenever the same request would give other numbers.
    version: str
    request: type[StudyRequest]
    # Every summary value and table that a result can have. Their units and columns follow from the request.
    summary_names: Sequence[str]
    table_names: Sequence[str]
    # Each `scenario` is a whole request.
    examples: Sequence[Example]
    # Takes a request whose `scenario` is whole and whose tables are rows. Raises ScenarioError for every
    # fault that shows without running the model.
    prepare: Callable[[Model[Any], dict[str, Any]], Study]
