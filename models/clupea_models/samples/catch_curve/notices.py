"""What a user must know before trusting a catch curve."""

from collections.abc import Iterator

from clupea_models.common.wording import listed
from clupea_models.core.result import Notice
from clupea_models.samples.catch_curve.equations import CurveFit

_PROBLEMS = {
    "too_few_ages": "A regression needs fish at two ages or more from first_age to last_age, a plus group "
    "apart, so it is null. Widen the range, or add data.",
    "zero_counts": "Ages with a count of zero have no logarithm and are left out of the regressions, which "
    "makes their Z too low. Consider a lower last_age.",
    "missing_counts": "Ages with a missing count are left out of the regressions.",
    "absent_ages": "Some ages in the range have no row. The regressions leave them out; Chapman-Robson and "
    "the pooling of years take them as no fish. If they were not sampled, give them a null count.",
    "weights_not_positive": "Ages where the unweighted line falls to one fish or below have no weight in the "
    "weighted regression, which is null if fewer than two are left.",
    "no_standard_error": "A line through two ages has no standard error or interval.",
    "negative_z": "Numbers rise with age, so Z is negative and survival exceeds 1. Check first_age, and look "
    "for strong year classes.",
    "no_chapman_robson": "Chapman-Robson is null: it needs fish at two ages or more, whole years between "
    "ages, and no missing count between them.",
    "truncated_ages": "Chapman-Robson takes it that no fish are older than the last age, but the counts "
    "end while fish are still common. If older fish were left out, its Z is too high: prefer a regression.",
    "unsampled_years": "Chapman-Robson is null for a year class that passes through a year with no rows.",
    "overdispersed": "The counts scatter more than a random sample would (p < 0.01), so the standard error "
    "of Chapman-Robson is too small: multiply it by the square root of `dispersion`. Uneven year classes do "
    "this, and so do numbers raised from a sample to the whole catch.",
}


def notices(pooled: CurveFit, fits: dict[int, CurveFit], key: str) -> Iterator[Notice]:
    for code, message in _PROBLEMS.items():
        places = ["the pooled curve"] if code in pooled.problems else []
        if groups := [name for name, fit in fits.items() if code in fit.problems]:
            places.append(f"{key.replace('_', ' ')} {listed(groups)}")
        if places:
            yield Notice(code, f"{message} This concerns {' and '.join(places)}." if fits else message)
