"""The declaration of `food-growth-projection`."""

from clupea_models.core.model import Model
from clupea_models.growth.food_growth_projection.compute import compute, is_quick
from clupea_models.growth.food_growth_projection.examples import EXAMPLES
from clupea_models.growth.food_growth_projection.outputs import PLOTS, SUMMARY, TABLES, answer
from clupea_models.growth.food_growth_projection.scenario import FoodGrowthProjection

MODEL = Model(
    id="food-growth-projection",
    title="Food-dependent growth: projection",
    description="Projects weights at age under a change in stock density or food (Horbowy 1997).",
    version="1",
    scenario=FoodGrowthProjection,
    compute=compute,
    summary=SUMMARY,
    tables=TABLES,
    plots=PLOTS,
    answer=answer,
    examples=EXAMPLES,
    is_quick=is_quick,
)
