"""The next steps that a stored run can feed, from the hand-overs that the models declare."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

import orjson

from clupea.catalog.store import SINGLE
from clupea.errors import BadRequestError
from clupea.pages.forms.sources import GROUP, GROUPS, Sources, StoredRun
from clupea.runs.search import Filters
from clupea_models.hand_overs import HAND_OVERS, HandOver, Input

RECENT_RUNS = 5
MAX_OFFERED_GROUPS = 30


@dataclass(frozen=True)
class Offer:
    run: StoredRun
    hand_over: HandOver
    group: str | None
    # Whether the run has groups.
    is_grouped: bool
    # By the target's dotted paths.
    values: dict[str, Any]

    @property
    def key(self) -> str:
        return f"{self.run.record['id']} {self.hand_over.gives}" + f", {self.group}" * (
            self.group is not None
        )

    @property
    def which(self) -> str:
        if self.group is not None:
            return f"group {self.group}"
        return (
            ""
            if not self.is_grouped
            else "every group"
            if self.hand_over.keeps_groups
            else "all groups pooled"
        )

    @property
    def words(self) -> str:
        return self.hand_over.gives + f" of {self.which}" * bool(self.which)


def offers_of(sources: Sources, run_id: str, target: str | None = None) -> Iterator[Offer]:
    """Only those for which the run has every value."""
    if (run := sources.run(run_id)) is None or run.record["kind"] != SINGLE:
        return
    own = [
        each
        for each in HAND_OVERS
        if each.source == run.record["model"] and each.target in sources.catalog.models
        if target in (None, each.target)
    ]
    if not own:
        return
    scenario, by_group = orjson.loads(run.record["scenario"]), sources.cells(run_id, GROUPS)
    names = by_group.get(GROUP, [])
    rows = {
        name: {column: cells[index] for column, cells in by_group.items()}
        for index, name in enumerate(names[:MAX_OFFERED_GROUPS])
        if name is not None and names.count(name) == 1
    }
    for hand_over in own:
        if any(scenario.get(name) != value for name, value in hand_over.when.items()):
            continue
        for group in [None] if hand_over.keeps_groups else [*rows, None]:
            offer = Offer(run, hand_over, group, sources.is_grouped(run_id), {})
            try:
                for path, given in hand_over.fields.items():
                    value = (
                        _input(scenario, given) if isinstance(given, Input) else _value(offer, given, rows)
                    )
                    if value is not None:
                        offer.values[path] = value
            except LookupError:
                continue
            yield offer


def _input(scenario: dict[str, Any], given: Input) -> Any:
    value: Any = scenario
    for key in given.path.split("."):
        value = (value or {}).get(key)
    return value


def _value(offer: Offer, given: Any, rows: dict[str, dict[str, Any]]) -> Any:
    """Raises LookupError where the run lacks it."""
    if not (isinstance(given, dict) and given):
        return given
    run, group = offer.run, offer.group
    source, where = {"run": run.record["id"]}, {"where": {GROUP: group}}
    if name := given.get("summary"):
        if (run.summary if group is None else rows[group]).get(name) is None:
            raise LookupError(name)
        return source | given if group is None else {**source, "table": GROUPS, "column": name, **where}
    table = run.tables[given["table"]]
    if not table["row_count"]:
        raise LookupError(given["table"])
    if not (offer.is_grouped and any(column["name"] == GROUP for column in table["columns"])):
        return source | given
    if offer.hand_over.keeps_groups:
        return {**source, **given, "columns": {**given.get("columns", {}), GROUP: GROUP}}
    if group is None:
        raise LookupError(GROUP)
    return {**source, **given, **where}


def offer_named(sources: Sources, key: str, target: str) -> Offer:
    for offer in offers_of(sources, key.partition(" ")[0], target):
        if offer.key == key:
            return offer
    raise BadRequestError("That run has been deleted, or has nothing to hand over to this model.")


def offers_to(sources: Sources, target: str) -> list[Offer]:
    """From the latest runs of each model that can feed the target."""
    models = dict.fromkeys(each.source for each in HAND_OVERS if each.target == target)
    pages = (sources.runs.page(Filters(model, SINGLE, "successful"), RECENT_RUNS) for model in models)
    return [offer for page in pages for run in page.items for offer in offers_of(sources, run["id"], target)]
