"""The models that installed packages name in the entry point group `clupea.models`."""

import logging
from importlib.metadata import EntryPoint, entry_points
from typing import Any

from clupea_models.checks import unservable
from clupea_models.core.model import Catalog, Model

GROUP = "clupea.models"


def with_installed(built_in: Catalog) -> tuple[Catalog, list[str]]:
    """All models that can be served, and a sentence on each that cannot."""
    catalog, left_out = dict(built_in), []
    for entry in sorted(entry_points(group=GROUP), key=lambda entry: (entry.name, entry.value)):
        try:
            model = _loaded(entry, catalog)
            catalog[model.id] = model
        except (Exception, SystemExit) as error:
            package = entry.dist.name if entry.dist else entry.module
            left_out.append(f"The model {entry.name!r} of the package {package} is left out: {error!r}.")
            logging.getLogger(__name__).warning(left_out[-1])
    return catalog, left_out


def _loaded(entry: EntryPoint, catalog: Catalog) -> Model[Any]:
    named = entry.load()
    model = getattr(named, "MODEL", named)
    if not isinstance(model, Model):
        raise TypeError(f"{entry.value} is no Model")
    if model.id in catalog:
        raise ValueError(f"Another model has the id {model.id}")
    if faults := list(unservable(model)):
        raise ValueError(" ".join(faults))
    return model
