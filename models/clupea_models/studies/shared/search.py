"""A search that can pause, and hand out runs to other slots.

scipy's solvers cannot be stopped and resumed, but they are deterministic. So each evaluation is remembered,
a pause abandons the solver, and the next call replays it from memory up to where it stopped. A search is a
series of stages; a finished stage keeps only its answer, which keeps the state small and the replay short.

Runs that were handed out come back as ready answers, which the search takes up in its own order. So neither
its route nor its result depends on the slots.
"""

import base64
import math
import time
import zlib
from collections import defaultdict
from collections.abc import Callable, Iterable, Sequence
from typing import Any

import numpy as np

from clupea_models.core.errors import ModelError
from clupea_models.core.scenario import Floats
from clupea_models.studies.shared.bounds import SearchBounds
from clupea_models.studies.shared.subject import Subject
from clupea_models.studies.shared.tables import packed, unpacked
from clupea_models.studies.study import Paused

# Handing runs out and taking them back costs about this long.
HANDOVER_SECONDS = 0.15
# A run's packed measure and its scores, or else why it failed.
Trial = tuple[str | None, list[float] | None, str | None]


class Pause(Exception):
    def __init__(self, wanted: Sequence[str] = ()) -> None:
        self.wanted = wanted


class _Spent(Exception):
    pass


class Search:
    def __init__(
        self,
        subject: Subject,
        run: Callable[[Floats], Trial],
        limit: int,
        state: Any,
        ready: dict[str, Trial],
        seconds: float,
        slots: int,
    ) -> None:
        self._subject, self._run, self.limit, self._ready, self._slots = subject, run, limit, ready, slots
        self._deadline = time.monotonic() + seconds
        # A search that an earlier release paused starts afresh.
        state = state if state and "handed_out" in state else defaultdict(list, points=_squeezed([]))
        self._runs_after: list[int] = list(state["runs_after"])
        self._stages: list[str | None] = list(state["stages"])
        self._memory: dict[str, str | None] = dict(state["memory"])
        # Every run so far, in order. One that failed has an error in place of scores.
        self.points = list(_unsqueezed(state["points"]).reshape(-1, len(subject.variables)))
        self.scores: list[list[float] | None] = list(state["scores"])
        self.errors: list[str | None] = list(state["errors"])
        # Whether the limit on evaluations cut a stage short.
        self.spent = bool(state["spent"])
        self._handed_out: int = state["handed_out"] or 0
        self._run_seconds: float = state["run_seconds"] or 0
        self._stage = 0
        self._limited = True
        self._at_start = len(self.points)

    def paused(self, wanted: Sequence[str]) -> Paused:
        runs = {"points": _squeezed(self.points), "scores": self.scores, "errors": self.errors}
        stages = {"stages": self._stages, "runs_after": self._runs_after, "memory": self._memory}
        sharing = {
            "wanted": list(wanted),
            "handed_out": self._handed_out + len(wanted),
            "run_seconds": self._run_seconds,
        }
        # Nobody knows how long a search takes. A hundred runs an input is usual.
        progress = len(self.points) / min(self.limit, len(self.points) + 100 * len(self._subject.variables))
        return Paused({"spent": self.spent, **runs, **stages, **sharing}, min(progress, 0.99), len(wanted))

    @property
    def runs_before(self) -> int:
        """The runs before the next stage. A replay sees those that it saw at first."""
        return self._runs_after[self._stage - 1]

    def stage(self, work: Callable[..., Any], *arguments: Any, limited: bool = True) -> Floats | None:
        """The numbers that `work` returns, flattened; None if it returns none or the evaluations run out."""
        if self._stage == len(self._stages):
            self._limited = limited
            try:
                answer = work(*arguments)
            except _Spent:
                answer, self.spent = None, True
            self._stages.append(None if answer is None else packed(np.ravel(answer)))
            self._runs_after.append(len(self.points))
            self._memory = {}
        stored = self._stages[self._stage]
        self._stage += 1
        return None if stored is None else unpacked(stored)

    def expect(self, points: Iterable[Floats]) -> None:
        """Says which points come next, so that other slots can run them if that saves time."""
        # Until it has made a further run, the search is replaying what it handed out before.
        if self._slots == 1 or len(self.points) == self._at_start:
            return
        keys = dict.fromkeys(map(packed, points))
        wanted = [key for key in keys if key not in self._memory and key not in self._ready]
        wanted = wanted[: max(self.limit - len(self.points), 0)] if self._limited else wanted
        if (len(wanted) - math.ceil(len(wanted) / self._slots)) * self._run_seconds > HANDOVER_SECONDS:
            raise Pause(wanted)

    def evaluate(self, point: Floats) -> Floats | None:
        """The measure of a run at this point; None if it fails."""
        key = packed(point)
        if key not in self._memory:
            if self._limited and len(self.points) >= self.limit:
                raise _Spent
            self._memory[key], scores, error = self._ready.get(key) or self._run_here(point)
            self.points.append(point.copy())
            self.scores.append(scores)
            self.errors.append(error)
        stored = self._memory[key]
        return None if stored is None else unpacked(stored)

    def evaluate_all(self, points: Floats | Sequence[Floats]) -> None:
        # The first shows what a run costs.
        for index, point in enumerate(points):
            if index == 1:
                self.expect(points)
            self.evaluate(point)

    def _run_here(self, point: Floats) -> Trial:
        began = time.monotonic()
        if len(self.points) > self._at_start and began >= self._deadline:
            raise Pause
        trial = self._run(point)
        self._run_seconds = time.monotonic() - began
        return trial

    def screen(self, bounds: SearchBounds) -> dict[int, list[float]]:
        """Try points between the bounds. Returns the scores of those that work, by run."""
        design = bounds.design()[: self.limit // 2]
        self.stage(self.evaluate_all, design)
        worked = {i: found for i, found in enumerate(self.scores[: self._runs_after[0]]) if found is not None}
        if not worked:
            raise ModelError(
                f"None of the {len(self.points)} points tried within the bounds could be used. "
                f"At {self.describe(self.points[0])}: {self.errors[0]}"
            )
        return worked

    def best(self, merit: Callable[[list[float]], Any]) -> Floats:
        """The point of least merit before the next stage."""
        seen = self.scores[: self.runs_before]
        _, index = min((merit(scores), i) for i, scores in enumerate(seen) if scores is not None)
        return np.array(self.points[index])

    def describe(self, point: Sequence[float] | Floats) -> str:
        pairs = zip(self._subject.variables, point, strict=True)
        return ", ".join(f"{variable.name} = {value:.6g}" for variable, value in pairs)


def _squeezed(points: Sequence[Floats]) -> str:
    """Most points differ from the last in one input, and every pause stores them all."""
    return base64.b64encode(zlib.compress(np.array(points, dtype="<f8").tobytes(), 1)).decode()


def _unsqueezed(text: str) -> Floats:
    return np.frombuffer(zlib.decompress(base64.b64decode(text)), dtype="<f8")
