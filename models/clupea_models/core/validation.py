"""Validation whose errors name the field and say what to do."""

from collections.abc import Sequence
from difflib import get_close_matches
from typing import Any, TypeVar

from pydantic import BaseModel, ValidationError
from pydantic_core import ErrorDetails

from clupea_models.core.documents import Path
from clupea_models.core.errors import FieldProblem, ScenarioError, dotted
from clupea_models.core.schema import field_names, schema_at, schema_of

MAX_REPORTED_PROBLEMS = 50
Validated = TypeVar("Validated", bound=BaseModel)

_OBJECT_WANTED = "Input should be an object with named fields"
_PLAINER = {"missing": "This field is required", "model_type": _OBJECT_WANTED, "dict_type": _OBJECT_WANTED}


def validate(scenario: type[Validated], document: Any) -> Validated:
    try:
        return scenario.model_validate(document)
    except ValidationError as error:
        details = error.errors(include_url=False)
    raise refusal(scenario, details, len(details))


def refusal(scenario: type[BaseModel], details: list[ErrorDetails], count: int) -> ScenarioError:
    """The first of pydantic's errors, of which there are `count` in all, in our words."""
    problems = [each for detail in details[:MAX_REPORTED_PROBLEMS] for each in _problems(scenario, detail)]
    if count > MAX_REPORTED_PROBLEMS:
        problems[-1]["message"] += f" ({count - MAX_REPORTED_PROBLEMS} more problems are not shown.)"
    return ScenarioError(problems)


def _problems(scenario: type[BaseModel], detail: ErrorDetails) -> list[FieldProblem]:
    path = tuple(part for part in detail["loc"] if not _is_tag(part))
    cause = detail.get("ctx", {}).get("error")
    if isinstance(cause, ScenarioError):
        return cause.under(dotted(*path)).errors
    if detail["type"] == "extra_forbidden":
        message = _unknown_field(scenario, detail["loc"])
    elif isinstance(cause, ValueError):
        message = str(cause)
    else:
        message = _PLAINER.get(detail["type"], detail["msg"].replace(" after validation", ""))
        # The length of `Rows` is checked as that of any value.
        message = message.replace("Value should have", "List should have")
        message += _given(detail["input"]) + "."
    return [{"field": dotted(*path), "message": message}]


def _is_tag(part: str | int) -> bool:
    return isinstance(part, str) and (part == "[key]" or (part.startswith("<") and part.endswith(">")))


def _given(value: Any) -> str:
    if isinstance(value, str):
        return f", not the text {value[:40]!r}"
    if isinstance(value, bool) or value is None:
        return ", not " + {True: "true", False: "false", None: "null"}[value]
    if isinstance(value, float) or (isinstance(value, int) and abs(value) < 1e18):
        return f", not {value}"
    return ""


def _unknown_field(scenario: type[BaseModel], location: Path) -> str:
    root = schema_of(scenario)
    parent = schema_at(root, tuple(part for part in location[:-1] if not _is_tag(part)))
    known = field_names(root, parent or {})
    guess = guess_among(str(location[-1])[:80].lower(), known)
    return f"Unknown field.{guess} The fields here are: {', '.join(known)}."


def guess_among(name: str, known: Sequence[str]) -> str:
    """A sentence to append to a message, or nothing."""
    close = [each for each in known if each.startswith(f"{name}_")] or get_close_matches(name, known, n=1)
    return f" Did you mean {close[0]}?" if close else ""
