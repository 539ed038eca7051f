"""From a scenario to its outcome."""

from functools import partial

from clupea_models.core.result import Outcome
from clupea_models.ecosystem.multispecies import fit, tables
from clupea_models.ecosystem.multispecies.examples import EXAMPLES
from clupea_models.ecosystem.multispecies.notices import cautions
from clupea_models.ecosystem.multispecies.scenario import Ecosystem
from clupea_models.ecosystem.multispecies.simulation import simulate
from clupea_models.ecosystem.multispecies.unused import unused_inputs

_TABLES = {
    "stocks": tables.stocks,
    "ages": tables.ages,
    "consumption": tables.consumption,
    "consumption_by_age": tables.consumption_by_age,
    "half_saturation": tables.half_saturation,
    "final_state": tables.final_state,
}


def compute(scenario: Ecosystem) -> Outcome:
    run = simulate(scenario)
    summary, compared = tables.summary(run), fit.compare(run)
    builders = _TABLES | ({"switching": tables.switching} if scenario.switching else {})
    return Outcome(
        {**summary, **compared.summary},
        {**{name: partial(build, run) for name, build in builders.items()}, **compared.tables},
        [*cautions(run, summary["equilibrium_gap"] or 0.0), *unused_inputs(run), *compared.warnings],
    )


def warm_up() -> None:
    simulate(Ecosystem.model_validate(EXAMPLES[0].scenario))
