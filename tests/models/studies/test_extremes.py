"""Whatever the numbers, a study is refused, fails with a reason, or gives a result that can be stored."""

import json
import math
from contextlib import suppress

from hypothesis import given, settings
from hypothesis import strategies as st

from clupea_models.core.errors import ModelError, ScenarioError
from clupea_models.core.result import drawable_plots

NUMBERS = st.sampled_from([0, 1e-300, 1e-9, 0.5, 1, 3, 1e8, 1e100, -1e-9, -2, -1e8, -1e100])
BOUNDS = st.lists(NUMBERS, min_size=2, max_size=2, unique=True).map(
    lambda ends: {"low": min(ends), "high": max(ends)}
)
FUNCTIONS = st.sampled_from(
    [
        lambda p: p.x,
        lambda p: 0,
        lambda p: None,
        lambda p: round(p.x),
        lambda p: 1e-200 * p.x * p.y,
        lambda p: 1e298 * p.x,
        lambda p: 1 / p.x,
        lambda p: math.exp(p.x) - p.y,
        lambda p: None if p.y > 0.7 else abs(p.x),
    ]
)
SPREADS = st.one_of(
    BOUNDS,
    st.fixed_dictionaries(
        {"distribution": st.sampled_from(["normal", "lognormal"]), "mean": NUMBERS, "sd": NUMBERS.map(abs)},
        optional={"low": NUMBERS},
    ),
)


@st.composite
def requests(draw):
    kind = draw(st.sampled_from(["monte-carlo", "sobol", "one_at_a_time", "calibration", "optimisation"]))
    limit, short = draw(NUMBERS), {"max_evaluations": draw(st.sampled_from([2, 40, 150]))}
    each, request = {
        "monte-carlo": (SPREADS, {"samples": 9, "seed": 1, "thresholds": [{"output": "a", "above": limit}]}),
        "sobol": (SPREADS, {"samples": 4, "seed": 1, "method": kind, "outputs": "a"}),
        "one_at_a_time": (st.just({}), {"scenario": {"x": limit}}),
        "calibration": (
            BOUNDS,
            {"targets": [{"output": "a", "value": limit}, {"output": "b", "value": 1}], **short},
        ),
        "optimisation": (BOUNDS, {"maximise": "a", "constraints": [{"output": "b", "min": limit}], **short}),
    }[kind]
    inputs = [{"paths": path, **draw(each)} for path in "xy"[: draw(st.integers(1, 2))]]
    return kind if kind in ("monte-carlo", "calibration", "optimisation") else "sensitivity", inputs, request


@settings(max_examples=80)
@given(requests(), FUNCTIONS, FUNCTIONS)
def test_no_other_exception_escapes(study, formula, drawn, first, second):
    kind, inputs, request = drawn
    with suppress(ScenarioError, ModelError):
        result = study(kind, formula(a=first, b=second), *inputs, **request)
        assert json.dumps(
            [result.summary, *(table.rows() for table in result.tables.values())], allow_nan=False
        )
        assert all(plot.layers for plot in drawable_plots(result))
