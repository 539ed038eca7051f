"""The declaration of `food-growth-fit`."""

from clupea_models.core.model import Example, Model
from clupea_models.growth.food_growth_fit.compute import compute
from clupea_models.growth.food_growth_fit.examples import declining_stock
from clupea_models.growth.food_growth_fit.outputs import PLOTS, SUMMARY, TABLES, summary_for
from clupea_models.growth.food_growth_fit.scenario import FoodGrowthFit

MODEL = Model(
    id="food-growth-fit",
    title="Food-dependent growth: fit",
    description="Fits yearly growth to the ratio of a stock's food demand to its food (Horbowy 1997).",
    version="1",
    scenario=FoodGrowthFit,
    compute=compute,
    summary=SUMMARY,
    tables=TABLES,
    plots=PLOTS,
    examples=[
        Example(
            "invented-herring",
            "Invented weights, numbers and two food series, made with the K, a and q of Horbowy (1997) and "
            "analysed as in that paper. Mysis drives growth, and 1987 is an outlier.",
            {**declining_stock(), "increment_last_age": 5, "exclude_years": [1987]},
        )
    ],
    summary_for=summary_for,
)
