from pytest import approx

from clupea_models import run
from clupea_models.workflows.examples.catches_to_yield import EXAMPLE
from support.workflows import column, run_workflow


def test_the_yield_equals_the_same_runs_joined_by_hand_and_is_near_cortens():
    steps = run_workflow(EXAMPLE.scenario)
    growth, assessment = steps["growth"].summary, steps["assessment"]
    # Table 3 gives the catches of 1962 to 1965.
    anchor = {
        "z": sum(column(assessment, "mortality", "z")[3:7]) / 4,
        "catch_t": (7100 + 13700 + 8300 + 10500) / 4,
    }
    stock = {"winf_g": 1, "k": growth["k"], "t0": growth["t0"], "m": 0.15, "recruit_age": 3, "f": 0.5}
    catch_t = run("yield-per-recruit", stock | {"anchor": anchor}).summary["catch_t"]
    assert steps["yield"].summary["catch_t"] == approx(catch_t)
    assert catch_t == approx(14_000, rel=0.06)
    stronger = column(assessment, "periods", "relative_strength")[1]
    assert steps["later_yield"].summary["catch_t"] == approx(stronger * catch_t)
    catches = [
        {"year": row["year"], "age": row["age"], "count": row["index"]}
        for row in assessment.tables["indices"]
    ]
    curve = run("catch-curve", {"catches": catches, "first_age": 4, "plus_group": True})
    assert steps["catch_curve"].summary == approx(curve.summary)
