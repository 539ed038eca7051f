"""The declaration of `food-growth-fit`."""

from clupea_models.core.model import Model
from clupea_models.growth.food_growth_fit.compute import compute
from clupea_models.growth.food_growth_fit.examples import EXAMPLES
from clupea_models.growth.food_growth_fit.outputs import SUMMARY, TABLES, answer, summary_for
from clupea_models.growth.food_growth_fit.plots import PLOTS, plots_for
from clupea_models.growth.food_growth_fit.scenario import FoodGrowthFit

MODEL = Model(
    id="food-growth-fit",
    title="Food-dependent growth: fit",
    description="Fits yearly growth to the ratio of a stock's food demand to its food (Horbowy 1997).",
    version="2",
    scenario=FoodGrowthFit,
    compute=compute,
    summary=SUMMARY,
    summary_for=summary_for,
    tables=TABLES,
    plots=PLOTS,
    answer=answer,
    plots_for=plots_for,
    examples=EXAMPLES,
)
