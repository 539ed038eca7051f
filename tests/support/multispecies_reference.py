"""The multispecies equations again, in vectorised numpy, sharing no code with the model.

It reads a plain scenario shaped as the examples are, with competition on. Tests compare answers with it,
and the benchmark compares speed.
"""

import numpy as np
from scipy.integrate import solve_ivp

MONTH = 1 / 12


def fixed_step(rates, state):
    k1 = rates(0, state)
    k2 = rates(0, state + MONTH / 2 * k1)
    k3 = rates(0, state + MONTH / 2 * k2)
    k4 = rates(0, state + MONTH * k3)
    return state + MONTH / 6 * (k1 + 2 * k2 + 2 * k3 + k4)


def adaptive(rates, state, rtol=1e-6):
    # Left to choose its first step, the solver would spend several steps a month on finding it.
    return solve_ivp(rates, (0, MONTH), state, rtol=rtol, atol=rtol / 100, first_step=MONTH).y[:, -1]


class Reference:
    """The state is cumulative mortality, cube-root weight, catch, and the integrals of M2 and feeding."""

    def __init__(self, scenario):
        self.scenario = scenario
        self.species = dict(sorted(scenario["species"].items()))
        self.foods = scenario.get("food", {})
        counts = [len(each["selection"]) for each in self.species.values()]
        self.owner = np.repeat(list(self.species), counts)
        self.age = np.concatenate([np.arange(count) for count in counts])
        self.stock = np.array([*self.owner, *self.foods])
        self.v, self.h, self.k = (
            np.array([self.species[name]["growth"][key] for name in self.owner], dtype=float)
            for key in ("assimilation", "max_intake", "catabolism")
        )
        self.m1, self.q, self.selection = (
            np.concatenate(
                [np.broadcast_to(each[key], len(each["selection"])) for each in self.species.values()]
            )
            for key in ("m1", "half_saturation_g", "selection")
        )
        self.eta, self.c, self.rho = (
            np.array(
                [[self.species[j]["prey"].get(i, {}).get(key, 0.0) for i in self.stock] for j in self.owner]
            )
            for key in ("log_weight_ratio", "size_selectivity", "vulnerability")
        )
        favourite = self.rho == self.rho.max(axis=1, keepdims=True)
        self.overlap_c = np.where(favourite, self.c, np.inf).min(axis=1)[1:]
        self.has_younger = self.age[1:] > 0
        self.food_log_weight = np.log([each["individual_weight_g"] for each in self.foods.values()])
        self.switching = given = scenario.get("prey_switching")
        if given:
            names = ([given["predator"]], [given["preferred"]], [given["alternative"]], given["fallback"])
            self.roles = np.array([np.isin(self.stock, each) for each in names], dtype=float)
            self.switcher = np.flatnonzero(self.owner == given["predator"])
            self.preferred_rho = self.species[given["predator"]]["prey"][given["preferred"]]["vulnerability"]

    def switch(self, biomass):
        def curve(name, ratio):
            given = self.switching[name]
            return max(given["amplitude"] * np.tanh(ratio - given["midpoint"]) + given["offset"], 0)

        predator, preferred, alternative, _ = self.roles @ biomass
        x = curve("preferred_curve", preferred / alternative)
        fallback = curve("fallback_curve", predator / (preferred + alternative))
        factors = [
            min(x, 1 / self.preferred_rho),
            1 / (self.preferred_rho * x) if x > 1 / self.preferred_rho else 1,
            min(fallback, self.switching["fallback_max"]),
        ]
        return 1 + (np.array(factors) - 1) @ self.roles[1:]

    def feeding(self, numbers, size):
        log_weight = 3 * np.log(size)
        biomass = np.concatenate([numbers * size**3, self.food])
        log_ratio = log_weight[:, None] - np.concatenate([log_weight, self.food_log_weight])
        preference = self.rho * np.exp(-self.c * (log_ratio - self.eta) ** 2)
        if self.switching:
            preference[self.switcher] *= self.switch(biomass)
        available = preference @ biomass
        overlap = self.has_younger * np.exp(-self.overlap_c * (log_weight[1:] - log_weight[:-1]) ** 2)
        surface = numbers * size**2
        rivals = surface.copy()
        rivals[1:] += overlap * surface[:-1]
        rivals[:-1] += overlap * surface[1:]
        denominator = available + self.q * rivals / size**2
        return available / denominator, (self.h * surface / denominator @ preference)[: len(size)]

    def rates(self, time, state):
        mortality, size = state.reshape(5, -1)[:2]
        numbers = self.new_year_numbers * np.exp(-mortality)
        level, m2 = self.feeding(numbers, size)
        growth = (self.v * self.h * level - self.k * size) / 3
        return np.concatenate([self.other_mortality + m2, growth, self.f * numbers * size**3, m2, level])

    def starvation(self, state):
        given = self.scenario["starvation"]
        if not given["enabled"]:
            return 0.0
        mortality, size = state.reshape(5, -1)[:2]
        level, _ = self.feeding(self.new_year_numbers * np.exp(-mortality), size)
        ration = self.v * self.h * level / (self.k * size)
        half_dead = (given["b1"] - np.exp(-given["b2"] * ration)) * (self.age + 1)
        interval = given["interval_months"] / 12
        alive = np.maximum(1 - 0.5 * (interval / half_dead) ** given["u"], 1e-12)
        return np.where(ration < 1, -np.log(alive) / interval, 0)

    def run(self, advance):
        """Columns of the `ages` table, as arrays of year by age. `advance` integrates over a month."""

        def yearly(things, key):
            return np.array(
                [np.broadcast_to(each[key], self.scenario["years"]) for each in things.values()]
            ).T

        species, youngest = self.species, self.age == 0
        oldest = np.roll(youngest, -1)
        numbers, weight = (
            np.concatenate([[0.0, *each[key]] for each in species.values()])
            for key in ("initial_numbers_millions_from_age_1", "initial_weights_g_from_age_1")
        )
        pattern = np.array([each["monthly_pattern"] for each in self.foods.values()]).T
        years = []
        for recruits, recruit_weight, f, food in zip(
            yearly(species, "recruits_millions"),
            yearly(species, "recruit_weight_g"),
            yearly(species, "f") * yearly(species, "f_multiplier"),
            yearly(self.foods, "biomass_t"),
            strict=True,
        ):
            numbers[youngest], weight[youngest] = recruits, recruit_weight
            self.new_year_numbers, self.f = numbers, f[np.cumsum(youngest) - 1] * self.selection
            state = np.concatenate([0 * weight, np.cbrt(weight), np.zeros(3 * len(weight))])
            for month in range(12):
                self.food = food * pattern[month]
                self.other_mortality = self.f + self.m1 + self.starvation(state)
                state = advance(self.rates, state)
            mortality, size, catch, m2, level = state.reshape(5, -1)
            years.append([numbers, weight, catch, m2, level])
            left = numbers * np.exp(-mortality)
            numbers, biomass = (np.roll(each, 1) + each * oldest for each in (left, left * size**3))
            weight = biomass / numbers
        columns = ("numbers_millions", "weight_g", "catch_t", "m2", "feeding_level")
        return dict(zip(columns, np.swapaxes(years, 0, 1), strict=True))
