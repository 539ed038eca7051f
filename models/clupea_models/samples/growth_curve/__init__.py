"""The declaration of `growth-curve`."""

from clupea_models.core.model import Model
from clupea_models.samples.growth_curve.compute import compute, is_quick
from clupea_models.samples.growth_curve.examples import EXAMPLES
from clupea_models.samples.growth_curve.outputs import (
    PLOTS,
    SUMMARY,
    TABLES,
    answer,
    plots_for,
    summary_for,
    units_for,
)
from clupea_models.samples.growth_curve.scenario import GrowthCurve

MODEL = Model(
    id="growth-curve",
    title="Growth curve",
    description="Fits the von Bertalanffy curve to lengths or weights at age, with no starting values.",
    version="1",
    scenario=GrowthCurve,
    compute=compute,
    summary=SUMMARY,
    tables=TABLES,
    plots=PLOTS,
    examples=EXAMPLES,
    summary_for=summary_for,
    answer=answer,
    plots_for=plots_for,
    units_for=units_for,
    is_quick=is_quick,
)
