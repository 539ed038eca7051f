import pytest
from surplus_production import MODEL

import clupea_models
from clupea_models.authoring import check_model


def test_the_declaration():
    check_model(MODEL)


def test_a_steady_catch_settles_where_it_equals_the_surplus():
    result = clupea_models.run("surplus-production", MODEL.examples[0].scenario)
    # 0.4 B (1 - B / 100,000) = 7,500 has the stable root 75,000.
    assert result.summary["final_biomass_t"] == pytest.approx(75_000, rel=1e-4)
