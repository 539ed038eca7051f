"""Sobol's variance-based indices, by scipy's estimator (Saltelli et al. 2010, Table 2, b and f)."""

import math
import time
from collections.abc import Iterable, Iterator
from typing import Any

import numpy as np

from clupea_models.core.plot import Layer, Plot
from clupea_models.core.result import Output, Result
from clupea_models.core.scenario import Floats
from clupea_models.studies.sensitivity.scenario import SensitivityRequest
from clupea_models.studies.shared.distributions import BLOCK, rows_in_blocks, typical_values, values_at
from clupea_models.studies.shared.members import Members, MemberStudy, is_constant
from clupea_models.studies.shared.report import INPUT, OUTPUT, Report
from clupea_models.studies.shared.subject import Subject
from clupea_models.studies.shared.tables import packed, unpacked
from clupea_models.studies.study import Paused

RESAMPLES = 500
# Where members fail, the inputs that are left are no longer independent, as the indices assume.
MAX_LOST_SHARE = 0.1
MAX_USEFUL_INTERVAL = 0.4
_LOSS = " A base sample with such a member is left out of the indices, which may bias them."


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
        return map(self.subject.document, rows_in_blocks(self._block, BLOCK * self._group, start, stop))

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
        report.value(Output("samples", "1", "The base sample size used."), self._samples)
        if self._samples != self.request.samples:
            report.warn(
                "samples_rounded", f"Sobol points come in powers of two, so {self._samples} were used."
            )
        report.warnings += self.request.unused()
        self._add_indices(report, members, [unpacked(text).reshape(-1, 6) for text in done])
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

    def _add_indices(self, report: Report, members: Members, found: list[Floats]) -> None:
        rows: list[list[Any]] = []
        lacking, imprecise = [], []
        for output, indices in zip(self.outputs, found, strict=True):
            if why := self._why_none(self._complete_samples(members.floats(output.name))):
                lacking.append(f"{output.name} {why}")
            elif (indices[:, [2, 5]] - indices[:, [1, 4]]).max() > MAX_USEFUL_INTERVAL:
                imprecise.append(output.name)
            for variable, row in zip(self.subject.variables, indices.tolist(), strict=True):
                rank = None if why else 1 + int((indices[:, 3] > row[3]).sum())
                rows.append([output.name, variable.name, rank, *row])
        columns = [OUTPUT, INPUT, Output("rank", "1", "1 for the input with the largest total index.")]
        for name, meaning in (("first_order", "alone"), ("total", "with all its interactions")):
            columns += [
                Output(name, "1", f"The share of the output's variance that is due to the input {meaning}."),
                Output(f"{name}_low", "1", "Its lower 95% confidence limit."),
                Output(f"{name}_high", "1", "Its upper 95% confidence limit."),
            ]
        report.rows("indices", "The Sobol indices of each output.", columns, rows)
        report.rows(
            "ranking",
            "Both indices of each output, with the strongest input first.",
            [
                *columns[:3],
                Output("index", "", "first_order or total."),
                Output("value", "1", "The index."),
                Output("value_low", "1", "Its lower 95% confidence limit."),
                Output("value_high", "1", "Its upper 95% confidence limit."),
            ],
            (
                [*row[:3], name, *row[first : first + 3]]
                for start in range(0, len(rows), self._group - 2)
                for row in sorted(rows[start : start + self._group - 2], key=lambda row: row[2] or 0)
                for name, first in (("first_order", 3), ("total", 6))
            ),
        )
        for output in self.outputs:
            report.plot(_plot(output.name))
        if lacking:
            report.warn("no_indices", f"Some outputs have no indices: {'. '.join(lacking)}.")
        if imprecise:
            report.warn(
                "imprecise_indices",
                f"A confidence interval is wider than {MAX_USEFUL_INTERVAL} for {', '.join(imprecise)}. "
                "Raise samples.",
            )


def _estimate(by_member: Floats) -> Floats:
    from scipy.stats import sobol_indices

    inputs = len(by_member) - 2
    # scipy fails on a lone index, so a single input is given twice.
    mixed = by_member[2:] if inputs > 1 else by_member[[2, 2]]
    values: Any = {"f_A": by_member[:1], "f_B": by_member[1:2], "f_AB": mixed[:, None, :]}
    found = sobol_indices(func=values, n=by_member.shape[1])
    return np.array([found.first_order.ravel(), found.total_order.ravel()])[:, :inputs]


def _plot(output: str) -> Plot:
    where = {"output": output}
    layer = Layer(
        "horizontal_bars", "ranking", "input", "value", "", "index", where, "value_low", "value_high"
    )
    return Plot(output, f"Sobol indices of {output}, with 95% limits", "Input", "Share of variance", [layer])
