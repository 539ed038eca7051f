"""Small models with known answers, and ways to run a study of them."""

import math
from typing import Literal

import numpy as np
import orjson
import pytest

from clupea_models.core.errors import ModelError, ScenarioError
from clupea_models.core.model import Model
from clupea_models.core.result import Outcome, Output, TableSpec
from clupea_models.core.scenario import Name, Scenario, Whole, field
from clupea_models.studies.kinds import KINDS, run_study
from clupea_models.studies.study import Paused


class Gear(Scenario):
    mesh_mm: float = field("Mesh.", "mm", gt=0, le=500)
    boats: Whole = field("Boats.", "1", ge=0, le=100)
    efficiency: float = field("Efficiency.", "1", default=1.0, ge=0, le=1)


class Point(Scenario):
    x: float = field("First.", "cm", default=1.0, ge=-1e9, le=1e9)
    y: float = field("Second.", "cm", default=2.0, ge=-1e9, le=1e9)
    z: float = field("Third.", "g", default=3.0, ge=-1e9, le=1e9)
    cap: float | None = field("Optional.", "g", default=None, ge=0, le=1e9)
    ages: Whole = field("Rows of each sex.", "year", default=6, ge=1, le=1000)
    by_age: list[float] = field("A list.", "1", default=[1.0, 2.0])
    stocks: dict[Name, float] = field("A map.", "t", default={"cod": 5.0})
    gear: Gear | None = field("An optional part.", default=None)
    form: Literal["plain", "doubled"] = field("A word.", default="plain")
    on: bool = field("A switch.", default=True)


def _formula(curve=None, **functions):
    """A model whose summary values are functions of a Point, with a table of `curve(point, age)` by sex."""

    def compute(point):
        def table():
            age = np.arange(1, point.ages + 1)
            size = curve(point, age)
            sexes = ["male"] * point.ages + ["female"] * point.ages
            return {"sex": sexes, "age": np.tile(age, 2), "size": np.concatenate([size, 2 * size])}

        summary = {name: function(point) for name, function in functions.items()}
        return Outcome(summary, {"curve": table} if curve else {})

    columns = [Output("sex", "", "Sex."), Output("age", "year", "Age."), Output("size", "cm", "Size.")]
    outputs = [Output(name, "t", "A function.") for name in functions]
    tables = [TableSpec("curve", "Size at age.", columns)]
    return Model("formula", "Formula", "A formula.", "1", Point, compute, outputs, tables, [], [])


def _prepare(kind, model, *inputs, **request):
    named = [{"name": f"in_{each['paths']}".replace(".", "_"), **each} for each in inputs]
    return KINDS[kind].prepare(model, {"model": model.id, "inputs": named, **request})


def _stored(value):
    again = orjson.loads(orjson.dumps(value))
    assert again == value
    return again


def _contents(result):
    return result.summary, result.warnings, {name: table.rows() for name, table in result.tables.items()}


@pytest.fixture(scope="session")
def formula():
    return _formula


@pytest.fixture(scope="session")
def prepare():
    return _prepare


@pytest.fixture(scope="session")
def study():
    def run(kind, *arguments, **request):
        result = run_study(_prepare(kind, *arguments, **request))
        assert result.summary.keys() <= set(KINDS[kind].summary_names)
        assert result.tables.keys() <= set(KINDS[kind].table_names)
        return result

    return run


@pytest.fixture(scope="session")
def codes():
    return lambda result: [warning.code for warning in result.warnings]


@pytest.fixture(scope="session")
def unsolvable():
    def fail():
        raise ModelError("No solution here.")

    return fail


@pytest.fixture(scope="session")
def refused():
    def field_and_message(*arguments, **request):
        with pytest.raises(ScenarioError) as caught:
            _prepare(*arguments, **request)
        return caught.value.errors[0]["field"], caught.value.errors[0]["message"]

    return field_and_message


@pytest.fixture(scope="session")
def same_in_pieces():
    """Runs a study whole, then as a queue would: from its stored request, in chunks, last first, pausing."""

    def check(kind, model, *inputs, size=7, **request):
        whole = _prepare(kind, model, *inputs, **request)
        stored = _stored(whole.request.model_dump(mode="json"))

        def fresh():
            return KINDS[kind].prepare(model, stored)

        starts = range(0, whole.members, size)[::-1]
        chunks = [_stored(fresh().run_members(start, start + size, math.inf).data) for start in starts][::-1]
        outcome, progress = fresh().conclude(iter(chunks), None, 0), []
        while isinstance(outcome, Paused):
            progress.append(outcome.progress)
            outcome = fresh().conclude(iter(chunks), _stored(outcome.state), 0)
        assert _contents(outcome) == _contents(run_study(whole))
        assert progress == sorted(progress)
        return outcome, len(progress)

    return check
