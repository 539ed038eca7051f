"""Every hand-over names outputs that its source has, in units that its target takes."""

import pytest

from clupea.references.finding import references_in
from clupea.references.matching import check_declared
from clupea_models.catalog import BUILT_IN
from clupea_models.core.schema import schema_at, schema_of
from clupea_models.hand_overs import HAND_OVERS, Input


@pytest.mark.parametrize("hand_over", HAND_OVERS, ids=lambda each: f"{each.source} to {each.target}")
def test_a_hand_over_fits_both_models(hand_over):
    source, target = BUILT_IN[hand_over.source], BUILT_IN[hand_over.target]
    assert hand_over.when.keys() <= source.scenario.model_fields.keys()
    for path, given in hand_over.fields.items():
        assert schema_at(schema_of(target.scenario), path.split("."))
        if isinstance(given, Input):
            assert schema_at(schema_of(source.scenario), given.path.split("."))
        elif isinstance(given, dict) and given:
            document = {"step": "source", **given}
            for key in reversed(path.split(".")):
                document = {key: document}
            [wanted] = references_in(schema_of(target.scenario), document)
            check_declared(wanted, source.summary, source.tables)


def test_hand_overs_between_two_models_are_told_apart_by_their_words():
    assert len({(each.source, each.target, each.gives) for each in HAND_OVERS}) == len(HAND_OVERS)
