"""Where the carbon of a herring run went, in tonnes. Each flux is booked by itself; none is a remainder."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from clupea_models.core.scenario import Floats
from clupea_models.ecosystem.guild_predation.equations import fates, with_export
from clupea_models.ecosystem.shelf_herring.simulation import Simulation
from clupea_models.ecosystem.shelf_herring.stock import CAUSES

MG_PER_T = 1e9
# Below this, numbers lose digits and the budget's error means nothing.
NEGLIGIBLE_T = 1e-200


@dataclass(frozen=True)
class Carbon:
    run: Simulation

    @cached_property
    def by_box(self) -> dict[str, Floats]:
        """Each flux by year, quarter and box."""
        scenario, record = self.run.scenario, self.run.record
        of_guilds = np.array([fates(scenario.guilds[name]) for name in sorted(scenario.guilds)])
        returns = record.guild_intake @ of_guilds.reshape(-1, 3) + record.died @ self._fates_of_the_dead()
        egested = (1 - scenario.herring.physiology.assimilation_efficiency) * record.herring_intake
        return {
            "herring_tc": record.herring_intake / MG_PER_T,
            "guilds_tc": record.guild_intake.sum(axis=-1) / MG_PER_T,
            "dissolved_tc": (returns[..., 0] + record.respired) / MG_PER_T,
            "detritus_tc": (returns[..., 1] + egested) / MG_PER_T,
            "exported_tc": returns[..., 2] / MG_PER_T,
        }

    @cached_property
    def budget(self) -> dict[str, Floats]:
        """By year: the opening stocks, what came in, what went out, the closing stocks."""
        run, record = self.run, self.run.record
        total = {name: flux.sum(axis=(1, 2)) for name, flux in self.by_box.items()}
        herring = np.append(record.opening_fish, run.closing_carbon.sum()) / MG_PER_T
        if run.forcing.responsive:
            food = np.append(record.opening_food, run.food @ run.forcing.volume) / MG_PER_T
            supplied = record.food_supplied / MG_PER_T
        else:
            # Forced food is no pool: what is eaten of it comes from outside.
            food = np.zeros_like(herring)
            supplied = total["herring_tc"] + total["guilds_tc"]
        return {
            "opening_herring_tc": herring[:-1],
            "opening_food_tc": food[:-1],
            "food_supplied_tc": supplied,
            "recruits_tc": run.forcing.recruits * run.forcing.recruit_weight / MG_PER_T,
            "food_lost_tc": record.food_lost / MG_PER_T,
            "dissolved_tc": total["dissolved_tc"],
            "detritus_tc": total["detritus_tc"],
            "exported_tc": total["exported_tc"],
            "spawned_tc": record.spawned.sum(axis=1) / MG_PER_T,
            "closing_herring_tc": herring[1:],
            "closing_food_tc": food[1:],
        }

    @property
    def budget_error(self) -> float:
        """The gap over the whole run, as a part of what was there at the start or came in."""
        budget = self.budget
        entered = budget["opening_herring_tc"][0] + budget["opening_food_tc"][0]
        entered += budget["food_supplied_tc"].sum() + budget["recruits_tc"].sum()
        sinks = ("food_lost_tc", "dissolved_tc", "detritus_tc", "exported_tc", "spawned_tc")
        found = budget["closing_herring_tc"][-1] + budget["closing_food_tc"][-1]
        found += sum(budget[name].sum() for name in sinks)
        return float(abs(entered - found) / max(entered, NEGLIGIBLE_T))

    def _fates_of_the_dead(self) -> Floats:
        """For each cause, the parts dissolved, turned to detritus and exported (section 2.2.3)."""
        given = self.run.scenario.herring.fates
        returned = {
            "piscivores": (given.piscivores_to_dissolved, given.piscivores_to_detritus),
            "birds_mammals": (0.0, given.birds_mammals_to_detritus),
            "fishing": (0.0, given.catch_to_detritus),
            "other": (0.0, 1.0),
        }
        return np.array([with_export(*returned[cause]) for cause in CAUSES])
