"""What a study starts from: a scenario, the inputs that it can vary and the outputs that it can follow."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any

import orjson

from clupea.catalog.store import SINGLE, Catalog
from clupea.db.records import Record
from clupea.pages.display import exact, is_rows, rounded
from clupea.references.binding import Binding, with_values
from clupea.runs.stored_tables import outputs_of
from clupea.scenarios.study_requests import whole_request
from clupea_models.common.units import labelled
from clupea_models.core.documents import Path
from clupea_models.core.errors import dotted
from clupea_models.core.model import Model
from clupea_models.core.result import Output, TableSpec
from clupea_models.core.schema import Schema, alternatives, child, json_types, row_schema, schema_of
from clupea_models.core.titles import title_of

# The part of an input that only an earlier study names, such as one with several paths.
EARLIER = "From the earlier study"
SWITCH = {"yes": True, "no": False}


@dataclass(frozen=True)
class Input:
    """A field of the scenario that a study can vary, or several that move together."""

    paths: tuple[str, ...]
    title: str
    # The part of the scenario that holds it, in words.
    part: str = ""
    unit: str = ""
    value: Any = None
    # JSON types.
    types: frozenset[str] = frozenset({"number"})
    # What may be typed for an option or a switch, and what that stands for.
    words: Mapping[str, Any] = field(default_factory=dict)

    @property
    def key(self) -> str:
        return " & ".join(self.paths)

    @property
    def is_whole(self) -> bool:
        return "integer" in self.types and "number" not in self.types

    @property
    def is_continuous(self) -> bool:
        return "number" in self.types or isinstance(self.value, list)

    @property
    def label(self) -> str:
        title = labelled(self.title, self.unit)
        if isinstance(self.value, list):
            ends = dict.fromkeys(map(rounded, (min(self.value), max(self.value))))
            return f"{title} = {' to '.join(ends)}, a list of {len(self.value)}"
        if self.words:
            others = " or ".join(word for word in self.words if word != exact(self.value))
            return f"{title} = {exact(self.value) or 'not set'} (or {others})"
        if self.value is None:
            return title if self.part == EARLIER else f"{title}, not set"
        return f"{title} = {rounded(self.value)}"


@dataclass(frozen=True)
class Base:
    model: Model[Any]
    # The fields of a study's request that name this scenario.
    named: dict[str, Any]
    # With the numbers and lists that came by reference in their places.
    scenario: dict[str, Any]
    outputs: Sequence[Output]
    tables: Sequence[TableSpec]
    summary: Mapping[str, Any] = field(default_factory=dict)

    @property
    def inputs(self) -> list[Input]:
        schema = schema_of(self.model.scenario)
        return list(_inputs(schema, schema, self.scenario, (), (), ""))


def base_of_example(catalog: Catalog, request: Mapping[str, Any]) -> Base:
    named = {name: request[name] for name in ("model", "example", "scenario") if name in request}
    model = catalog.model(named["model"])
    valid = model.validate(whole_request(catalog, named, lambda _: {})["scenario"])
    return Base(model, named, valid.model_dump(mode="json"), model.outputs(valid), model.table_specs(valid))


def base_of_run(catalog: Catalog, run: Record, bindings: list[Binding]) -> Base:
    """Of a single run, or of an earlier study."""
    model, stored = catalog.model(run["model"]), orjson.loads(run["scenario"])

    def scenario_with(bound: list[Binding]) -> Any:
        document = with_values(stored, bound)
        return document if run["kind"] == SINGLE else document["scenario"]

    named = {"model": model.id} | (
        {"run": run["id"]} if run["kind"] == SINGLE else {"scenario": stored["scenario"]}
    )
    scenario = scenario_with([each for each in bindings if not each.is_table])
    declared = outputs_of(run)
    if run["kind"] != SINGLE or not declared["summary"]:
        valid = model.validate(scenario_with(bindings))
        return Base(model, named, scenario, model.outputs(valid), model.table_specs(valid))
    # What the run has declared spares reading its tables, which may be long.
    tables = [
        TableSpec(each["name"], each["description"], _outputs(each["columns"])) for each in declared["tables"]
    ]
    return Base(model, named, scenario, _outputs(declared["summary"]), tables, orjson.loads(run["summary"]))


def _outputs(stored: list[dict[str, str]]) -> list[Output]:
    return [Output(each["name"], each["unit"], each["description"], each.get("title", "")) for each in stored]


def _inputs(
    root: Schema, node: Schema, value: Any, path: Path, titles: tuple[str, ...], unit: str
) -> Iterator[Input]:
    if row_schema(root, node):
        return
    unit = node.get("unit", unit)
    if isinstance(value, dict) or is_rows(value):
        for key, inner in value.items() if isinstance(value, dict) else enumerate(value):
            if inner_node := child(root, node, key):
                inner_titles = _titles(root, node, key, inner, titles)
                yield from _inputs(root, inner_node, inner, (*path, key), inner_titles, unit)
        return
    types = json_types(root, node)
    words = {word: word for each in alternatives(root, node) for word in each.get("enum", ())}
    words = SWITCH if "boolean" in types else {exact(word): word for word in words}
    if isinstance(value, list):
        is_offered = "number" in json_types(root, child(root, node, 0) or {}) and bool(value)
        is_offered = is_offered and all(isinstance(each, int | float) for each in value)
    else:
        is_offered = len(words) > 1 or bool(types & {"number", "integer"})
    if is_offered:
        part = _capitalised(" \N{SINGLE RIGHT-POINTING ANGLE QUOTATION MARK} ".join(titles[:-1]))
        title = f"{part}: {titles[-1]}" if part else titles[-1]
        yield Input((dotted(*path),), title, part, unit, value, frozenset(types), words)


def _titles(
    root: Schema, node: Schema, key: str | int, value: Any, above: tuple[str, ...]
) -> tuple[str, ...]:
    if isinstance(key, int):
        return (*above[:-1], f"{above[-1]} {key + 1}")
    for option in alternatives(root, node):
        if key in option.get("properties", {}):
            return (*above, option["properties"][key].get("title") or title_of(key))
    # In a map at the top, a thing's own name says enough.
    name = key.replace("_", " ")
    return (name,) if len(above) == 1 and isinstance(value, dict) else (*above, name)


def _capitalised(text: str) -> str:
    return text[:1].upper() + text[1:]
