"""How uncertainty in the inputs carries through to the outputs."""

import math
from collections.abc import Iterable, Iterator
from typing import Any

import numpy as np

from clupea_models.core.errors import ScenarioError
from clupea_models.core.model import Model
from clupea_models.core.plot import Layer, Plot
from clupea_models.core.result import Output, Result
from clupea_models.core.scenario import Floats
from clupea_models.core.validation import validate
from clupea_models.studies.monte_carlo.bands import MAX_BAND_VALUES, BandReader, BandWriter
from clupea_models.studies.monte_carlo.scenario import MonteCarloRequest
from clupea_models.studies.monte_carlo.statistics import (
    COUNT,
    histogram,
    statistic_columns,
    statistics,
    wilson_interval,
)
from clupea_models.studies.shared.distributions import BLOCK, rows_in_blocks, typical_values, values_at
from clupea_models.studies.shared.members import Members, MemberStudy
from clupea_models.studies.shared.report import OUTPUT, UNIT, Report, label
from clupea_models.studies.shared.subject import Subject, shared_unit
from clupea_models.studies.shared.tables import TableColumn
from clupea_models.studies.study import Chunk

_BIAS = " The statistics describe only the other members, and so may be biased."


class MonteCarlo(MemberStudy):
    def __init__(self, model: Model[Any], document: dict[str, Any]) -> None:
        request = validate(MonteCarloRequest, document)
        subject = Subject(model, request)
        subject.check_continuous()
        subject.add_outputs_at(typical_values(request.inputs))
        self.request = subject.stored(request)
        outputs = subject.chosen_outputs(request.outputs)
        outputs += [
            subject.output(f"thresholds.{i}.output", t.output) for i, t in enumerate(request.thresholds)
        ]
        super().__init__(subject, list(dict.fromkeys(outputs)), request.samples, "samples")
        self._quantiles = sorted(request.quantiles)
        self._band_budget = MAX_BAND_VALUES // max(len(request.bands), 1)
        self._bands = [
            TableColumn(subject, f"bands.{index}", band.table, band.column, band.by, band.where)
            for index, band in enumerate(request.bands)
        ]
        own = {column.name for column in statistic_columns(self._quantiles, "")}
        for index, band in enumerate(request.bands):
            if clash := own.intersection(band.by):
                raise ScenarioError.at(f"bands.{index}.by", f"{min(clash)} is a column of the band itself.")

    def _block(self, index: int) -> Floats:
        generator = np.random.Generator(np.random.PCG64([index, self.request.seed or 0]))
        # Input by input, so that a further input leaves the draws of the others as they were.
        return values_at(self.request.inputs, generator.random((len(self.request.inputs), BLOCK)).T)

    def documents(self, start: int, stop: int) -> Iterator[dict[str, Any]]:
        return map(self.subject.document, rows_in_blocks(self._block, BLOCK, start, stop))

    def run_members(
        self, start: int, stop: int, seconds: float, lost: str | None = None, state: Any = None
    ) -> Chunk:
        writers = [BandWriter(column, self._band_budget) for column in self._bands]

        def watch(member: int, result: Result) -> None:
            for writer in writers:
                writer.add(member, result)

        chunk = self.run_watched(start, stop, seconds, lost, watch)
        return Chunk(chunk.stop, {**chunk.data, "start": start, "bands": [each.data() for each in writers]})

    def conclude(self, chunks: Iterable[Any], state: Any, seconds: float, slots: int = 1) -> Result:
        readers = [BandReader(column, self._band_budget) for column in self._bands]

        def read_bands(data: Any) -> Any:
            for reader, band in zip(readers, data["bands"], strict=True):
                reader.add(band, data["errors"], data["start"])
            return data

        members = self.gather(map(read_bands, chunks))
        draws = np.vstack([self._block(index) for index in range(math.ceil(self.members / BLOCK))])
        report = self.report(members, list(draws[: self.members].T), _BIAS)
        unit = shared_unit(output.unit for output in self.outputs)
        report.rows(
            "statistics",
            "The spread of each output over the members.",
            [OUTPUT, UNIT, *statistic_columns(self._quantiles, unit)],
            ([o.name, o.unit, *statistics(members.floats(o.name), self._quantiles)] for o in self.outputs),
        )
        self._add_probabilities(report, members)
        for index, reader in enumerate(readers, 1):
            reader.add_to(report, f"band_{index}", self._quantiles, members.errors)
        self._add_histograms(report, members)
        return report.result()

    def _add_probabilities(self, report: Report, members: Members) -> None:
        rows = []
        for threshold in self.request.thresholds:
            values = members.floats(threshold.output)
            above = math.nan if threshold.above is None else threshold.above
            below = math.nan if threshold.below is None else threshold.below
            known = ~np.isnan(values)
            count, hits = int(known.sum()), int((known & ~(values <= above) & ~(values >= below)).sum())
            estimate = [hits / count, *wilson_interval(hits, count)] if count else [math.nan] * 3
            extremes = [hits / self.members, (hits + self.members - count) / self.members]
            unit = self.subject.outputs[threshold.output].unit
            rows.append([threshold.output, unit, above, below, count, *estimate, *extremes])
        if not rows:
            return
        unit = shared_unit(self.subject.outputs[each.output].unit for each in self.request.thresholds)
        columns = [
            OUTPUT,
            UNIT,
            Output("above", unit, "The output is above this value."),
            Output("below", unit, "The output is below this value."),
            COUNT,
            Output("probability", "1", "The share of those members in which it is so."),
            Output("probability_low", "1", "The lower 95% confidence limit."),
            Output("probability_high", "1", "The upper 95% confidence limit."),
            Output("probability_min", "1", "The share of all members, if it is so in none without a value."),
            Output("probability_max", "1", "The share of all members, if it is so in all without a value."),
        ]
        report.rows("probabilities", "How often an output passes each threshold.", columns, rows)

    def _add_histograms(self, report: Report, members: Members) -> None:
        report.rows(
            "histograms",
            "The members by class of each output.",
            [OUTPUT, UNIT, Output("value", "", "The middle of the class."), COUNT],
            ([o.name, o.unit, *each] for o in self.outputs for each in histogram(members.floats(o.name))),
        )
        for output in self.outputs:
            layer = Layer("bars", "histograms", "value", "members", where={"output": output.name})
            report.plot(
                Plot(output.name, f"Distribution of {output.name}", label(output), "Members", [layer])
            )
