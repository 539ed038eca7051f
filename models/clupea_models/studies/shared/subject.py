"""The model under study, as a function of the study's inputs."""

from collections.abc import Collection, Iterable, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from typing import Any, TypeVar

import numpy as np

from clupea_models.common.wording import listed
from clupea_models.core.documents import with_value
from clupea_models.core.errors import FieldProblem, ModelError, ScenarioError
from clupea_models.core.model import Model
from clupea_models.core.result import Notice, Output, Result
from clupea_models.core.rows import document_of
from clupea_models.core.schema import schema_of
from clupea_models.core.titles import title_of
from clupea_models.core.validation import MAX_REPORTED_PROBLEMS
from clupea_models.studies.request import StudyInput, StudyRequest, unknown
from clupea_models.studies.shared.paths import (
    Place,
    UsedPaths,
    locate,
    missing_beside,
    not_continuous,
    scaled,
    why_unscalable,
    with_parents,
)

MAX_REASON_LENGTH = 400
Request = TypeVar("Request", bound=StudyRequest)


@dataclass(frozen=True)
class Variable:
    """An input of a study, with the fields that it sets or multiplies."""

    name: str
    title: str
    places: Sequence[Place]
    is_factor: bool

    @property
    def unit(self) -> str:
        return "1" if self.is_factor else shared_unit(place.unit for place in self.places)

    @property
    def column(self) -> Output:
        role = "The factor on" if self.is_factor else "The input that sets"
        return Output(self.name, self.unit, f"{role} {', '.join(map(str, self.places))}.", self.title)


