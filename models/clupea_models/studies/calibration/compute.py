"""Bounded least squares of a model's inputs against observations."""

from collections.abc import Sequence
from typing import Any

import numpy as np

from clupea_models.core.model import Model
from clupea_models.core.result import Result, overflow
from clupea_models.core.scenario import Floats
from clupea_models.core.validation import validate
from clupea_models.studies.calibration.comparison import Observations
from clupea_models.studies.calibration.draws import CHECKED_DRAWS, DRAWS, joint_draws
from clupea_models.studies.calibration.fit import Fit
from clupea_models.studies.calibration.least_squares import Descent, LeastSquares
from clupea_models.studies.calibration.notices import (
    about_draws,
    about_held_out,
    about_precision,
    about_rivals,
    about_search,
)
from clupea_models.studies.calibration.outputs import SUM_OF_SQUARES, calibration_report
from clupea_models.studies.calibration.scenario import CalibrationRequest
from clupea_models.studies.shared.search import Search
from clupea_models.studies.shared.search_study import SearchStudy
from clupea_models.studies.shared.subject import Subject

# A smooth model's slopes agree far better than this between two steps.
MAX_ROUGHNESS = 0.01
# The reach of each round of hops over a rough model, in steps.
HOPS = (5, 2, 0.5)
# A descent ends when an iteration takes less than this share off the sum of squares.
ROUGHLY, CLOSELY, EXACTLY = 1e-3, 1e-5, 1e-7
# The share of its runs that a search may spend before it keeps to the best start.
FOR_THE_STARTS = 0.5


class Calibration(SearchStudy):
    def __init__(self, model: Model[Any], document: dict[str, Any]) -> None:
        request = validate(CalibrationRequest, document)
        subject = Subject(model, request)
        super().__init__(subject, request, [SUM_OF_SQUARES.name])
        self.request = subject.stored(request)
        self._observations = Observations(subject, request.targets)

    def measure(self, result: Result) -> tuple[Floats, Sequence[float]]:
        modelled = self._observations.modelled(result)
        squares = np.sum(self._observations.residuals(modelled) ** 2)
        if not np.isfinite(squares):
            raise overflow("the sum of squares")
        return modelled, [squares]

    def solve(self, search: Search) -> Result:
        screened, step = search.screen(self.bounds), self.request.step
        solver = LeastSquares(search, self.bounds, self._observations)
        # The user's own guess is always among the starts.
        starts = sorted(screened, key=lambda run: (run != 0, screened[run]))[: self.request.starts]
        points = [search.points[run] for run in starts]
        ends = solver.descend(points, step, ROUGHLY, exact=False, until=FOR_THE_STARTS * search.limit)
        # A wide step carries the search over the bumps of a rough model, and a fine one ends it exactly.
        solver.descend([search.best(sum)], min(5 * step, 0.2), ROUGHLY)
        last = self._polish(search, solver)
        roughness = search.stage(solver.roughness, search.best(sum), step)
        is_rough = roughness is not None and roughness[0] > MAX_ROUGHNESS
        for reach in HOPS if is_rough else ():
            search.stage(solver.hop, search.best(sum), reach * step)
            last = self._polish(search, solver)
        search.stage(search.evaluate_all, [self.bounds.snapped(search.best(sum))], limited=False)
        fit = self._fit_at(search, search.best(sum))
        draws, tried = self._draws(search, fit)
        report = calibration_report(self.subject, search, fit, draws, self.request.outputs)
        report.warnings += [
            *about_precision(self.subject, fit),
            *about_rivals(search, fit, ends),
            *about_search(is_falling=last.gain > CLOSELY and not search.spent, is_rough=is_rough),
            *about_draws(fit, draws, tried),
            *about_held_out(self.subject, fit),
        ]
        return report.result()

    def _polish(self, search: Search, solver: LeastSquares) -> Descent:
        solver.descend([search.best(sum)], self.request.step, CLOSELY)
        return solver.descend([search.best(sum)], self.request.step / 100, EXACTLY)[0]

    def _fit_at(self, search: Search, point: Floats) -> Fit:
        def on_scale(moved: Floats) -> Floats | None:
            modelled = search.evaluate(moved)
            return None if modelled is None else self._observations.on_scale(modelled)

        def inspect() -> Floats:
            search.expect([point, *self.bounds.neighbours(point, self.request.step)])
            modelled = search.evaluate(point)
            assert modelled is not None
            centre = self._observations.on_scale(modelled)
            return np.column_stack(
                [modelled, self.bounds.jacobian(on_scale, point, centre, self.request.step)]
            )

        found = search.stage(inspect, limited=False)
        assert found is not None
        table = found.reshape(-1, 1 + len(point))
        return Fit(self.bounds, self._observations, point, table[:, 0], table[:, 1:], self.request.step)

    def _draws(self, search: Search, fit: Fit) -> tuple[Floats | None, Sequence[list[float] | None]]:
        """The draws, and the sum of squares that the model itself gives for the first few."""
        if not fit.precision.degrees_of_freedom:
            return None, ()
        drawn = search.stage(joint_draws, self.bounds, fit.point, fit.jacobian, fit.residuals)
        assert drawn is not None
        draws, before = drawn.reshape(DRAWS, -1), search.runs_before
        if not search.spent:
            search.stage(search.evaluate_all, draws[:CHECKED_DRAWS], limited=False)
        return draws, search.scores[before:]
