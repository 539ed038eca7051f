"""Gathers from the store what a plot or a workbook needs."""

from collections.abc import Sequence

from clupea.catalog.store import WORKFLOW
from clupea.db.records import Record
from clupea.exports.drawing import Drawable, tables_of
from clupea.runs import results
from clupea.runs.comparison import by_name
from clupea.runs.store import RunStore
from clupea.runs.stored_tables import main_first, outputs_of
from clupea_models.core.errors import ScenarioError


def comparable(store: RunStore, run_ids: Sequence[str]) -> dict[str, Record]:
    """Successful runs of one model, or one workflow, by their names in a legend."""
    first, *others = (results.with_tables(store, run_id) for run_id in dict.fromkeys(run_ids))
    if others and first["kind"] == WORKFLOW:
        raise ScenarioError.at("with", "Workflows cannot be set side by side, but their steps can.")
    for other in others:
        if (other["model"], other["kind"]) != (first["model"], first["kind"]):
            raise ScenarioError.at(
                "with",
                f"The run {other['id']} is a {other['kind']} run of {other['model']}, but only a "
                f"{first['kind']} run of {first['model']} can be set beside this one.",
            )
    return by_name([first, *others])


def drawables(store: RunStore, runs: dict[str, Record], name: str) -> dict[str, Drawable]:
    plots = {title: results.declared(run, "plot", name) for title, run in runs.items()}
    return {
        title: (plot, [results.table(store, runs[title], table) for table in tables_of(plot)])
        for title, plot in plots.items()
    }


def shared_plots(runs: Sequence[Record]) -> list[str]:
    """The names of the plots that all these runs have, the main one first."""
    held = [{plot["name"] for plot in outputs_of(run)["plots"]} for run in runs]
    return [
        plot["name"]
        for plot in main_first(outputs_of(runs[0]))
        if all(plot["name"] in names for names in held)
    ]
