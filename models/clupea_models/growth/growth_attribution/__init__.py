"""The declaration of `growth-attribution`."""

from clupea_models.core.model import Model
from clupea_models.growth.growth_attribution.compute import compute, is_quick
from clupea_models.growth.growth_attribution.examples import EXAMPLES
from clupea_models.growth.growth_attribution.outputs import PLOTS, SUMMARY, TABLES, answer
from clupea_models.growth.growth_attribution.scenario import GrowthAttribution

MODEL = Model(
    id="growth-attribution",
    title="Food or predation: why weight at age changed",
    description="Splits the change in weight at age between two regimes into a food effect and a predation "
    "effect, by joining Horbowy (1997) to Beyer & Lassen (1994).",
    version="1",
    scenario=GrowthAttribution,
    compute=compute,
    summary=SUMMARY,
    tables=TABLES,
    plots=PLOTS,
    answer=answer,
    examples=EXAMPLES,
    is_quick=is_quick,
)
