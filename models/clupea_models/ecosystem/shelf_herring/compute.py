"""From a scenario of `shelf-herring` to its summary."""

from clupea_models.core.result import Outcome
from clupea_models.ecosystem.shelf_herring.accuracy import step_error
from clupea_models.ecosystem.shelf_herring.carbon import MG_PER_T, Carbon
from clupea_models.ecosystem.shelf_herring.examples import NORTH_SEA
from clupea_models.ecosystem.shelf_herring.notices import NO_OLDER_FISH, of_run
from clupea_models.ecosystem.shelf_herring.outputs import RENEWAL
from clupea_models.ecosystem.shelf_herring.scenario import ShelfHerring
from clupea_models.ecosystem.shelf_herring.simulation import Simulation, simulate
from clupea_models.ecosystem.shelf_herring.tables import tables


def compute(scenario: ShelfHerring) -> Outcome:
    run = simulate(scenario, scenario.steps_per_day)
    carbon, error = Carbon(run), step_error(run)
    last_year = run.live_kt(run.record.stock[-1])
    mean_weight = _mean_weight_of_older_classes(run)
    summary = {
        "final_biomass_kt": run.live_kt(run.closing_carbon).sum(),
        "final_numbers": run.fish[0].sum(),
        "final_mean_weight_g": mean_weight,
        "mean_biomass_kt": last_year.mean(),
        "min_biomass_kt": last_year.min(),
        "min_biomass_day": int(last_year.argmin()),
        "max_biomass_kt": last_year.max(),
        "max_biomass_day": int(last_year.argmax()),
        "catch_kt": run.catch_kt[-1],
        "herring_consumption_tc": carbon.by_box["herring_tc"][-1].sum(),
        "guild_consumption_tc": carbon.by_box["guilds_tc"][-1].sum(),
        "unpaid_maintenance_tc": run.record.unpaid.sum() / MG_PER_T,
        "carbon_budget_error": carbon.budget_error,
        "step_error": error,
    }
    if run.forcing.responsive:
        summary[RENEWAL.name] = scenario.renewal
    notices = [*of_run(run, error), *([NO_OLDER_FISH] if mean_weight is None else [])]
    return Outcome(summary, tables(run, carbon), notices)


def _mean_weight_of_older_classes(run: Simulation) -> float | None:
    numbers, structure, reserve = run.fish[:, 1:]
    weights = (structure + reserve)[numbers > 0] / run.scenario.herring.mgc_per_g
    return float(weights.mean()) if len(weights) else None


def warm_up() -> None:
    simulate(ShelfHerring.model_validate({**NORTH_SEA.scenario, "years": 1}), steps_per_day=1)
