"""How uncertainty in the inputs carries through to the outputs."""

import math
from collections.abc import Iterable, Iterator
from dataclasses import replace
from typing import Any

import numpy as np

from clupea_models.core.errors import ScenarioError
from clupea_models.core.model import Model
from clupea_models.core.result import Output, Result
from clupea_models.core.validation import validate
from clupea_models.studies.monte_carlo.bands import MAX_BAND_VALUES, BandReader, BandWriter
from clupea_models.studies.monte_carlo.outputs import (
    add_histograms,
    add_probabilities,
    add_statistics,
    add_yearly_inputs,
    answer,
)
from clupea_models.studies.monte_carlo.sampling import Sampler
from clupea_models.studies.monte_carlo.scenario import MonteCarloRequest
from clupea_models.studies.monte_carlo.statistics import statistic_columns
from clupea_models.studies.shared.distributions import BLOCK, rows_in_blocks, typical_values
from clupea_models.studies.shared.members import MemberStudy
from clupea_models.studies.shared.subject import Subject, Variable
from clupea_models.studies.shared.tables import TableColumn
from clupea_models.studies.study import Chunk

_BIAS = " The statistics describe only the others, and so may be biased."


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
        self._sampler = Sampler(subject, request, document["inputs"])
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

    def documents(self, start: int, stop: int) -> Iterator[dict[str, Any]]:
        return map(self.subject.document, rows_in_blocks(self._sampler.block, BLOCK, start, stop))

    def input_column(self, variable: Variable) -> Output:
        column = variable.column
        if not self._sampler.years[self.subject.variables.index(variable)]:
            return column
        return replace(
            column,
            description=f"{column.description} This is its mean over the years.",
            title=f"{column.title}, mean",
        )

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
        blocks = (
            [values if values.ndim == 1 else values.mean(axis=1) for values in self._sampler.block(number)]
            for number in range(math.ceil(self.members / BLOCK))
        )
        inputs = [np.concatenate(parts)[: self.members] for parts in zip(*blocks, strict=True)]
        report = self.report(members, inputs, _BIAS)
        add_statistics(report, members, self.outputs, self._quantiles)
        risks = add_probabilities(report, members, self.request.thresholds)
        for index, reader in enumerate(readers, 1):
            reader.add_to(report, f"band_{index}", self._quantiles, members.errors)
        plots = add_histograms(report, members, self.outputs, self.request.thresholds)
        add_yearly_inputs(report, self._sampler, self.members)
        report.answer = answer(members, self.outputs, risks, plots)
        return report.result()
