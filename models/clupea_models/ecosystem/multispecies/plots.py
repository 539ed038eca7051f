"""The declared plots."""

from clupea_models.core.plot import Layer, Plot


def _by_year(name: str, title: str, label: str, column: str) -> Plot:
    return Plot(
        name,
        title,
        "Year",
        label,
        [Layer("line", "stocks", "year", column, series="species")],
        y_from_zero=True,
    )


def _by_age(name: str, title: str, label: str, column: str) -> Plot:
    layer = Layer("line", "ages", "year", column, "Age", series="age")
    return Plot(name, title, "Year", label, [layer], panels="species", y_from_zero=True)


def _by_prey(name: str, title: str, label: str, column: str) -> Plot:
    layer = Layer("area", "consumption", "year", column, series="prey")
    return Plot(name, title, "Year", label, [layer], panels="predator", y_from_zero=True)


def _series(table: str, what: str) -> Plot:
    layers = [
        Layer("line", table, "year", "modelled_t", "Modelled"),
        Layer("points", table, "year", "observed_t", "Observed"),
    ]
    return Plot(
        table,
        f"Modelled and observed {what}",
        "Year",
        what.title(),
        layers,
        panels="species",
        y_from_zero=True,
    )


def _scatter(table: str, what: str, suffix: str, panels: str) -> Plot:
    observed, modelled = f"observed_{suffix}", f"modelled_{suffix}"
    layers = [
        Layer("points", table, observed, modelled, "Age", series="age"),
        Layer("dashed", table, observed, observed, "Equal"),
    ]
    return Plot(table, f"Modelled against observed {what}", "Observed", "Modelled", layers, panels=panels)


PLOTS = (
    _by_year("biomass", "Biomass on 1 January, without age 0", "Biomass", "biomass_t"),
    _by_year("catch", "Catch", "Catch", "catch_t"),
    _by_year("feeding_level", "Feeding level, mean over ages", "Feeding level", "feeding_level"),
    _by_age("weight", "Weight on 1 January", "Weight", "weight_g"),
    _by_age("predation_mortality", "Predation mortality", "Predation mortality, M2", "m2"),
    _by_prey("consumption", "Food eaten by each predator", "Eaten", "eaten_t"),
    _by_prey("diet", "Diet of each predator", "Share by weight", "diet_share"),
    Plot(
        "switching",
        "Prey switching; all fallback prey share one line",
        "Year",
        "Factor on vulnerability",
        [Layer("line", "switching", "year", "switching_index", series="prey")],
        y_from_zero=True,
    ),
    _series("biomass_fit", "biomass"),
    _series("catch_fit", "catch"),
    _scatter("numbers_fit", "numbers at age", "millions", "species"),
    _scatter("m2_fit", "predation mortality", "m2", "species"),
    _scatter("catch_at_age_fit", "catch at age", "millions", "species"),
    _scatter("weight_fit", "weight", "g", "species"),
    Plot(
        "length_fit",
        "Modelled weight against observed length",
        "Observed length",
        "Modelled weight",
        [Layer("points", "length_fit", "length_cm", "weight_g", "Age", series="age")],
        panels="species",
    ),
    _scatter("diet_fit", "diet share", "share", "prey"),
)
