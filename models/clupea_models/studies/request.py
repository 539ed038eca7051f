"""The parts that the requests of all kinds of study share."""

import math
from collections.abc import Sequence
from typing import Annotated, Any, Literal

from pydantic import AfterValidator, BeforeValidator, Field, WithJsonSchema

from clupea_models.common.wording import listed
from clupea_models.core.errors import ScenarioError
from clupea_models.core.scenario import Name, Scenario, field
from clupea_models.core.validation import guess_among

MAX_INPUTS = 100
LARGEST = 1e100
# The unit of a number that takes the unit of whatever it is about.
AS_INPUT = "as the input"
AS_OUTPUT = "as the output"


def _as_list(value: Any) -> Any:
    return [value] if isinstance(value, str) else value


def _checked_cell(value: Any) -> Any:
    if isinstance(value, str):
        if len(value) > 200:
            raise ValueError("Give at most 200 characters.")
    elif isinstance(value, int | float):
        if abs(value) > LARGEST or math.isnan(value):
            raise ValueError(f"Give a number between -{LARGEST:g} and {LARGEST:g}.")
        return float(value) if abs(value) > 2**53 else value
    elif value is not None:
        raise ValueError("Give a number, a word, true or false.")
    return value


Word = Annotated[str, Field(min_length=1, max_length=400)]
# R writes a list of one word as the bare word.
Words = Annotated[
    list[Word],
    Field(min_length=1, max_length=1000),
    BeforeValidator(_as_list, json_schema_input_type=list[Word] | Word),
]
_NUMBER = {"type": "number", "minimum": -LARGEST, "maximum": LARGEST}
Cell = Annotated[
    Any,
    AfterValidator(_checked_cell),
    WithJsonSchema(
        {"anyOf": [_NUMBER, {"type": "string", "maxLength": 200}, {"type": "boolean"}, {"type": "null"}]}
    ),
]


def number(description: str, unit: str, **options: Any) -> Any:
    """A number of either sign whose scale only the model knows."""
    return field(description, unit, ge=-LARGEST, le=LARGEST, **options)


def input_list(description: str, most: int = MAX_INPUTS) -> Any:
    return field(description, min_length=1, max_length=most)


class StudyInput(Scenario):
    name: Name = field("What to call the input in the result. It must differ from the model's outputs.")
    paths: Words = field("Dotted paths into the scenario, such as growth.k. Several move together.")
    acts_as: Literal["value", "factor"] = field(
        "A value replaces what the scenario has there. A factor multiplies it, so that a list by age or year "
        "keeps its pattern.",
        default="value",
    )
    title: str | None = field("What to call the input in plots and answers.", default=None, max_length=100)


class StudyRequest(Scenario):
    model: str = field("The id of the model to study.", max_length=200)
    example: str | None = field("An example of the model to start from.", default=None, max_length=200)
    run: str | None = field("The id of a stored run to start from.", default=None, max_length=200)
    scenario: dict[str, Any] = field("A whole scenario, or a patch over the example or run.", default={})
    inputs: Sequence[StudyInput] = input_list("What to vary.")


def unknown(where: str, what: str, name: str, known: Sequence[str]) -> ScenarioError:
    """A refusal of a name, with the names that would do."""
    choices = f" Choose from: {listed(known, 80)}." if known else ""
    return ScenarioError.at(where, f"There is no {what} {name!r}.{guess_among(name, known)}{choices}")
