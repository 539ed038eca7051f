"""The declaration of `age-length-key`."""

from clupea_models.core.model import Model
from clupea_models.samples.age_length_key.compute import compute
from clupea_models.samples.age_length_key.examples import EXAMPLES
from clupea_models.samples.age_length_key.outputs import (
    PLOTS,
    SUMMARY,
    TABLES,
    answer,
    plots_for,
    summary_for,
)
from clupea_models.samples.age_length_key.scenario import KeyScenario

MODEL = Model(
    id="age-length-key",
    title="Age-length key",
    description="Numbers and mean lengths at age, from measured fish of which only some were aged.",
    version="1",
    scenario=KeyScenario,
    compute=compute,
    summary=SUMMARY,
    tables=TABLES,
    plots=PLOTS,
    examples=EXAMPLES,
    summary_for=summary_for,
    answer=answer,
    plots_for=plots_for,
)
