"""All the references of one document: their values, their warnings, and the way back to their sources."""

from collections.abc import Mapping, Sequence
from dataclasses import asdict, replace
from typing import Any

from clupea import blocks
from clupea.references.binding import Binding, joint_draws
from clupea.references.doubts import scenario_doubts
from clupea.references.finding import VALUE, Wanted
from clupea.references.sources import RunSource, Source
from clupea.references.taking import bind, placed, rows_dropped
from clupea_models.core.documents import value_at, with_value
from clupea_models.core.errors import FieldProblem, ScenarioError, dotted

MAX_SHOWN_VALUES = 100
# A reference, with its source or with the values that an earlier run took for it.
Sourced = tuple[Wanted, Source | RunSource | Binding]


def bind_all(sourced: Sequence[Sourced]) -> list[Binding]:
    bindings = [
        replace(source, path=wanted.path, form=wanted.form)
        if isinstance(source, Binding)
        else bind(wanted, source)
        for wanted, source in sourced
    ]
    for draws in joint_draws(bindings):
        if not draws.kept_rows:
            field = dotted(*draws.bindings[0].path, "column")
            raise ScenarioError.at(field, f"Every chosen row lacks a value in {_names(draws.bindings)}.")
    return bindings


def _names(bindings: list[Binding]) -> str:
    return " or ".join(dict.fromkeys(repr(binding.columns[VALUE]) for binding in bindings))


def warnings_of(
    sourced: Sequence[Sourced], bindings: list[Binding], validated: Any, units: Mapping[str, str]
) -> list[dict[str, str]]:
    """`validated` is the document with its defaults, and `units` what it says its data's units are."""
    warnings = []
    for (wanted, _), binding in zip(sourced, bindings, strict=True):
        beside = value_at(validated, binding.path[:-1]) if binding.is_table else {}
        doubts = scenario_doubts(wanted, binding, beside, units)
        warnings += binding.warnings + [asdict(placed(binding, doubt)) for doubt in doubts]
    for draws in joint_draws(bindings):
        if draws.dropped_rows:
            first = draws.bindings[0]
            dropped = rows_dropped(draws.dropped_rows, first.row_count, _names(draws.bindings), first.origin)
            warnings.append(asdict(placed(first, dropped)))
    return warnings


def with_references(validated: Any, given: Any, bindings: list[Binding]) -> Any:
    """The document as it is stored: with its defaults, and with references in place of their values."""
    for binding in bindings:
        if isinstance(binding.path[-1], int):
            # Validation may have sorted the list, so that the place of an item no longer holds.
            validated = with_value(validated, binding.path[:-1], value_at(given, binding.path[:-1]))
    for binding in bindings:
        validated = with_value(validated, binding.path, binding.reference)
    return validated


def provenance_of(bindings: Sequence[Binding]) -> dict[str, list[dict[str, Any]]]:
    return {
        "datasets": list({each.dataset["id"]: each.dataset for each in bindings if each.dataset}.values()),
        "runs": list({each.run["id"]: each.run for each in bindings if each.run}.values()),
    }


def values_of(bindings: Sequence[Binding]) -> dict[str, Any]:
    """The numbers and short lists that references gave, by field."""
    shown = [each for each in bindings if not each.is_table and each.row_count <= MAX_SHOWN_VALUES]
    return {dotted(*each.path): each.value() for each in shown}


def in_source_terms(error: ScenarioError, bindings: list[Binding]) -> ScenarioError:
    """The same problems, with a bound row named as the user's editor shows it."""
    problems = list(error.errors)
    drawn = {binding.path: draws.kept_rows for draws in joint_draws(bindings) for binding in draws.bindings}
    for binding in bindings:
        field = dotted(*binding.path)
        if places := [at for at, each in enumerate(problems) if f"{each['field']}.".startswith(f"{field}.")]:
            row_numbers = drawn.get(binding.path) or blocks.unpack(binding.data)[0]
            for place in places:
                problems[place] = _traced(problems[place], binding, row_numbers)
    # One row of a matrix in the file gives many rows of the table.
    return ScenarioError(list({(each["field"], each["message"]): each for each in problems}.values()))


def _traced(problem: FieldProblem, binding: Binding, row_numbers: list[int]) -> FieldProblem:
    field = dotted(*binding.path)
    index, _, name = problem["field"][len(field) + 1 :].partition(".")
    own = binding.columns.get(name if binding.is_table else VALUE)
    if binding.reference.get("summary") is not None:
        where = f"The run's {own}"
    elif (index.isdigit() and int(index) < len(row_numbers)) or (not index and binding.form == "number"):
        with_others = " with those combined into it" if binding.reference.get("combine") else ""
        where = f"Row {row_numbers[int(index or 0)]} of {binding.origin}{with_others}"
        where += f", column {own!r}" if own else ""
    elif not binding.is_table:
        where = f"Column {own!r} of {binding.origin}"
    else:
        return problem
    return FieldProblem(field=dotted(field, name), message=f"{where}: {problem['message']}")
