"""What every model owes its users, whatever it computes."""

import json
import re
from collections.abc import Iterator
from typing import Any

from pydantic import BaseModel

from clupea_models.common.quantities import QUANTITIES, UNIT_ENDINGS
from clupea_models.common.units import UNITS, conversion
from clupea_models.core.errors import ModelError, ScenarioError
from clupea_models.core.model import Example, Model
from clupea_models.core.plot import Plot
from clupea_models.core.result import Result, answer_of, drawable_plots, summary_outputs
from clupea_models.core.schema import Schema, alternatives, schema_of

# It must fit in an address, and name a sheet of a workbook.
_NAME = re.compile(r"[a-z0-9_-]{1,31}")
_BOUNDS = {"lower": {"minimum", "exclusiveMinimum", "enum"}, "upper": {"maximum", "exclusiveMaximum", "enum"}}


def check_model(model: Model[Any]) -> None:
    """Raise an AssertionError that lists every fault of a model's declaration. Its examples are run."""
    faults = [*unservable(model), *input_faults(model.scenario), *_output_faults(model)]
    for example in () if faults else model.examples:
        faults += [f"The example {example.name} {fault}" for fault in _example_faults(model, example)]
    if faults:
        raise AssertionError("\n- ".join([f"The model {model.id} has faults:", *faults]))


def unservable(model: Model[Any]) -> Iterator[str]:
    """The faults with which no routes or pages can be made. Nothing is computed."""
    schema_of(model.scenario)
    if not _NAME.fullmatch(model.id):
        yield f"The id {model.id!r} must be up to 31 lower-case letters, digits, - and _."
    for kind in ("table", "plot", "example"):
        names = [each.name for each in getattr(model, f"{kind}s")]
        for name in dict.fromkeys(names):
            if not _NAME.fullmatch(name) or names.count(name) > 1:
                yield f"The {kind} {name!r} needs a name of its own, of up to 31 of a-z, 0-9, - and _."
    if not model.examples:
        yield "It needs an example, from which its form starts."
    for example in model.examples:
        try:
            model.validate(example.scenario)
        except ScenarioError as error:
            yield f"The example {example.name} is refused: {error}"
    for plot in model.plots:
        yield from _plot_faults(model, plot)


def input_faults(scenario: type[BaseModel]) -> Iterator[str]:
    root = schema_of(scenario)
    for part in (root, *root.get("$defs", {}).values()):
        for name, node in part.get("properties", {}).items():
            where = f"The input {part['title']}.{name}"
            if not node.get("description"):
                yield f"{where} has no description."
            numbers = list(numbers_in(root, node))
            if numbers:
                yield from _unit_faults(where, name, node.get("unit"))
            for end, words in _BOUNDS.items():
                if not all(number.keys() & words for number in numbers):
                    yield f"{where} has no {end} bound."


def numbers_in(root: Schema, node: Schema) -> Iterator[Schema]:
    for option in alternatives(root, node):
        if option.get("type") in ("number", "integer"):
            yield option
        for inner in (option.get("items"), option.get("additionalProperties")):
            if isinstance(inner, dict):
                yield from numbers_in(root, inner)


def _unit_faults(where: str, name: str, unit: str | None) -> Iterator[str]:
    if unit not in UNITS:
        yield f'{where} has the unit {unit!r}. Take one of the glossary, or else "unit of the data".'
    known = QUANTITIES.get(name)
    if known and unit != known.other_unit and conversion(unit, known.unit) != 1:
        yield f"{where} is in {unit!r}, but the glossary's {name} is in {known.unit!r}."
    for ending, named in UNIT_ENDINGS.items():
        if name.endswith(ending) and not name.endswith(f"_per{ending}") and conversion(unit, named) != 1:
            yield f"{where} is in {unit!r}, but its name says {named!r}."


def _output_faults(model: Model[Any]) -> Iterator[str]:
    for output in (*model.summary, *(column for table in model.tables for column in table.columns)):
        yield from _unit_faults(f"The output {output.name}", output.name, output.unit)
        if not output.description:
            yield f"The output {output.name} has no description."


def _plot_faults(model: Model[Any], plot: Plot) -> Iterator[str]:
    columns = {table.name: {column.name for column in table.columns} for table in model.tables}
    for layer in plot.layers:
        used = {layer.x, layer.y, layer.series, layer.low, layer.high, layer.z, *layer.where}
        if unknown := sorted(filter(None, used - columns.get(layer.table, set()))):
            yield f"The plot {plot.name} uses {', '.join(unknown)}, which the table {layer.table} lacks."


def _example_faults(model: Model[Any], example: Example) -> Iterator[str]:
    scenario = model.validate(example.scenario)
    try:
        result = model.run(scenario)
        again = model.run(model.validate(json.loads(scenario.model_dump_json())))
    except (ModelError, ScenarioError) as error:
        yield f"fails: {error}"
        return
    if _numbers(again) != _numbers(result):
        yield "gives other numbers when run again from its stored form. Take randomness from a `seed`."
    for output in summary_outputs(result):
        yield from _unit_faults(f"gives {output.name}, which", output.name, output.unit)
    plots, answer = drawable_plots(result), answer_of(result)
    if not plots:
        yield "draws no plot."
    for plot in plots:
        yield from (f"has a fault. {fault}" for fault in _plot_faults(model, plot))
    if answer and answer.plot not in (None, *(plot.name for plot in plots)):
        yield f"opens with the plot {answer.plot}, which it does not draw."
    if answer and answer.table not in (None, *result.tables):
        yield f"opens with the table {answer.table}, which it does not have."


def _numbers(result: Result) -> str:
    return json.dumps([result.summary, {name: table.rows() for name, table in result.tables.items()}])
