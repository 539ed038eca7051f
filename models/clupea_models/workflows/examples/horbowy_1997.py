from clupea_models.core.model import Example

_THINNED = {
    "k": {"step": "figures_2_to_5", "summary": "k"},
    "a": {"step": "figures_2_to_5", "summary": "a"},
    "feeding_level": {"step": "figures_2_to_5", "summary": "mean_feeding_level"},
    "stock": {"step": "figures_2_to_5", "table": "stock", "combine": "mean"},
    "density_change": -0.3,
}

EXAMPLE = Example(
    name="horbowy-1997",
    title="Horbowy (1997): herring growth, density and food",
    description="The paper's fit, hindcast and thinning of the stock. Its data are not printed, so the fit "
    "is to an invented stock that grows by its constants. Figure 6 is also drawn from the constants alone.",
    scenario={
        "steps": {
            "figures_2_to_5": {"model": "food-growth-fit", "example": "invented-herring"},
            "figure_6": {"model": "food-growth-projection", "scenario": _THINNED | {"feedback": False}},
            "figure_6_as_published": {"model": "food-growth-projection", "example": "no-feedback"},
            "with_feedback": {"model": "food-growth-projection", "scenario": _THINNED},
        }
    },
)
