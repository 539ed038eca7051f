"""The declaration of `maturity`."""

from clupea_models.core.model import Model
from clupea_models.samples.maturity.compute import compute, is_quick
from clupea_models.samples.maturity.examples import EXAMPLES
from clupea_models.samples.maturity.outputs import (
    PLOTS,
    SUMMARY,
    TABLES,
    answer,
    plots_for,
    summary_for,
    units_for,
)
from clupea_models.samples.maturity.scenario import MaturityScenario

MODEL = Model(
    id="maturity",
    title="Maturity ogive",
    description="Fits the share of fish that are mature, by length or by age.",
    version="1",
    scenario=MaturityScenario,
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
