"""From a request to what is stored: rows bound, scenario validated, and a quick run computed.

It touches no database, so a large request can be prepared in a child process.
"""

from dataclasses import dataclass, field, replace
from typing import Any

import orjson

from clupea.catalog.store import SINGLE, Catalog, study_kind
from clupea.datasets.binding import Binding, Source, bind, in_file_terms, with_rows
from clupea.datasets.references import Wanted
from clupea.runs.storage_format import Ending, guarded, success
from clupea_models.core.documents import with_value
from clupea_models.core.errors import ScenarioError
from clupea_models.core.scenario import Scenario


@dataclass(frozen=True)
class Draft:
    """A whole scenario or study request, not yet validated."""

    kind: str
    model: str
    document: Any
    wanted: list[Wanted]
    # The runs that it was made from, whose bindings it may keep. The first is its parent.
    bases: list[str]
    # Each reference, with its dataset or with the rows that the parent run took for it.
    tables: list[tuple[Wanted, Source | Binding]] = field(default_factory=list)


@dataclass(frozen=True)
class Prepared:
    # JSON, with defaults filled in and references in place of their rows.
    scenario: str
    bindings: list[Binding]
    # Of a study; None for a single run.
    members: int | None = None
    ending: Ending | None = None


def prepare(catalog: Catalog, run_id: str, draft: Draft) -> Prepared:
    model = catalog.model(draft.model)
    bindings = [
        replace(rows, path=wanted.path) if isinstance(rows, Binding) else bind(wanted, rows)
        for wanted, rows in draft.tables
    ]
    document = with_rows(draft.document, bindings)
    try:
        if draft.kind != SINGLE:
            study = study_kind(draft.kind).prepare(model, document)
            return Prepared(_stored(study.request, bindings), bindings, members=study.members)
        scenario = model.validate(document)
    except ScenarioError as error:
        raise in_file_terms(error, bindings) from None
    is_quick = model.is_quick is not None and model.is_quick(scenario)
    ending = guarded(run_id, lambda: success(model.run(scenario))) if is_quick else None
    return Prepared(_stored(scenario, bindings), bindings, ending=ending)


def _stored(scenario: Scenario, bindings: list[Binding]) -> str:
    if not bindings:
        return scenario.model_dump_json()
    document = scenario.model_dump(mode="json")
    for binding in bindings:
        document = with_value(document, binding.path, binding.reference)
    return orjson.dumps(document).decode()
