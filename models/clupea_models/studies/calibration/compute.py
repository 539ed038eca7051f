"""Bounded least squares of a model's inputs against observations."""

from collections.abc import Sequence
from typing import Any

import numpy as np

from clupea_models.core.errors import ScenarioError
from clupea_models.core.model import Model
from clupea_models.core.result import Output, Result, overflow
from clupea_models.core.scenario import Floats
from clupea_models.core.validation import validate
from clupea_models.studies.calibration.comparison import Comparison
from clupea_models.studies.calibration.outputs import add_precision, add_residuals
from clupea_models.studies.calibration.precision import Precision, precision
from clupea_models.studies.calibration.scenario import MAX_OBSERVATIONS, CalibrationRequest
from clupea_models.studies.shared.bounds import Frame
from clupea_models.studies.shared.report import Report
from clupea_models.studies.shared.search import Search, SearchStudy
from clupea_models.studies.shared.subject import Subject

MAX_ITERATIONS = 60
# A smooth model's slopes agree far better than this between two steps.
MAX_ROUGHNESS = 0.01
# The reach of each round of hops over a rough model, in steps.
HOPS = (5, 2, 0.5)
HOP_LENGTH = 4
# Modelled values times inputs. It bounds what a pause must store.
MAX_JACOBIAN_CELLS = 30_000
SUM_OF_SQUARES = Output("sum_of_squares", "1", "The weighted sum of squared residuals.")


