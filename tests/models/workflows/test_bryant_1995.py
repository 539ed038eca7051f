import numpy as np
from pytest import approx

from clupea_models.workflows.examples.bryant_1995 import EXAMPLE
from support.workflows import column, run_workflow


def test_the_tables_and_figures():
    steps = run_workflow(EXAMPLE.scenario)
    assert np.round(column(steps["table_5_doubled"], "mortality", "total_per_day"), 4).tolist() == [
        0.0019,
        0.0054,
        0.0026,
        0.0015,
    ]
    assert column(steps["table_6_june_minimum"], "biomass", "biomass_kt", year=20, day=151) == approx(
        [945], rel=0.04
    )
    halved, standard, doubled = (steps[f"figures_8_9_{name}"] for name in ("halved", "standard", "doubled"))
    assert doubled.summary["final_biomass_kt"] / standard.summary["final_biomass_kt"] == approx(
        0.71, abs=0.03
    )

    def against_standard(step, name):
        return np.divide(column(step, "growth", name)[2:4], column(standard, "growth", name)[2:4])

    assert against_standard(doubled, "weight_gain_g") == approx([1.1, 1.1], abs=0.03)
    assert (against_standard(halved, "weight_gain_g") < 0.97).all()
    b = steps["length_weight"].summary["b"]
    assert against_standard(doubled, "closing_length_cm") ** b == approx(
        against_standard(doubled, "closing_weight_g")
    )
    # A miss: in Figure 3 the static fish alone eat about as much as they and the herring together.
    static, dynamic = steps["figure_3_static"].summary, steps["figures_3_4_5_7_table_6"].summary
    both = dynamic["herring_consumption_tc"] + dynamic["guild_consumption_tc"]
    assert both / static["guild_consumption_tc"] == approx(2.4, abs=0.2)
