"""The declaration of `length-weight`."""

from clupea_models.core.model import Model
from clupea_models.samples.length_weight.compute import compute, is_quick
from clupea_models.samples.length_weight.examples import EXAMPLES
from clupea_models.samples.length_weight.outputs import PLOTS, SUMMARY, TABLES, answer, summary_for
from clupea_models.samples.length_weight.scenario import LengthWeightScenario

MODEL = Model(
    id="length-weight",
    title="Length and weight",
    description="Fits weight as a power of length, with a test of the power 3 and the condition factor.",
    version="1",
    scenario=LengthWeightScenario,
    compute=compute,
    summary=SUMMARY,
    tables=TABLES,
    plots=PLOTS,
    examples=EXAMPLES,
    summary_for=summary_for,
    answer=answer,
    is_quick=is_quick,
)
