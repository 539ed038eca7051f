"""The one list of models: those built in, and those of installed packages."""

from importlib import import_module

from clupea_models.core.model import Catalog, catalog_of
from clupea_models.installed import with_installed

# Each of these modules declares a MODEL.
_MODULES = (
    "samples.age_length_key",
    "samples.length_weight",
    "samples.maturity",
    "samples.growth_curve",
    "samples.catch_curve",
    "growth.cohort",
    "growth.predation_fit",
    "growth.food_growth_fit",
    "growth.food_growth_projection",
    "growth.growth_attribution",
    "assessment.cpue_assessment",
    "assessment.vpa",
    "assessment.stock_recruitment",
    "assessment.yield_per_recruit",
    "assessment.forecast",
    "assessment.reference_points",
    "ecosystem.multispecies",
    "ecosystem.shelf_herring",
    "ecosystem.guild_predation",
)
_MODELS = {name: import_module(f"clupea_models.{name}").MODEL for name in _MODULES}
BUILT_IN: Catalog = catalog_of(*_MODELS.values())
# The ids of the built-in models by topic, in the order in which work goes through them.
TOPICS = {
    topic: [model.id for name, model in _MODELS.items() if name.startswith(f"{topic}.")]
    for topic in ("samples", "growth", "assessment", "ecosystem")
}
CATALOG, LEFT_OUT = with_installed(BUILT_IN)
