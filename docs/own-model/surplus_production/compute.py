from clupea_models.authoring import ModelError, Notice, Outcome
from surplus_production.scenario import Fishery


def compute(fishery: Fishery) -> Outcome:
    r, capacity = fishery.r, fishery.capacity_t
    biomass = [capacity]
    for row in fishery.catches:
        surplus = r * biomass[-1] * (1 - biomass[-1] / capacity)
        biomass.append(biomass[-1] + surplus - row.catch_t)
        if biomass[-1] <= 0:
            raise ModelError(f"The catch of {row.year} takes the whole stock. Try a larger r or capacity_t.")
    warnings = []
    if biomass[-1] < capacity / 2:
        warnings.append(
            Notice("depleted", "The stock ends too small to yield `msy_t`. Let it rebuild first.")
        )
    years = [fishery.catches[0].year + place for place in range(len(biomass))]
    return Outcome(
        summary={"msy_t": r * capacity / 4, "final_biomass_t": biomass[-1]},
        tables={"years": {"year": years, "biomass_t": biomass}},
        warnings=warnings,
    )
