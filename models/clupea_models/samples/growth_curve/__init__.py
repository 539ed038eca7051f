"""The declaration of `growth-curve`."""

from clupea_models.core.model import Model
from clupea_models.samples.growth_curve.compute import compute
from clupea_models.samples.growth_curve.examples import EXAMPLES
from clupea_models.samples.growth_curve.outputs import PLOTS, SUMMARY, TABLES, summary_for
from clupea_models.samples.growth_curve.scenario import GrowthCurve


def _is_quick(scenario: GrowthCurve) -> bool:
    """One small fit that needs no profile, no resamples and no inner iterations."""
    rows = scenario.observations
    if len(rows) > 500 or scenario.is_grouped or scenario.bootstrap_samples:
        return False
    if scenario.measure != "length" or scenario.is_lognormal:
        return False
    return scenario.method != "least_squares" or not scenario.profile_intervals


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
    is_quick=_is_quick,
)
