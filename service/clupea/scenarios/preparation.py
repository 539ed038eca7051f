"""From a request to what is stored: references resolved, scenario validated, and a quick run computed.

It touches no database, so a large request can be prepared in a child process.
"""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from typing import Any

import orjson

from clupea.catalog.store import SINGLE, Catalog, study_kind
from clupea.references.binding import Binding, with_values
from clupea.references.finding import Wanted
from clupea.references.resolution import Sourced, bind_all, in_source_terms, warnings_of, with_references
from clupea.runs.storage_format import Ending, guarded, success
from clupea_models.core.errors import ScenarioError
from clupea_models.core.model import Model
from clupea_models.core.result import Output, TableSpec
from clupea_models.core.rows import document_of
from clupea_models.core.scenario import Scenario

# A summary and tables.
Declared = tuple[Sequence[Output], Sequence[TableSpec]]


@dataclass(frozen=True)
class Draft:
    """A whole scenario or study request, not yet validated."""

    kind: str
    model: str
    document: Any
    wanted: list[Wanted]
    # The runs that it was made from, whose bindings it may keep. The first is its parent.
    bases: list[str]
    # Each of `wanted`, once its source has been read.
    tables: list[Sourced] = field(default_factory=list)
    warnings: list[dict[str, str]] = field(default_factory=list)
    # To be validated only.
    is_trial: bool = False


@dataclass(frozen=True)
class Prepared:
    # JSON, with defaults filled in and references in place of their values.
    scenario: str
    bindings: list[Binding]
    warnings: list[dict[str, str]]
    # Of a study; None for a single run.
    members: int | None = None
    ending: Ending | None = None
    # What a trial finds that the run would give.
    declared: Declared | None = None


# `prepare` with its catalog, here or in a child process.
Prepare = Callable[[str, Draft], Prepared]


def prepare(catalog: Catalog, run_id: str, draft: Draft) -> Prepared:
    model = catalog.model(draft.model)
    bindings = bind_all(draft.tables) if draft.tables else []
    document = with_values(draft.document, bindings) if bindings else draft.document
    try:
        if draft.kind != SINGLE:
            study = study_kind(draft.kind).prepare(model, document)
            scenario, warnings = _stored(model, draft, study.request, bindings)
            return Prepared(scenario, bindings, warnings, members=study.members)
        valid = model.validate(document)
    except ScenarioError as error:
        raise in_source_terms(error, bindings) from None
    if draft.is_trial:
        return Prepared("", [], [], declared=(model.outputs(valid), model.table_specs(valid)))
    is_quick = model.is_quick is not None and model.is_quick(valid)
    ending = guarded(run_id, lambda: success(model.run(valid))) if is_quick else None
    scenario, warnings = _stored(model, draft, valid, bindings)
    return Prepared(scenario, bindings, warnings, ending=ending)


def _stored(
    model: Model[Any], draft: Draft, valid: Scenario, bindings: list[Binding]
) -> tuple[str, list[dict[str, str]]]:
    """The scenario or request as JSON, and the warnings that the run starts with."""
    if not bindings:
        return valid.model_dump_json(), draft.warnings
    document = document_of(valid)
    units: dict[str, str] = {}
    if model.units_for:
        units |= model.units_for(valid if draft.kind == SINGLE else model.validate(document["scenario"]))
    warnings = draft.warnings + warnings_of(draft.tables, bindings, document, units)
    return orjson.dumps(with_references(document, draft.document, bindings)).decode(), warnings
