"""The declaration of the multispecies model."""

from functools import partial

from clupea_models.core.model import Example, Model, packaged_json
from clupea_models.core.result import Outcome
from clupea_models.ecosystem.multispecies import fit, outputs, tables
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
    MODEL.run(MODEL.validate(MODEL.examples[0].scenario))


def _example(name: str, description: str) -> Example:
    return Example(name, description, packaged_json(__package__, f"data/{name}.json"))


MODEL: Model[Ecosystem] = Model(
    id="multispecies",
    title="Multispecies stock model",
    description="Numbers, growth and catch of fish that eat one another and compete for food, by age "
    "(Andersen & Ursin 1977, as modified by Horbowy 1989).",
    version="1",
    scenario=Ecosystem,
    compute=compute,
    summary=outputs.SUMMARY,
    summary_for=outputs.summary_for,
    tables=outputs.TABLES,
    plots=outputs.PLOTS,
    examples=[
        _example(
            "baltic-average",
            "Baltic cod, herring and sprat for ten years under the mean conditions of 1974-84. Parameters "
            "and mean food are from Horbowy (1989, Tables 2 and 3). Recruitment, fishing mortality, "
            "entry and food weights, the food's season and fallback_max are calibrated to that paper's "
            "results, so agreement with it is no validation.",
        ),
        _example(
            "baltic-1974-1984",
            "Baltic cod, herring and sprat from 1974 to 1984. Parameters and food are from Horbowy (1989, "
            "Tables 2 and 3). Recruitment, fishing mortality and initial numbers are later ICES series "
            "(WGSAM's Baltic key run of 2022; WGBFAS's cod assessment of 2019), calibrated to the paper's "
            "results, so agreement with it is no validation.",
        ),
    ],
    warm_up=warm_up,
)
