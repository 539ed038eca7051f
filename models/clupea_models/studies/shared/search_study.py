"""A study whose next run depends on the last, so that its work is in the conclusion."""

import time
import warnings
from abc import ABC, abstractmethod
from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager
from typing import Any

import numpy as np

from clupea_models.core.errors import ModelError
from clupea_models.core.result import Result
from clupea_models.core.scenario import Floats
from clupea_models.studies.shared.bounds import SearchBounds, SearchRequest
from clupea_models.studies.shared.members import ERROR
from clupea_models.studies.shared.search import Pause, Search, Trial
from clupea_models.studies.shared.search_outputs import EVALUATION
from clupea_models.studies.shared.subject import Subject, reason_for
from clupea_models.studies.shared.tables import packed, unpacked
from clupea_models.studies.study import Chunk, Paused


class SearchStudy(ABC):
    members = 0

    def __init__(self, subject: Subject, request: SearchRequest, columns: Sequence[str]) -> None:
        subject.check_continuous()
        self.subject, self.bounds = subject, SearchBounds(subject, request.inputs)
        subject.add_outputs_at(
            point.tolist() for point in (self.bounds.start, self.bounds.low, self.bounds.high)
        )
        subject.chosen_outputs(request.outputs)
        subject.check_names([EVALUATION.name, ERROR.name, *columns])
        self._limit = request.max_evaluations

    @abstractmethod
    def measure(self, result: Result) -> tuple[Floats, Sequence[float]]:
        """The numbers that the solver needs, and the few that are listed. May raise ModelError."""

    @abstractmethod
    def solve(self, search: Search) -> Result: ...

    def run_members(
        self, start: int, stop: int, seconds: float, lost: str | None = None, state: Any = None
    ) -> Chunk:
        """Runs points that a paused search has handed out."""
        if lost is not None:
            # A crash in the search's own slot ends it too.
            raise ModelError(lost)
        deadline, first = time.monotonic() + seconds, state["handed_out"] - len(state["wanted"])
        trials = {}
        for key in state["wanted"][start - first : stop - first]:
            trials[key] = list(self._run(unpacked(key)))
            if time.monotonic() >= deadline:
                break
        return Chunk(start + len(trials), trials)

    def conclude(self, chunks: Iterable[Any], state: Any, seconds: float, slots: int = 1) -> Result | Paused:
        ready = {key: trial for chunk in chunks for key, trial in chunk.items()}
        search = Search(self.subject, self._run, self._limit, state, ready, seconds, slots)
        with _quietly():
            try:
                return self.solve(search)
            except Pause as pause:
                return search.paused(pause.wanted)

    def _run(self, point: Floats) -> Trial:
        try:
            with _quietly():
                vector, scores = self.measure(self.subject.run(self.subject.document(point.tolist())))
        except Exception as failure:
            return None, None, reason_for(failure)
        return packed(vector), [float(score) for score in scores], None


@contextmanager
def _quietly() -> Iterator[None]:
    """What the solvers have to say is read from their results."""
    with warnings.catch_warnings(action="ignore"), np.errstate(all="ignore"):
        yield
