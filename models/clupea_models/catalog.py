"""The one list of models."""

from importlib import import_module

from clupea_models.core.model import Catalog, catalog_of

# Each of these modules declares a MODEL.
_MODULES = (
    "growth.curve_model",
    "cohort.model",
    "growth.food_fit_model",
    "growth.food_projection_model",
    "cohort.predation_fit_model",
    "cohort.attribution_model",
    "assessment.cpue_model",
    "assessment.catch_curve_model",
    "assessment.yield_model",
    "multispecies.model",
    "shelf.herring_model",
    "shelf.guild_model",
)
CATALOG: Catalog = catalog_of(*(import_module(f"clupea_models.{name}").MODEL for name in _MODULES))
