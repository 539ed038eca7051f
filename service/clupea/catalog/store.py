"""The models and kinds of study that a process serves."""

from collections.abc import Mapping
from dataclasses import dataclass
from functools import cache
from pkgutil import resolve_name
from typing import Any

from clupea.errors import NotFoundError
from clupea_models.core.model import Example, Model
from clupea_models.studies.kinds import KINDS
from clupea_models.studies.study import StudyKind
from clupea_models.workflows.examples import examples

# The kinds of run that are no kind of study. A workflow has its kind for a model, too.
SINGLE, WORKFLOW = "single", "workflow"


class Workflows:
    """What is on offer beside the models and the kinds of study."""

    id = WORKFLOW
    title = "Workflow"
    description = "Runs several models or studies as named steps, of which each may take values from others."
    version = "1"

    @property
    def examples(self) -> list[Example]:
        return examples()


WORKFLOWS = Workflows()
Runnable = Model[Any] | StudyKind | Workflows


@dataclass(frozen=True)
class Catalog:
    # "module:name", so that a child process can load the same catalog.
    address: str

    @property
    def models(self) -> Mapping[str, Model[Any]]:
        return _load(self.address)

    def model(self, model_id: str) -> Model[Any]:
        if model_id not in self.models:
            raise NotFoundError.among("model", model_id, self.models)
        return self.models[model_id]

    def versions(self, kind: str, model_id: str) -> tuple[str, str | None]:
        """Of a run's model and of its kind of study: while both stay, so do its numbers."""
        if kind == WORKFLOW:
            return WORKFLOWS.version, None
        return self.model(model_id).version, None if kind == SINGLE else study_kind(kind).version


@cache
def _load(address: str) -> Mapping[str, Model[Any]]:
    models: Mapping[str, Model[Any]] = resolve_name(address)
    return models


def study_kind(kind: str) -> StudyKind:
    if kind not in KINDS:
        raise NotFoundError.among("kind of study", kind, KINDS)
    return KINDS[kind]


def example_of(owner: Runnable, name: str) -> Example:
    for example in owner.examples:
        if example.name == name:
            return example
    raise NotFoundError.among(f"{owner.id} example", name, (each.name for each in owner.examples))
