"""A search that can pause.

scipy's solvers cannot be stopped and resumed, but they are deterministic. So each evaluation is remembered,
a pause abandons the solver, and the next call replays it from memory up to where it stopped. A search is a
series of stages; a finished stage keeps only its answer, which keeps the state small and the replay short.
"""

import json
import math
import time
import warnings
from abc import ABC, abstractmethod
from collections import defaultdict
from collections.abc import Callable, Iterable, Sequence
from typing import Any

import numpy as np

from clupea_models.core.errors import ModelError
from clupea_models.core.result import Output, Result, summary_outputs
from clupea_models.core.scenario import Floats
from clupea_models.studies.shared.bounds import SearchBounds, SearchRequest
from clupea_models.studies.shared.members import ERROR
from clupea_models.studies.shared.report import OUTPUT, UNIT, Column, Report
from clupea_models.studies.shared.subject import Subject, reason_for
from clupea_models.studies.shared.tables import packed, unpacked
from clupea_models.studies.study import Chunk, Paused

EVALUATION = Output("evaluation", "1", "The run's number, from 1.")
# Takes a run to the numbers that the solver needs and the few that are listed. May raise ModelError.
Measure = Callable[[Result], tuple[Floats, Sequence[float]]]


class _Pause(Exception):
    pass


class _Spent(Exception):
    pass


