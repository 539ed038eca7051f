"""The search of a scenario or a study for its references."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from itertools import chain
from typing import Any

from clupea.references.schemas import Reference, read_reference, sources_named
from clupea.references.slots import TABLE_FORMS, Form, Slot, root_slot
from clupea_models.core.documents import Path, value_at
from clupea_models.core.errors import ScenarioError, dotted
from clupea_models.core.model import Model
from clupea_models.core.result import Output
from clupea_models.core.schema import Schema, schema_of
from clupea_models.studies.request import AS_INPUT, AS_OUTPUT

MAX_REFERENCES = 1000
# The name under which a number or a list is bound, as the one column of a table.
VALUE = "value"
_NO_TABLE = 'A table is a list of rows, such as [{"age": 1}], or an upload, such as {"dataset": "ID"}, or '
_NO_TABLE += 'a run\'s table, such as {"run": "ID", "table": "ages"}.'
_NO_VALUE = 'Give the value itself, or a reference with its source, such as {"run": "ID", "summary": "k"} or '
_NO_VALUE += '{"dataset": "ID", "column": "k"}.'


@dataclass(frozen=True)
class Wanted:
    """A reference, its place in a document and what the model expects there."""

    path: Path
    reference: Reference
    slot: Slot
    form: Form
    # In a study, what units such as "as the input" stand for here.
    meant: Mapping[str | None, str | None] = field(default_factory=dict)

    @property
    def is_table(self) -> bool:
        return self.form in TABLE_FORMS

    @property
    def columns(self) -> dict[str, Slot]:
        return self.slot.columns if self.is_table else {VALUE: self.slot.inner(0) or self.slot}

    def unit(self, column: str) -> str | None:
        unit = self.columns[column].unit
        return self.meant.get(unit, unit)

    def from_run(self, run_id: str) -> "Wanted":
        """The same, with a step's run in place of its name."""
        rest = {key: value for key, value in self.reference.written.items() if key not in ("run", "step")}
        return replace(
            self, reference=replace(self.reference, written={"run": run_id, **rest}, run=run_id, step=None)
        )


def references_in(root: Schema, document: Any, prefix: Path = ()) -> list[Wanted]:
    found: list[Wanted] = []
    _search(root_slot(root), document, prefix, found)
    return found


def _search(slot: Slot, value: Any, path: Path, found: list[Wanted]) -> None:
    if isinstance(value, dict) and slot.form and ("object" not in slot.types or sources_named(value)):
        found.append(_wanted(slot, slot.form, value, path))
        if len(found) > MAX_REFERENCES:
            message = (
                f"A scenario holds at most {MAX_REFERENCES:,} references. Refer to whole columns or tables."
            )
            raise ScenarioError.at(dotted(*path), message)
    elif isinstance(value, dict) or (isinstance(value, list) and _may_refer(slot, value)):
        for key, inner in value.items() if isinstance(value, dict) else enumerate(value):
            if isinstance(inner, dict | list) and (inner_slot := slot.inner(key)):
                _search(inner_slot, inner, (*path, key), found)


def _may_refer(slot: Slot, items: list[Any]) -> bool:
    """Nearly every long list is plain numbers or plain rows, which this tells without a loop in Python."""
    kinds = set(map(type, items))
    if slot.row and kinds == {dict}:
        kinds = set(map(type, chain.from_iterable(map(dict.values, items))))
    return dict in kinds or list in kinds


def _wanted(slot: Slot, form: Form, value: dict[str, Any], path: Path) -> Wanted:
    is_table = form in TABLE_FORMS
    try:
        if not sources_named(value):
            raise ScenarioError.at("", _NO_TABLE if is_table else _NO_VALUE)
        reference = read_reference(value, is_table=is_table)
        if form == "list" and reference.summary is not None:
            message = "A list is wanted here, and a summary value is one number. Give a `table` and its "
            raise ScenarioError.at("summary", message + "`column`, or put the reference inside a list.")
    except ScenarioError as error:
        raise error.under(dotted(*path)) from None
    return Wanted(path, reference, slot, form)


def references_in_study(request: Schema, model: Model[Any], document: dict[str, Any]) -> list[Wanted]:
    """Those of the request, each in the unit of the field or output it is about, and of its scenario."""
    own = [_in_context(each, model, document) for each in references_in(request, document)]
    return own + references_in(schema_of(model.scenario), document["scenario"], ("scenario",))


def _in_context(wanted: Wanted, model: Model[Any], document: dict[str, Any]) -> Wanted:
    around = [value_at(document, wanted.path[:depth]) for depth in range(1, len(wanted.path))]
    about = {key: value for part in around if isinstance(part, dict) for key, value in part.items()}
    meant: dict[str | None, str | None] = {
        AS_INPUT: "1" if about.get("acts_as") == "factor" else _input_unit(model, about),
        AS_OUTPUT: _output_unit(model, about),
    }
    return replace(wanted, form="draws" if wanted.path[-1] == "draws" else wanted.form, meant=meant)


def _input_unit(model: Model[Any], about: dict[str, Any]) -> str | None:
    paths, root = about.get("paths"), root_slot(schema_of(model.scenario))
    units = set()
    for path in paths if isinstance(paths, list) else [paths]:
        slot: Slot | None = root
        for part in str(path).split("."):
            slot = slot and (slot.inner(0) if part.isdigit() and "array" in slot.types else slot.inner(part))
        units.add(slot.unit if slot else None)
    return units.pop() if len(units) == 1 else None


def _output_unit(model: Model[Any], about: dict[str, Any]) -> str | None:
    columns = [
        column for table in model.tables if table.name == about.get("table") for column in table.columns
    ]
    output = output_named(model.summary, about.get("output")) or output_named(columns, about.get("column"))
    return output.unit if output else None


def output_named(outputs: Sequence[Output], name: Any) -> Output | None:
    """A declared name may be a pattern, such as <species>_catch_t. The closest fit is taken."""
    fitting = [
        output
        for output in outputs
        if isinstance(name, str) and re.fullmatch(re.sub("<[^>]*>", ".+", re.escape(output.name)), name)
    ]
    return max(fitting, key=lambda output: ("<" not in output.name, len(output.name)), default=None)
