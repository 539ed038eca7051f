"""A search that hands out runs ends exactly as one that makes them all itself."""

import math

import numpy as np
import orjson
import pytest

from clupea_models.studies.kinds import run_study
from clupea_models.studies.shared import search
from clupea_models.studies.study import Paused

INPUTS = [{"paths": path, "low": 0.1, "high": 3} for path in "xyz"]
GOALS = {
    "calibration": {"targets": [{"table": "curve", "column": "size", "values": [3, 4, 4.4, 5, 5, 5.2] * 2}]},
    "optimisation": {"maximise": "gain", "constraints": [{"output": "cost", "max": 4}]},
}


def shared_out(study, slots, seconds):
    """As the queue does it. Also returns how many runs were handed out."""
    outcome, chunks, members = study.conclude([], None, seconds, slots), [], 0
    while isinstance(outcome, Paused):
        state = orjson.loads(orjson.dumps(outcome.state))
        if outcome.members:
            starts = range(members, members + outcome.members, 2)
            chunks = [study.run_members(start, start + 2, math.inf, None, state).data for start in starts]
            members += outcome.members
        outcome = study.conclude(orjson.loads(orjson.dumps(chunks[::-1])), state, seconds, slots)
    return outcome, members


@pytest.mark.parametrize("kind", GOALS)
@pytest.mark.parametrize(("slots", "seconds", "limit"), [(2, math.inf, 3000), (7, 0, 70)])
def test_the_slots_do_not_change_the_answer(
    prepare, formula, unsolvable, monkeypatch, kind, slots, seconds, limit
):
    monkeypatch.setattr(search, "HANDOVER_SECONDS", 0)
    model = formula(
        lambda p, t: p.x * (1 - np.exp(-p.y * t)) + p.z,
        gain=lambda p: unsolvable() if p.z > 2 else p.x * p.y + p.z,
        cost=lambda p: p.x + p.y + p.z,
    )
    study = prepare(kind, model, *INPUTS, max_evaluations=limit, starts=2, **GOALS[kind])
    (shared, handed_out), alone = shared_out(study, slots, seconds), run_study(study)
    assert (shared.summary, shared.warnings) == (alone.summary, alone.warnings)
    assert all(table.rows() == alone.tables[name].rows() for name, table in shared.tables.items())
    assert handed_out > 0.3 * alone.summary["evaluations"]
