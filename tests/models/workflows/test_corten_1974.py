from pytest import approx

from clupea_models.common.celtic_sea import PERCENT_AT_AGE
from clupea_models.workflows.examples.corten_1974 import EXAMPLE
from support.workflows import column, run_workflow


def test_the_tables_and_figures():
    steps = run_workflow(EXAMPLE.scenario)
    # The invented fish hold these ages, so this checks only that the key gives them back.
    for year in range(1966, 1972):
        assert column(steps["table_1"], "age_composition", "percent", group=str(year)) == approx(
            PERCENT_AT_AGE[year], abs=0.7
        )
    parts = steps["tables_2_and_4_figure_3"]
    assert column(parts, "parts", "cpue_kg_h", year=1967) == approx([185, 232, 181], abs=0.5)
    assert column(parts, "seasons", "cpue_kg_h", year=1967) == approx([208], abs=0.5)
    assert column(steps["table_3"], "seasons", "total_effort_h", year=1969) == approx([198_300], rel=0.004)
    assert column(steps["table_4_mortality"], "mortality", "z")[8:] == approx(
        [0.65, 0.85, 0.65, 0.58, 0.29], abs=0.01
    )
    assert steps["figure_4_table_5"].summary["m"] == approx(0.21, abs=0.005)
    assert column(steps["figure_4_table_5"], "periods", "strength") == approx([360, 546], abs=0.5)
    assert [steps["table_6"].summary[name] for name in ("asymptote", "k")] == approx([30.43, 0.59], abs=0.005)
    assert steps["figure_5"].summary["catch_t"] == approx(14_000, abs=500)
    assert steps["stronger_year_classes"].summary["f_max_catch_t"] == approx(22_000, abs=1000)
    actual = [each for each in column(steps["figure_6"], "transition", "observed_catch_t") if each]
    assert actual == [27_600, 27_100, 30_600, 47_000, 32_000]
