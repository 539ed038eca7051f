"""The one list of models."""

from importlib import import_module

from clupea_models.core.model import Catalog, catalog_of

# Each of these modules declares a MODEL.
_MODULES = (
    "samples.growth_curve",
    "samples.catch_curve",
    "growth.cohort",
    "growth.predation_fit",
    "growth.food_growth_fit",
    "growth.food_growth_projection",
    "growth.growth_attribution",
    "assessment.cpue_assessment",
    "assessment.yield_per_recruit",
    "ecosystem.multispecies",
    "ecosystem.shelf_herring",
    "ecosystem.guild_predation",
)
CATALOG: Catalog = catalog_of(*(import_module(f"clupea_models.{name}").MODEL for name in _MODULES))
