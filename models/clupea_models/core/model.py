"""The declaration of a model, from which its routes, storage, exports, pages and studies follow."""

import json
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import partial
from importlib import resources
from typing import Any, Generic, TypeVar

import numpy as np

from clupea_models.core import validation
from clupea_models.core.plot import Plot
from clupea_models.core.result import Answer, Outcome, Output, Result, Summary, TableSpec, checked_result
from clupea_models.core.scenario import Scenario

S = TypeVar("S", bound=Scenario)


@dataclass(frozen=True)
class Example:
    """`description` credits the data, and says what is published, reconstructed, calibrated or invented."""

    name: str
    description: str
    scenario: Mapping[str, Any]
    # For people; the name is for programs.
    title: str = ""


@dataclass(frozen=True)
class Model(Generic[S]):
    id: str
    title: str
    # One sentence, for lists of models.
    description: str
    # Raised whenever the same scenario would give other numbers.
    version: str
    scenario: type[S]
    compute: Callable[[S], Outcome]
    # Every value that the summary can hold; a name may be a pattern, such as "<species>_catch_t".
    summary: Sequence[Output]
    tables: Sequence[TableSpec]
    plots: Sequence[Plot]
    # The first is the one that forms and the API description start from.
    examples: Sequence[Example]
    # The summary of one scenario, where that is not always all of `summary`.
    summary_for: Callable[[S], Sequence[Output]] | None = None
    # The answer in words.
    answer: Callable[[S, Result], Answer] | None = None
    # `plots`, with the labels and guides of one run.
    plots_for: Callable[[S, Summary], Sequence[Plot]] | None = None
    # Where a scenario says what an unstated unit is: {"unit of the data": "cm"}. A key may also be
    # the name of one output.
    units_for: Callable[[S], Mapping[str, str]] | None = None
    # True only where the scenario bounds the cost, tables included, to a few milliseconds. Such a run is
    # computed inside the server, where nothing can stop it.
    is_quick: Callable[[S], bool] | None = None
    # Compiles or loads kernels, so that a run's time limit need not cover that.
    warm_up: Callable[[], None] | None = None

    def validate(self, document: Any) -> S:
        return validation.validate(self.scenario, document)

    def outputs(self, scenario: S) -> Sequence[Output]:
        outputs = self.summary if self.summary_for is None else self.summary_for(scenario)
        return _restated(outputs, units) if (units := self._units(scenario)) else outputs

    def table_specs(self, scenario: S) -> Sequence[TableSpec]:
        if units := self._units(scenario):
            return [replace(table, columns=_restated(table.columns, units)) for table in self.tables]
        return self.tables

    def run(self, scenario: S) -> Result:
        # Overflow is found in the result, where it can be named.
        with np.errstate(all="ignore"):
            outcome = self.compute(scenario)
        plots = partial(self.plots_for, scenario, dict(outcome.summary)) if self.plots_for else self.plots
        answer = partial(self.answer, scenario) if self.answer else None
        return checked_result(outcome, self.outputs(scenario), self.table_specs(scenario), plots, answer)

    def _units(self, scenario: S) -> Mapping[str, str]:
        return self.units_for(scenario) if self.units_for else {}


def _restated(outputs: Sequence[Output], units: Mapping[str, str]) -> list[Output]:
    stated = [units.get(each.name) or units.get(each.unit) for each in outputs]
    return [replace(each, unit=unit) if unit else each for each, unit in zip(outputs, stated, strict=True)]


Catalog = Mapping[str, Model[Any]]


def catalog_of(*models: Model[Any]) -> Catalog:
    return {model.id: model for model in models}


def packaged_json(package: str, name: str) -> Any:
    """A JSON file shipped beside the code, such as an example."""
    return json.loads(resources.files(package).joinpath(name).read_text(encoding="utf-8"))
