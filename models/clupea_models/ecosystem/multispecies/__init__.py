"""Fish that eat one another and compete for food (Horbowy 1989)."""

from clupea_models.core.model import Model
from clupea_models.ecosystem.multispecies import outputs
from clupea_models.ecosystem.multispecies.compute import compute, warm_up
from clupea_models.ecosystem.multispecies.examples import EXAMPLES
from clupea_models.ecosystem.multispecies.plots import PLOTS
from clupea_models.ecosystem.multispecies.scenario import Ecosystem

MODEL: Model[Ecosystem] = Model(
    id="multispecies",
    title="Multispecies stock model",
    description="Numbers, growth and catch of fish that eat one another and compete for food, by age "
    "(Andersen & Ursin 1977, as modified by Horbowy 1989).",
    version="2",
    scenario=Ecosystem,
    compute=compute,
    summary=outputs.SUMMARY,
    summary_for=outputs.summary_for,
    tables=outputs.TABLES,
    answer=outputs.answer,
    plots=PLOTS,
    examples=EXAMPLES,
    warm_up=warm_up,
)
