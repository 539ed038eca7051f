"""What a run of the static guilds reports and draws."""

from dataclasses import replace

from clupea_models.common.wording import rounded
from clupea_models.core.plot import Layer, Plot
from clupea_models.core.result import Answer, Output, Result, Summary, TableSpec
from clupea_models.ecosystem.guild_predation.scenario import GuildPredation

PER_M3, PER_M2 = "mgc_m3_per_day", "mgc_m2_per_day"
YEAR = Output("year", "year", "Year of the run, from 1.")
DAY = Output("day", "day", "Days since the start of 1 January.")
QUARTER = Output("quarter", "1", "Calendar quarter.")
BOX = Output("box", "", "Name of the box.")
GUILD = Output("guild", "", "Name of the guild.")
PREY = Output("prey", "", "Name of the prey.")


def flux_outputs(suffix: str, unit: str) -> list[Output]:
    return [
        Output("mortality_per_day", "1/day", "Mean mortality of the prey from this guild."),
        Output(f"eaten_{suffix}", unit, "Mean flux to the guild."),
        Output(f"dissolved_{suffix}", unit, "The part that is dissolved."),
        Output(f"detritus_{suffix}", unit, "The part that becomes detritus."),
        Output(f"exported_{suffix}", unit, "The part that goes to top predators and fisheries."),
    ]


BENTHOS_FLUXES = TableSpec(
    "benthos_fluxes",
    "Benthos eaten by each guild, and its fate. It is the same in every year.",
    [QUARTER, BOX, PREY, GUILD, *flux_outputs(PER_M2, "mg C/m2/day")],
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
SUMMARY = [*ZOOPLANKTON_SUMMARY, *BENTHOS_SUMMARY]
TABLES = [
    TableSpec(
        "prey",
        "Each prey in each box.",
        [BOX, PREY, Output("mortality_per_day", "1/day", "Yearly mean, from all guilds.")],
    ),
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
_MOST_PANELS = 4
_BY_BOX = [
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


PLOTS = [
    Plot(
        "prey",
        "Mean mortality from fish",
        "Box",
        "Mortality",
        [Layer("bars", "prey", "box", "mortality_per_day", series="prey")],
    ),
    *_BY_BOX,
]


def plots_for(scenario: GuildPredation, summary: Summary) -> list[Plot]:
    """Panels that would differ little or not at all are left to the tables."""
    settings = {
        name: (
            box.observed_zooplankton_mgc_m3,
            box.food_mgc_m3,
            [guild.in_box(name, box).zooplankton_mgc_m3_per_day for guild in scenario.guilds.values()],
        )
        for name, box in scenario.boxes.items()
        if box.observed_zooplankton_mgc_m3 is not None
    }
    beds = sorted((box.benthos.spring_afdw_g_m2, name) for name, box in scenario.boxes.items() if box.benthos)
    plots = PLOTS
    if len(settings) > 1 and all(each == settings[min(settings)] for each in settings.values()):
        plots = [_of_boxes(plot, "zooplankton", "alike in every box", min(settings)) for plot in plots]
    if len(beds) > _MOST_PANELS:
        plots = [
            _of_boxes(plot, "benthos", "poorest and richest box", beds[0][1], beds[-1][1]) for plot in plots
        ]
    return plots


def _of_boxes(plot: Plot, prey: str, note: str, *boxes: str) -> Plot:
    if not plot.name.startswith(prey):
        return plot
    layers = [replace(layer, where={**layer.where, "box": box}) for layer in plot.layers for box in boxes]
    return replace(plot, title=f"{plot.title}: {note}", layers=layers, panels="box" if boxes[1:] else None)


def answer(scenario: GuildPredation, result: Result) -> Answer:
    rates = [
        f"{rounded(rate)} a day on the {prey}"
        for prey in ("zooplankton", "benthos")
        if (rate := result.summary.get(f"mean_{prey}_mortality_per_day")) is not None
    ]
    return Answer(f"The guilds impose a mean mortality of {' and '.join(rates)}.", "prey", "prey")


def summary_for(scenario: GuildPredation) -> list[Output]:
    boxes = scenario.boxes.values()
    zooplankton = any(box.observed_zooplankton_mgc_m3 is not None for box in boxes)
    return [*ZOOPLANKTON_SUMMARY * zooplankton, *BENTHOS_SUMMARY * any(box.benthos for box in boxes)]
