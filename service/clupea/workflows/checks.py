"""All that can be known of a workflow before any step has run."""

import time
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import replace
from graphlib import CycleError, TopologicalSorter
from typing import Any

from clupea.catalog.store import SINGLE, Catalog, study_kind
from clupea.references.finding import Wanted
from clupea.references.matching import check_declared, unknown_output
from clupea.scenarios.assembly import Assembler
from clupea.scenarios.preparation import Declared, Draft, Prepare
from clupea.workflows.chain import Chain, StepState
from clupea.workflows.definitions import Definition, blaming, body_field, check_names, request_of, with_seeds
from clupea.workflows.reuse import Earlier
from clupea.workflows.schemas import Workflow
from clupea_models.common.wording import listed
from clupea_models.core.errors import FieldProblem, ScenarioError, dotted
from clupea_models.core.validation import MAX_REPORTED_PROBLEMS, guess_among, validate
from clupea_models.studies.study import StudyKind

# After so long no more steps are validated beforehand. A fault in one then fails that step.
TRYING_SECONDS = 20


class Checks:
    def __init__(self, catalog: Catalog, assembler: Assembler, prepare: Prepare, earlier: Earlier) -> None:
        self._catalog = catalog
        self._assembler = assembler
        self._prepare = prepare
        self._earlier = earlier
        self._problems: list[FieldProblem] = []
        self._tries_until = time.monotonic() + TRYING_SECONDS

    def passed(self, document: Any) -> tuple[dict[str, Definition], Chain]:
        """The steps with their seeds, and their chain. Raises ScenarioError for the faults of all steps."""
        validate(Workflow, document)
        steps: dict[str, Definition] = dict(document["steps"])
        drafts: dict[str, Draft] = {}
        for name, step in steps.items():
            with self._noting():
                check_names(self._catalog, name, step)
                with blaming(name, body_field(step)):
                    drafts[name] = self._assembler.draft(request_of(step))
                    _check_sources(drafts[name], list(steps))
        self._refuse()
        chain = _chain(drafts)
        declared: dict[str, Declared | None] = {}
        for name in chain.steps:
            draft, field = drafts[name], body_field(steps[name])
            steps[name] = with_seeds(self._catalog, steps[name], draft)
            declared[name] = self._declared_by_model(draft)
            with self._noting(), blaming(name, field):
                declared[name] = self._tried(name, steps[name], draft) or declared[name]
            for wanted in _from_steps(draft):
                source = wanted.reference.step or ""
                with self._noting(), blaming(name, field):
                    if outputs := declared[source]:
                        check_declared(wanted, *outputs)
                    elif drafts[source].kind != SINGLE:
                        _check_offered(wanted, study_kind(drafts[source].kind))
        self._refuse()
        return steps, chain

    def _declared_by_model(self, draft: Draft) -> Declared | None:
        model = self._catalog.model(draft.model)
        return (model.summary, model.tables) if draft.kind == SINGLE else None

    def _tried(self, name: str, step: Definition, draft: Draft) -> Declared | None:
        """Validate a step, but for the values yet to come. If there are none, its exact outputs are known."""
        if time.monotonic() > self._tries_until or self._earlier.run_if_same(name, step):
            return None
        present = [each for each in draft.wanted if each.reference.step is None]
        trial = replace(
            draft, wanted=present, is_trial=True, bases=[*self._earlier.bases(name, step), *draft.bases]
        )
        trial = self._assembler.with_sources(trial)
        to_come = [dotted(*each.path) for each in _from_steps(draft)]
        with _excusing(to_come):
            return self._prepare("", trial).declared
        if draft.kind != SINGLE:
            # A study stops at its own fields, before it looks at its scenario.
            with _excusing([*to_come, *(dotted(*each.path) for each in present)], "scenario"):
                self._catalog.model(draft.model).validate(draft.document["scenario"])
        return None

    @contextmanager
    def _noting(self) -> Iterator[None]:
        try:
            yield
        except ScenarioError as error:
            self._problems += error.errors
            if len(self._problems) >= MAX_REPORTED_PROBLEMS:
                self._refuse()

    def _refuse(self) -> None:
        if self._problems:
            raise ScenarioError(self._problems[:MAX_REPORTED_PROBLEMS]) from None


@contextmanager
def _excusing(paths: list[str], within: str = "") -> Iterator[None]:
    try:
        yield
    except ScenarioError as error:
        excused = tuple(f"{path}." for path in paths)
        problems = [
            each for each in error.under(within).errors if not f"{each['field']}.".startswith(excused)
        ]
        if problems:
            raise ScenarioError(problems) from None


def _from_steps(draft: Draft) -> list[Wanted]:
    return [each for each in draft.wanted if each.reference.step is not None]


def _check_sources(draft: Draft, names: list[str]) -> None:
    for wanted in _from_steps(draft):
        if (source := wanted.reference.step or "") not in names:
            message = (
                f"There is no step {source!r}.{guess_among(source, names)} The steps are: {listed(names)}."
            )
            raise ScenarioError.at(dotted(*wanted.path, "step"), message)


def _check_offered(wanted: Wanted, kind: StudyKind) -> None:
    reference = wanted.reference
    field, name, known = (
        ("table", reference.table or "", kind.table_names)
        if reference.summary is None
        else ("summary", reference.summary, kind.summary_names)
    )
    if name not in known:
        raise unknown_output(field, name, known).under(dotted(*wanted.path))


def _chain(drafts: dict[str, Draft]) -> Chain:
    sources = {
        name: list(dict.fromkeys(each.reference.step or "" for each in _from_steps(draft)))
        for name, draft in drafts.items()
    }
    sorter = TopologicalSorter(sources)
    try:
        sorter.prepare()
    except CycleError as error:
        circle = error.args[1]
        message = f"These steps feed one another in a circle, so none can start: {listed(circle)}."
        raise ScenarioError.at(dotted("steps", circle[0]), message) from None
    # As near to the user's order as their sources allow.
    places, steps = {name: place for place, name in enumerate(drafts)}, {}
    ready: list[str] = []
    while ready := sorted([*ready, *sorter.get_ready()], key=places.__getitem__):
        name = ready.pop(0)
        steps[name] = StepState(drafts[name].kind, drafts[name].model, sources[name])
        sorter.done(name)
    return Chain(steps)
