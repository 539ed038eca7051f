"""From a scenario to its outcome."""

from functools import partial

from clupea_models.core.result import Outcome
from clupea_models.ecosystem.multispecies import fit, tables
from clupea_models.ecosystem.multispecies.examples import EXAMPLES
from clupea_models.ecosystem.multispecies.notices import notices
from clupea_models.ecosystem.multispecies.scenario import Ecosystem
from clupea_models.ecosystem.multispecies.simulation import simulate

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
    return Outcome(
        {**summary, **compared.summary},
        {**{name: partial(build, run) for name, build in _TABLES.items()}, **compared.tables},
        [*notices(run, summary["equilibrium_gap"] or 0.0), *compared.warnings],
    )


def warm_up() -> None:
    simulate(Ecosystem.model_validate(EXAMPLES[0].scenario))
