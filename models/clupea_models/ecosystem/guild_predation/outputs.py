"""What a run of the static guilds reports and draws."""

from clupea_models.core.plot import Layer, Plot
from clupea_models.core.result import Output, TableSpec
from clupea_models.ecosystem.guild_predation.tables import (
    BENTHOS_FLUXES,
    BOX,
    DAY,
    GUILD,
    PER_M3,
    PREY,
    QUARTER,
    flux_outputs,
)


def _summary(prey: str, space: str) -> list[Output]:
    return [
        Output(
            f"mean_{prey}_mortality_per_day", "1/day", "From all guilds: the plain mean of days and boxes."
        ),
        Output(f"max_{prey}_mortality_per_day", "1/day", "From all guilds: the highest at any midday."),
        Output(
            f"{prey}_eaten_mgc_{space}_per_day",
            f"mg C/{space}/day",
            "Flux to all guilds: the plain mean of days and boxes.",
        ),
    ]


def _daily(prey: str, space: str) -> TableSpec:
    return TableSpec(
        prey,
        f"The {prey} at the start of each day, and its losses to all guilds.",
        [
            DAY,
            BOX,
            PREY,
            Output(f"observed_mgc_{space}", f"mg C/{space}", "Biomass from which the rates are found."),
            Output(f"modelled_mgc_{space}", f"mg C/{space}", "Biomass on which they act."),
            Output("mortality_per_day", "1/day", "Mortality from all guilds."),
            Output(f"eaten_mgc_{space}_per_day", f"mg C/{space}/day", "Flux to all guilds."),
        ],
    )


ZOOPLANKTON_SUMMARY = _summary("zooplankton", "m3")
BENTHOS_SUMMARY = _summary("benthos", "m2")
TABLES = [
    TableSpec(
        "mortality",
        "Mortality of each prey from each guild at the start of each day.",
        [DAY, BOX, PREY, GUILD, Output("mortality_per_day", "1/day", "Consumption over observed biomass.")],
    ),
    _daily("zooplankton", "m3"),
    _daily("benthos", "m2"),
    TableSpec(
        "zooplankton_fluxes",
        "Zooplankton eaten by each guild, and its fate.",
        [QUARTER, BOX, PREY, GUILD, *flux_outputs(PER_M3, "mg C/m3/day")],
    ),
    BENTHOS_FLUXES,
]
PLOTS = [
    Plot(name, title, x_label, y_label, [layer], panels="box", y_from_zero=True)
    for name, title, x_label, y_label, layer in (
        (
            "zooplankton_mortality",
            "Mortality of zooplankton",
            "Time of year",
            "Mortality",
            Layer(
                "area", "mortality", "day", "mortality_per_day", series="guild", where={"prey": "zooplankton"}
            ),
        ),
        (
            "zooplankton_fluxes",
            "Zooplankton eaten",
            "Quarter",
            "Flux",
            Layer("bars", "zooplankton_fluxes", "quarter", f"eaten_{PER_M3}", series="guild"),
        ),
        (
            "benthos_mortality",
            "Mortality of benthos from all guilds",
            "Time of year",
            "Mortality",
            Layer("line", "benthos", "day", "mortality_per_day", series="prey"),
        ),
        (
            "benthos",
            "Observed benthos",
            "Time of year",
            "Biomass",
            Layer("area", "benthos", "day", "observed_mgc_m2", series="prey"),
        ),
    )
]
