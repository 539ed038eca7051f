"""Predation as a year factor, a quarter factor and a power of size (Beyer & Lassen 1994, Eq. 17)."""

import math

import numpy as np

from clupea_models.common.regression import NO_VARIATION, Regression, regress
from clupea_models.core.errors import ModelError
from clupea_models.core.result import Summary
from clupea_models.growth.predation_fit.scenario import PredationFit

_NO_QUARTER = 0


class Design:
    """The rows with a mortality above zero, sorted, and the columns of Eq. 17."""

    def __init__(self, scenario: PredationFit) -> None:
        rows = np.array(
            [(row.year, row.quarter or _NO_QUARTER, row.weight_g, row.m2) for row in scenario.observations]
        )
        self.given_years = np.unique(rows[:, 0]).astype(int)
        rows = rows[rows[:, 3] > 0]
        if not len(rows):
            raise ModelError("Every m2 is zero, so there is no predation to fit. Check the m2 column.")
        year, quarter, self.weight, self.m2 = rows[np.lexsort(rows.T[::-1])].T
        self.years, self.year_index = np.unique(year.astype(int), return_inverse=True)
        self.quarters, self.quarter_index = np.unique(quarter.astype(int), return_inverse=True)
        self.seasonal = bool(self.quarters[0] != _NO_QUARTER)
        self.log_m2 = np.log(self.m2)
        # ln(reference length / length), whose slope is the exponent itself.
        relation = scenario.weight_relation
        log_length = (np.log(self.weight) - math.log(relation.a)) / relation.b
        self.size = math.log(scenario.reference_length_cm) - log_length
        # Each quarter at the reference length. The first quarter is part of the intercept.
        self.quarter_rows = np.eye(len(self.quarters), k=-1)
        self.quarter_rows[:, -1] = 0
        self.seasons = self.quarter_rows[self.quarter_index, :-1]
        self.columns = np.column_stack([self.seasons, self.size])

    def fitted(self) -> Regression:
        if fit := regress(self.columns, self.log_m2, self.year_index):
            return fit
        if regress(self.seasons, self.log_m2, self.year_index) is None:
            raise ModelError(
                "The effects of year and quarter cannot be separated: no year links some of the quarters to "
                "the others. Add a year with mortalities above zero in all of them, or leave out quarter."
            )
        where = "year and quarter" if self.seasonal else "year"
        raise ModelError(
            f"The effect of weight cannot be separated from that of {where}: among the {len(self.m2)} rows "
            f"with a mortality above zero, weight does not vary apart from {where}. Give several ages or "
            f"size groups for the same {where}."
        )


def size_ratio_exponents(weight_exponent: float) -> Summary:
    """How the predator/prey weight ratio scales with size, by the mass balance of section 5.2."""
    of_prey = 3 * weight_exponent - 4
    # Predator weight goes as prey weight to the power of_prey + 1, which must be positive to be turned round.
    of_predator = of_prey / (of_prey + 1) if of_prey + 1 > NO_VARIATION else None
    return {
        "ratio_prey_weight_exponent": of_prey,
        "ratio_predator_weight_exponent": of_predator,
        "ratio_predator_length_exponent": None if of_predator is None else 3 * of_predator,
    }
