"""What the passes of XSA read and write. Compiled code allocates nothing, so all of it is made beforehand."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from clupea_models.core.rows import Mask
from clupea_models.core.scenario import Floats

Places = NDArray[np.int64]


class Settings(NamedTuple):
    exact: bool
    minimum_se: float
    shrinkage_se: float
    shrinkage_years: int
    shrinkage_ages: int
    # How many of the youngest ages are shrunk to the mean population.
    population_ages: int
    max_passes: int


class Cohorts(NamedTuple):
    # By year.
    taper: Floats
    # By year and true age.
    catch: Floats
    m: Floats
    # exp(-M / 2)
    half_survival: Floats
    f: Floats
    n: Floats
    log_n: Floats
    # Along the cohort, from that cell to its last: the sum of Z, and exp(-the sum of F).
    summed_z: Floats
    spared: Floats
    # By cohort: its survivors, the weight of all their estimates, and the two estimates by shrinkage.
    log_survivors: Floats
    weight: Floats
    f_estimate: Floats
    f_weight: Floats
    population_estimate: Floats
    population_weight: Floats


class Fleets(NamedTuple):
    """A point is one index. A series is the points of one fleet and age, which lie together."""

    # By point.
    year: Places
    age: Places
    cohort: Places
    start: Floats
    end: Floats
    log_index: Floats
    # The log index on 1 January, the log numbers, and the point's weight in the calibration.
    u: Floats
    n: Floats
    w: Floats
    # The point's estimate of its cohort's log survivors.
    estimate: Floats
    weight: Floats
    # By series, with one more `first` for the end. `q_source` is the series that sets ln q, or -1 for none.
    first: Places
    q_source: Places
    is_recruiting: Mask
    log_q: Floats
    slope: Floats
    # NaN where the series has no say.
    variance: Floats
    total: Floats
    mean_u: Floats
    # Infinite unless the power model was fitted.
    spread_u: Floats
