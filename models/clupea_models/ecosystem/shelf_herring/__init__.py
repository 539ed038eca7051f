"""The declaration of `shelf-herring`."""

from clupea_models.core.model import Model
from clupea_models.ecosystem.shelf_herring.compute import compute, warm_up
from clupea_models.ecosystem.shelf_herring.examples import EXAMPLES
from clupea_models.ecosystem.shelf_herring.outputs import SUMMARY, TABLES, answer, summary_for
from clupea_models.ecosystem.shelf_herring.plots import PLOTS, plots_for
from clupea_models.ecosystem.shelf_herring.scenario import ShelfHerring

MODEL = Model(
    id="shelf-herring",
    title="Shelf-sea herring",
    description="Year classes of a plankton-feeding fish grow, spawn and die daily in the boxes of a sea.",
    version="2",
    scenario=ShelfHerring,
    compute=compute,
    summary=SUMMARY,
    summary_for=summary_for,
    tables=TABLES,
    plots=PLOTS,
    answer=answer,
    plots_for=plots_for,
    examples=EXAMPLES,
    warm_up=warm_up,
)