class Calibration(SearchStudy):
    def __init__(self, model: Model[Any], document: dict[str, Any]) -> None:
        request = validate(CalibrationRequest, document)
        subject = Subject(model, request)
        super().__init__(subject, request, [SUM_OF_SQUARES.name])
        self.request = subject.stored(request)
        self._targets = [Comparison(subject, each, f"targets.{i}") for i, each in enumerate(request.targets)]
        self._ends = np.cumsum([target.size for target in self._targets])
        self._root_weights: Floats = np.sqrt(np.concatenate([target.weights for target in self._targets]))
        most = MAX_JACOBIAN_CELLS // len(request.inputs)
        if self._ends[-1] > most or len(self._root_weights) > MAX_OBSERVATIONS:
            raise ScenarioError.at(
                "targets",
                f"With {len(request.inputs)} inputs, give at most {MAX_OBSERVATIONS:,} observations, of at "
                f"most {most:,} different modelled values.",
            )

    def measure(self, result: Result) -> tuple[Floats, Sequence[float]]:
        modelled = np.concatenate([target.modelled(result) for target in self._targets])
        squares = np.sum(self._residuals(modelled) ** 2)
        if not np.isfinite(squares):
            raise overflow("the sum of squares")
        return modelled, [squares]

    def _by_target(self, modelled: Floats) -> list[tuple[Comparison, Floats]]:
        return list(zip(self._targets, np.split(modelled, self._ends[:-1]), strict=True))

    def _residuals(self, modelled: Floats) -> Floats:
        plain: Floats = np.concatenate([t.residuals(m) for t, m in self._by_target(modelled)])
        return self._root_weights * plain

    def _residuals_at(self, search: Search, point: Floats) -> Floats | None:
        modelled = search.evaluate(point)
        return None if modelled is None else self._residuals(modelled)

    def _jacobian(self, search: Search, point: Floats, step: float) -> Floats:
        centre = self._residuals_at(search, point)
        assert centre is not None
        return self.bounds.jacobian(lambda moved: self._residuals_at(search, moved), point, centre, step)

    def solve(self, search: Search) -> Result:
        screened, step = search.screen(self.bounds), self.request.step
        # The user's own guess is always among the starts.
        starts = sorted(screened, key=lambda run: (run != 0, screened[run]))[: self.request.starts]
        ends = [search.stage(self._descend, search, np.array(search.points[run]), step) for run in starts]
        # A wide step carries the search over the bumps of a rough model, and a fine one ends it exactly.
        search.stage(self._descend, search, search.best(sum), min(5 * step, 0.2))
        last = self._polish(search)
        roughness = search.stage(self._roughness, search, search.best(sum))
        rough = roughness is not None and roughness[0] > MAX_ROUGHNESS
        for reach in HOPS if rough else ():
            search.stage(self._hop, search, search.best(sum), reach * step)
            last = self._polish(search)
        search.stage(self._try_bounds, search, search.best(sum), limited=False)
        point = search.best(sum)
        found = search.stage(self._inspect, search, point, limited=False)
        assert found is not None
        modelled, jacobian = found[: self._ends[-1]], found[self._ends[-1] :].reshape(-1, len(point))
        report = self._report(search, point, modelled, jacobian, [end for end in ends if end is not None])
        if last is not None and not last[-1] and not search.spent:
            report.warn(
                "not_converged",
                "The sum of squares was still falling when the search ended. Run it again with these "
                "estimates as `start`, or fit fewer inputs.",
            )
        if rough:
            report.warn(
                "rough_model",
                "The model has jumps or kinks near the estimates, so the fit may rest in a small dip beside "
                "the best one. The standard errors do not allow for that: trust the estimates to no better "
                f"than about {200 * step:g}%.",
            )
        return report.result()

    def _polish(self, search: Search) -> Floats | None:
        search.stage(self._descend, search, search.best(sum), self.request.step)
        return search.stage(self._descend, search, search.best(sum), self.request.step / 100)

    def _roughness(self, search: Search, point: Floats) -> float:
        """How far the slopes over a wide and a fine step disagree, as a fraction of the former."""
        wide, fine = (self._jacobian(search, point, self.request.step / each) for each in (1, 100))
        lengths = np.linalg.norm(wide, axis=0)
        differences = np.nan_to_num(np.linalg.norm(wide - fine, axis=0) / lengths)
        modelled = search.evaluate(point)
        assert modelled is not None
        telling = lengths * self.request.step * self.bounds.size(point) > 1e4 * self._noise(modelled)
        return float(differences[telling].max(initial=0))

    def _hop(self, search: Search, point: Floats, reach: float) -> None:
        """Gauss-Newton steps from nearby points. Unlike a descent, they can go uphill to leave a dip."""
        size = self.bounds.size(point)
        inverse = np.linalg.pinv(np.nan_to_num(self._jacobian(search, point, min(reach, 0.2))) * size)
        for trial in self.bounds.around(point, reach):
            for _ in range(HOP_LENGTH):
                if (residuals := self._residuals_at(search, trial)) is None:
                    break
                trial = self.bounds.clip(trial - size * np.clip(inverse @ residuals, -2 * reach, 2 * reach))

    def _noise(self, modelled: Floats) -> float:
        """The length of the residuals that rounding error alone could give."""
        compared = self._by_target(modelled)
        sizes = [np.ones(len(t.slots)) if t.target.scale == "log" else m[t.slots] for t, m in compared]
        return 1e-12 * float(np.linalg.norm(self._root_weights * np.concatenate(sizes)))

    def _descend(self, search: Search, start: Floats, step: float) -> list[float] | None:
        """The point where trust-region least squares ends, its sum of squares, and whether it settled."""
        from scipy.optimize import least_squares

        frame, first = Frame(self.bounds, start), self._residuals_at(search, start)
        assert first is not None
        length = float(np.linalg.norm(first))
        if length == 0:
            return [*start, 0, True]

        def residuals(coordinates: Floats) -> Floats:
            found = self._residuals_at(search, frame.point(coordinates))
            return np.full(len(first), np.nan) if found is None else found / length

        def jacobian(coordinates: Floats) -> Floats:
            return np.nan_to_num(self._jacobian(search, frame.point(coordinates), step)) * frame.size / length

        # The solver starts just inside a bound, where the model may fail although it works on the bound.
        inside = np.clip(frame.start, frame.low + 1e-8, frame.high - 1e-8)
        if np.isnan(residuals(inside)).any():
            return None
        try:
            fit = least_squares(
                residuals,
                inside,
                jacobian,
                bounds=(frame.low, frame.high),
                ftol=1e-9,
                xtol=1e-9,
                gtol=1e-14,
                max_nfev=MAX_ITERATIONS,
            )
        except (ValueError, np.linalg.LinAlgError):
            return None
        return [*frame.point(fit.x), 2 * fit.cost * length**2, fit.status > 0 or fit.cost > 0.495]

    def _try_bounds(self, search: Search, point: Floats) -> None:
        search.evaluate(self.bounds.snapped(point))

    def _inspect(self, search: Search, point: Floats) -> Floats:
        modelled = search.evaluate(point)
        assert modelled is not None
        return np.concatenate([modelled, self._jacobian(search, point, self.request.step).ravel()])

    def _report(
        self, search: Search, point: Floats, modelled: Floats, jacobian: Floats, ends: Sequence[Floats]
    ) -> Report:
        residuals, compared = self._residuals(modelled), self._by_target(modelled)
        noise = self._noise(modelled)
        fit = precision(jacobian, residuals, noise / (self.request.step * self.bounds.size(point)))
        report = Report()
        squares = float(residuals @ residuals)
        report.value(SUM_OF_SQUARES, squares)
        report.value(Output("n", "1", "Observations used."), len(residuals))
        add_precision(report, self.subject.variables, self.bounds, point, fit)
        add_residuals(report, compared)
        search.add_scenario(report, "fitted_scenario", point, self.request.outputs)
        search.add_to(report, [SUM_OF_SQUARES])
        if (rival := self._rival(point, fit, max(squares, (1e5 * noise) ** 2), ends)) is not None:
            report.warn(
                "several_solutions",
                f"A fit about as good lies at {search.describe(rival)}. The standard errors do not allow for "
                "it. Narrow the bounds, or add observations.",
            )
        return report

    def _rival(self, point: Floats, fit: Precision, squares: float, ends: Sequence[Floats]) -> Floats | None:
        """A distant end of another start that a likelihood ratio test at 5% would not reject."""
        if (fit.idle | fit.inseparable).any():
            return None
        near = 4 * np.nan_to_num(fit.standard_errors) + 2 * self.request.step * self.bounds.size(point)
        accepted = squares * (1 + 3.84 / max(fit.degrees_of_freedom, 1))
        rivals = (end[:-2] for end in ends if end[-2] <= accepted and (abs(end[:-2] - point) > near).any())
        return next(rivals, None)
