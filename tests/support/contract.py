"""What every model owes its users, whatever it computes."""

import json
import re

from clupea_models.core.result import drawable_plots
from clupea_models.core.schema import alternatives, schema_of


def numbers_in(root, node):
    for option in alternatives(root, node):
        if option.get("type") in ("number", "integer"):
            yield option
        for inner in (option.get("items"), option.get("additionalProperties")):
            if isinstance(inner, dict):
                yield from numbers_in(root, inner)


def check_fields(scenario_type):
    root = schema_of(scenario_type)
    for part in (root, *root.get("$defs", {}).values()):
        for name, node in part.get("properties", {}).items():
            where = f"{part['title']}.{name}"
            assert node.get("description"), f"{where} has no description"
            for number in numbers_in(root, node):
                assert node.get("unit"), f"{where} has no unit"
                assert number.keys() & {"minimum", "exclusiveMinimum", "enum"}, f"{where} has no lower bound"
                assert number.keys() & {"maximum", "exclusiveMaximum", "enum"}, f"{where} has no upper bound"


def check_declaration(model):
    check_fields(model.scenario)
    assert model.examples
    assert model.plots
    columns = {table.name: {column.name for column in table.columns} for table in model.tables}
    for name in (*columns, *(plot.name for plot in model.plots), *(each.name for each in model.examples)):
        assert re.fullmatch(r"[a-z0-9_-]{1,31}", name)
    for plot in model.plots:
        for layer in plot.layers:
            used = {layer.x, layer.y, layer.series, layer.low, layer.high, layer.z, *layer.where} - {None}
            assert used <= columns[layer.table], f"plot {plot.name} uses undeclared columns"


def check_example(model, example):
    """The example runs, has a plot, and gives the same numbers from its stored form."""
    scenario = model.validate(example.scenario)
    result = model.run(scenario)
    assert drawable_plots(result)
    again = model.run(model.validate(json.loads(scenario.model_dump_json())))
    assert again.summary == result.summary
    for name, table in result.tables.items():
        assert json.dumps(again.tables[name].rows(), allow_nan=False) == json.dumps(table.rows())