class Subject:
    def __init__(self, model: Model[Any], request: StudyRequest) -> None:
        self.model = model
        scenario_type: type = model.scenario
        try:
            scenario = model.validate(request.scenario)
        except ScenarioError as error:
            raise error.under("scenario") from None
        self.base = document_of(scenario, [path for each in request.inputs for path in each.paths])
        self.outputs = {output.name: output for output in model.outputs(scenario)}
        self.tables = {table.name: table for table in model.table_specs(scenario)}
        self._schema = schema_of(scenario_type)
        self.variables = self._located(request.inputs)
        self._template: dict[str, Any] = self.base
        for variable in self.variables:
            for place in variable.places:
                self._template = with_parents(self._template, place.path)
        self._check_parents()

    def stored(self, request: Request) -> Request:
        return request.model_copy(update={"scenario": self.base})

    def document(self, values: Sequence[Any]) -> dict[str, Any]:
        """The scenario with one value for each input, or one for each year."""
        document = self._template
        for variable, value in zip(self.variables, values, strict=True):
            for place in variable.places:
                document = with_value(document, place.path, _applied(variable, place, value))
        return document

    def run(self, document: dict[str, Any]) -> Result:
        return self.model.run(self.model.validate(document))

    def add_outputs_at(self, trials: Iterable[Sequence[Any]]) -> None:
        """An option, or a field that the base scenario leaves out, may bring summary values of its own."""
        for values in trials if self.model.summary_for else ():
            with suppress(ScenarioError):
                scenario = self.model.validate(self.document(values))
                for output in self.model.outputs(scenario):
                    known = self.outputs.get(output.name, output)
                    self.outputs[output.name] = replace(known, unit=shared_unit([known.unit, output.unit]))

    def output(self, where: str, name: str) -> Output:
        if name not in self.outputs:
            raise unknown(where, "summary value", name, list(self.outputs))
        return self.outputs[name]

    def chosen_outputs(self, names: Sequence[str] | None) -> list[Output]:
        for index, name in enumerate(names or ()):
            if names and name in names[:index]:
                raise ScenarioError.at(f"outputs.{index}", f"{name} is listed twice.")
        return [self.output(f"outputs.{index}", name) for index, name in enumerate(names or self.outputs)]

    def column(self, output: Output) -> Output:
        """An output as a column. One that reports a field back leaves the field's name to its input."""
        for variable in self.variables:
            if variable.name == output.name and any(
                place.path[-1] == output.name for place in variable.places
            ):
                return replace(output, name=f"{output.name}_output")
        return output

    def check_names(self, reserved: Collection[str]) -> None:
        """Inputs and outputs stand side by side in the tables, with the study's own columns."""
        taken = dict.fromkeys(reserved, "a column of the study's tables")
        taken |= {self.column(output).name: "an output of the model" for output in self.outputs.values()}
        for index, variable in enumerate(self.variables):
            if variable.name in taken:
                raise ScenarioError.at(
                    f"inputs.{index}.name",
                    f"{variable.name} is already the name of {taken[variable.name]}. Choose another.",
                )
            taken[variable.name] = "an earlier input"

    def check_continuous(self) -> None:
        for index, variable in enumerate(self.variables):
            for place in variable.places:
                if "number" not in place.types and not variable.is_factor:
                    raise ScenarioError.at(f"inputs.{index}.paths", not_continuous(place))

    def replaced_lists(self) -> list[Notice]:
        """One number may stand for a list by year or age, but it wipes out the list's pattern."""
        patterned = [
            str(place)
            for variable in self.variables
            for place in variable.places
            if not variable.is_factor
            and isinstance(place.value, list)
            and any(item != place.value[0] for item in place.value)
        ]
        if not patterned:
            return []
        message = (
            f"The whole list was replaced in {listed(patterned)}, so its pattern is lost. To keep it, give "
            "the "
            f'input "acts_as": "factor", or vary single items such as {patterned[0]}.0.'
        )
        return [Notice("list_replaced", message)]

    def _located(self, inputs: Sequence[StudyInput]) -> list[Variable]:
        variables: list[Variable] = []
        problems: list[FieldProblem] = []
        used = UsedPaths()
        for index, each in enumerate(inputs):
            places = []
            for text in each.paths:
                try:
                    places.append(locate(self._schema, self.base, text))
                    used.add(places[-1])
                except ScenarioError as error:
                    problems += error.under(f"inputs.{index}.paths").errors
                if len(problems) >= MAX_REPORTED_PROBLEMS:
                    raise ScenarioError(problems)
            is_factor = each.acts_as == "factor"
            if is_factor and len(places) == len(each.paths) and (fault := why_unscalable(places)):
                problems.append({"field": f"inputs.{index}.paths", "message": fault})
            namesakes = (place.title for place in places if place.path[-1] == each.name and not is_factor)
            title = each.title or next(namesakes, "") or title_of(each.name)
            # Plots tell inputs apart by their titles.
            title = f"{title} ({each.name})" if any(title == other.title for other in variables) else title
            variables.append(Variable(each.name, title, places, is_factor))
        if problems:
            raise ScenarioError(problems)
        return variables

    def _check_parents(self) -> None:
        if self._template == self.base:
            return
        filled = self.document([1.0] * len(self.variables))
        for index, variable in enumerate(self.variables):
            for place in variable.places:
                if missing := missing_beside(self._schema, filled, place.path):
                    raise ScenarioError.at(
                        f"inputs.{index}.paths",
                        f"To set {place}, the scenario must also give {', '.join(missing)}.",
                    )


def _applied(variable: Variable, place: Place, value: Any) -> Any:
    if not variable.is_factor:
        return value
    return np.multiply(place.value, value).tolist() if isinstance(value, list) else scaled(place.value, value)


def reason_for(error: Exception) -> str:
    """Why a run failed, in words for its row. A fault's own text may hold internals, so it is left out."""
    if isinstance(error, ScenarioError | ModelError):
        return str(error)[:MAX_REASON_LENGTH] or "The model found no solution."
    return f"The model failed unexpectedly ({type(error).__name__}). Please report this scenario."


def shared_unit(units: Iterable[str]) -> str:
    """The unit of a column that holds several quantities: none unless they agree."""
    distinct = set(units)
    return distinct.pop() if len(distinct) == 1 else ""
