"""Sobol's variance-based indices, by scipy's estimator (Saltelli et al. 2010, Table 2, b and f)."""

import math
import time
from collections.abc import Iterable, Iterator
from typing import Any

import numpy as np

from clupea_models.core.result import Output, Result
from clupea_models.core.scenario import Floats
from clupea_models.studies.sensitivity.notices import about_sobol
from clupea_models.studies.sensitivity.outputs import add_sobol_indices
from clupea_models.studies.sensitivity.scenario import SensitivityRequest
from clupea_models.studies.shared.distributions import BLOCK, rows_in_blocks, typical_values, values_at
from clupea_models.studies.shared.members import MemberStudy, is_constant
from clupea_models.studies.shared.subject import Subject
from clupea_models.studies.shared.tables import packed, unpacked
from clupea_models.studies.study import Paused

RESAMPLES = 500
# Where members fail, the inputs that are left are no longer independent, as the indices assume.
MAX_LOST_SHARE = 0.1
_LOSS = " A base sample with such a simulation is left out of the indices, which may bias them."


class Sobol(MemberStudy):
    """Each base sample is two independent points A and B, then A with each input in turn taken from B."""

    def __init__(self, subject: Subject, request: SensitivityRequest) -> None:
        subject.check_continuous()
        subject.add_outputs_at(typical_values(request.inputs))
        self.request = subject.stored(request)
        self._samples = 1 << (request.samples - 1).bit_length()
        self._group = len(request.inputs) + 2
        self._engine: Any = None
        super().__init__(
            subject, subject.chosen_outputs(request.outputs), self._samples * self._group, "samples"
        )

    def _block(self, index: int) -> Floats:
        from scipy.stats import qmc

        inputs = self.request.inputs
        if self._engine is None:
            self._engine = qmc.Sobol(2 * len(inputs), rng=np.random.default_rng(self.request.seed))
        if self._engine.num_generated > index * BLOCK:
            self._engine.reset()
        if skipped := index * BLOCK - self._engine.num_generated:
            self._engine.fast_forward(skipped)
        a, b = (values_at(inputs, half)[:, None, :] for half in np.hsplit(self._engine.random(BLOCK), 2))
        from_b = np.vstack([np.zeros(len(inputs)), np.ones(len(inputs)), np.eye(len(inputs))])
        return np.where(from_b, b, a).reshape(-1, len(inputs))

    def documents(self, start: int, stop: int) -> Iterator[dict[str, Any]]:
        rows = rows_in_blocks(lambda index: self._block(index).T, BLOCK * self._group, start, stop)
        return map(self.subject.document, rows)

    def conclude(self, chunks: Iterable[Any], state: Any, seconds: float, slots: int = 1) -> Result | Paused:
        members = self.gather(chunks)
        deadline = time.monotonic() + seconds
        # The resampling is the costly part, so it pauses between outputs.
        done: list[str] = list(state or ())
        for output in self.outputs[len(done) :]:
            done.append(packed(self._indices(members.floats(output.name))))
            if len(done) < len(self.outputs) and time.monotonic() >= deadline:
                return Paused(done, len(done) / len(self.outputs))
        points = np.vstack([self._block(index) for index in range(math.ceil(self._samples / BLOCK))])
        report = self.report(members, list(points[: self.members].T), _LOSS)
        report.value(Output("samples", "1", "The base sample size used.", "Base samples"), self._samples)
        indices = {
            output: unpacked(text).reshape(-1, 6) for output, text in zip(self.outputs, done, strict=True)
        }
        lacking = [
            f"{output.name} {why}"
            for output in self.outputs
            if (why := self._why_none(self._complete_samples(members.floats(output.name))))
        ]
        add_sobol_indices(report, indices)
        report.warnings += about_sobol(self.request, self._samples, indices, lacking)
        return report.result()

    def _complete_samples(self, values: Floats) -> Floats:
        grouped = values.reshape(self._samples, self._group)
        return grouped[~np.isnan(grouped).any(axis=1)]

    def _why_none(self, samples: Floats) -> str | None:
        if len(samples) < (1 - MAX_LOST_SHARE) * self._samples:
            lost = self._samples - len(samples)
            return f"has no value in {lost} of {self._samples} base samples; narrow the distributions"
        return "does not vary" if is_constant(samples[:, :2]) else None

    def _indices(self, values: Floats) -> Floats:
        """A row for each input: the first-order and the total index, each with its 95% limits."""
        samples = self._complete_samples(values)
        if self._why_none(samples):
            return np.full((self._group - 2, 6), np.nan)
        by_member = np.ascontiguousarray(samples.T) / np.abs(samples).max()
        # scipy takes only a power of two, so the first complete samples stand in for those that are lost.
        estimate = _estimate(by_member.take(np.resize(np.arange(len(samples)), self._samples), axis=1))
        # scipy's own bootstrap needs memory in proportion to the square of the sample size.
        generator = np.random.default_rng([1, self.request.seed or 0])
        resampled = [
            _estimate(by_member.take(generator.integers(len(samples), size=self._samples), axis=1))
            for _ in range(RESAMPLES)
        ]
        low, high = np.quantile(resampled, [0.025, 0.975], axis=0)
        return np.column_stack([estimate[0], low[0], high[0], estimate[1], low[1], high[1]])


def _estimate(by_member: Floats) -> Floats:
    from scipy.stats import sobol_indices

    inputs = len(by_member) - 2
    # scipy fails on a lone index, so a single input is given twice.
    mixed = by_member[2:] if inputs > 1 else by_member[[2, 2]]
    values: Any = {"f_A": by_member[:1], "f_B": by_member[1:2], "f_AB": mixed[:, None, :]}
    found = sobol_indices(func=values, n=by_member.shape[1])
    return np.array([found.first_order.ravel(), found.total_order.ravel()])[:, :inputs]