class Search:
    def __init__(self, subject: Subject, measure: Measure, limit: int, state: Any, seconds: float) -> None:
        self._subject, self._measure, self._limit = subject, measure, limit
        self._deadline = time.monotonic() + seconds
        state = state or defaultdict(list)
        self._runs_after: list[int] = list(state["runs_after"])
        self._stages: list[str | None] = list(state["stages"])
        self._memory: dict[str, str | None] = dict(state["memory"])
        # Every run so far, in order. One that failed has an error in place of scores.
        self.points: list[list[float]] = list(state["points"])
        self.scores: list[list[float] | None] = list(state["scores"])
        self.errors: list[str | None] = list(state["errors"])
        # Whether the limit on evaluations cut a stage short.
        self.spent = bool(state["spent"])
        self._stage = 0
        self._limited = True
        self._at_start = len(self.points)

    def state(self) -> dict[str, Any]:
        runs = {"points": self.points, "scores": self.scores, "errors": self.errors}
        stages = {"stages": self._stages, "runs_after": self._runs_after}
        return {"memory": self._memory, "spent": self.spent, **stages, **runs}

    def progress(self, stages: int) -> float:
        return min(max(len(self._stages) / stages, len(self.points) / self._limit), 0.99)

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

    def evaluate(self, point: Floats) -> Floats | None:
        """The measure of a run at this point; None if it fails."""
        key = packed(point)
        if key not in self._memory:
            if self._limited and len(self.points) >= self._limit:
                raise _Spent
            if len(self.points) > self._at_start and time.monotonic() >= self._deadline:
                raise _Pause
            self._memory[key] = self._run(point.tolist())
        stored = self._memory[key]
        return None if stored is None else unpacked(stored)

    def _run(self, point: list[float]) -> str | None:
        try:
            vector, scores = self._measure(self._subject.run(self._subject.document(point)))
            stored, listed, error = packed(vector), [float(score) for score in scores], None
        except Exception as failure:
            stored, listed, error = None, None, reason_for(failure)
        self.points.append(point)
        self.scores.append(listed)
        self.errors.append(error)
        return stored

    def screen(self, bounds: SearchBounds) -> dict[int, list[float]]:
        """Try points between the bounds. Returns the scores of those that work, by run."""
        design = bounds.design()[: self._limit // 2]
        self.stage(self._try_all, design)
        worked = {i: found for i, found in enumerate(self.scores[: self._runs_after[0]]) if found is not None}
        if not worked:
            raise ModelError(
                f"None of the {len(self.points)} points tried within the bounds could be used. "
                f"At {self.describe(self.points[0])}: {self.errors[0]}"
            )
        return worked

    def _try_all(self, points: Floats) -> None:
        for point in points:
            self.evaluate(point)

    def best(self, merit: Callable[[list[float]], Any]) -> Floats:
        """The point of least merit before the next stage. A replay sees the runs that it saw at first."""
        seen = self.scores[: self._runs_after[self._stage - 1]]
        _, index = min((merit(scores), i) for i, scores in enumerate(seen) if scores is not None)
        return np.array(self.points[index])

    def describe(self, point: Sequence[float] | Floats) -> str:
        pairs = zip(self._subject.variables, point, strict=True)
        return ", ".join(f"{variable.name} = {value:.6g}" for variable, value in pairs)

    def add_to(self, report: Report, scores: Sequence[Output], further: Sequence[Column] = ()) -> None:
        failed = [index for index, error in enumerate(self.errors) if error is not None]
        report.value(Output("evaluations", "1", "Runs of the model."), len(self.points))
        report.value(Output("failed_evaluations", "1", "Runs that failed."), len(failed))
        listed = np.array([found or [math.nan] * len(scores) for found in self.scores])
        report.table(
            "evaluations",
            "Every run that the search made.",
            [
                (EVALUATION, np.arange(1, len(self.points) + 1)),
                *zip(
                    (each.column for each in self._subject.variables), np.transpose(self.points), strict=True
                ),
                *zip(scores, listed.T, strict=True),
                *further,
                (ERROR, self.errors),
            ],
        )
        if failed:
            report.warn(
                "members_failed",
                f"{len(failed)} of {len(self.points)} runs failed, and the search went round them. The table "
                f"evaluations has each reason. At {self.describe(self.points[failed[0]])}: "
                f"{self.errors[failed[0]]}",
            )
        report.warnings += self._subject.replaced_lists()
        if self.spent:
            report.warn(
                "not_converged",
                f"The search stopped at its limit of {self._limit} runs, and this is the best point so far. "
                "Raise max_evaluations, or narrow the bounds.",
            )

    def add_scenario(self, report: Report, table: str, point: Floats, outputs: Sequence[str] | None) -> None:
        """Adds the scenario at a point that is known to work, with its summary and warnings."""
        scenario = self._subject.model.validate(self._subject.document(point.tolist()))
        result = self._subject.model.run(scenario)
        columns = [
            Output("model", "", "The id of the model."),
            Output("scenario", "", "The whole scenario, as JSON text."),
        ]
        text = json.dumps(scenario.model_dump(mode="json"), separators=(",", ":"), ensure_ascii=False)
        report.rows(
            table, "The scenario at the estimates, ready to run.", columns, [[self._subject.model.id, text]]
        )
        given = {each.name: each for each in summary_outputs(result)}
        chosen = [given.get(name) or self._subject.outputs[name] for name in outputs or given]
        report.rows(
            "outputs",
            "The model's summary at the estimates.",
            [OUTPUT, UNIT, Output("value", "", "The summary value.")],
            ([each.name, each.unit, result.summary.get(each.name)] for each in chosen),
        )
        for notice in result.warnings:
            report.warn("model_warned", f"At the estimates the model warns {notice.code}: {notice.message}")


class SearchStudy(ABC):
    """A study whose next run depends on the last, so that all its work is in the conclusion."""

    members = 0

    def __init__(self, subject: Subject, request: SearchRequest, columns: Sequence[str]) -> None:
        subject.check_continuous()
        self.subject, self.bounds = subject, SearchBounds(subject, request.inputs)
        subject.add_outputs_at(
            point.tolist() for point in (self.bounds.start, self.bounds.low, self.bounds.high)
        )
        subject.chosen_outputs(request.outputs)
        subject.check_names([EVALUATION.name, ERROR.name, *columns])
        self._limit, self._starts = request.max_evaluations, request.starts

    @abstractmethod
    def measure(self, result: Result) -> tuple[Floats, Sequence[float]]: ...

    @abstractmethod
    def solve(self, search: Search) -> Result: ...

    def run_members(self, start: int, stop: int, seconds: float, lost: str | None = None) -> Chunk:
        return Chunk(start, None)

    def conclude(self, chunks: Iterable[Any], state: Any, seconds: float) -> Result | Paused:
        search = Search(self.subject, self.measure, self._limit, state, seconds)
        # What the solvers have to say is read from their results.
        with warnings.catch_warnings(), np.errstate(all="ignore"):
            warnings.simplefilter("ignore")
            try:
                return self.solve(search)
            except _Pause:
                return Paused(search.state(), search.progress(self._starts + 7))
