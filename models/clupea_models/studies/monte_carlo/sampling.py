"""The values of the inputs in each member. They depend on the seed and the member's number alone."""

import math
import re
from collections.abc import Sequence
from typing import Any

import numpy as np
from scipy.special import ndtr

from clupea_models.core.columns import Drawn
from clupea_models.core.documents import value_at, with_value
from clupea_models.core.errors import ScenarioError
from clupea_models.core.scenario import Floats
from clupea_models.studies.monte_carlo.scenario import MonteCarloRequest, RandomInput
from clupea_models.studies.request import unknown
from clupea_models.studies.shared.distributions import BLOCK, off_the_ends, typical_values
from clupea_models.studies.shared.subject import Subject

# As `check_yearly` words it.
_YEARS_WANTED = re.compile(r"one for each of the (\d+) years")


class Sampler:
    """`given` is the request's inputs before validation, where a column of draws still knows its table."""

    def __init__(self, subject: Subject, request: MonteCarloRequest, given: Sequence[Any]) -> None:
        self._inputs, self._seed = request.inputs, request.seed or 0
        self.years = [
            _years_of(subject, request.inputs, index) if each.yearly else 0
            for index, each in enumerate(request.inputs)
        ]
        # Each input takes the random numbers of its leader.
        self._leaders = _leaders(request.inputs, [each.get("draws") for each in given])
        self._draws: dict[int, Floats] = {}
        for index, (each, leader) in enumerate(zip(request.inputs, self._leaders, strict=True)):
            if each.draws is not None:
                # In the leader's rising order, so that autocorrelation brings like after like.
                self._draws[index] = np.take(
                    each.draws, np.argsort(request.inputs[leader].draws or [], kind="stable")
                )

    def block(self, number: int) -> list[Floats]:
        """For each input, a value for each member of the block; for a yearly one, a row of values."""
        # Input by input, so that a further input leaves the draws of the others as they were.
        once = np.random.default_rng([number, self._seed]).random((len(self._inputs), BLOCK))
        values = []
        for index, (each, leader) in enumerate(zip(self._inputs, self._leaders, strict=True)):
            probabilities = off_the_ends(
                self._yearly(number, leader, self.years[index]) if each.yearly else once[leader]
            )
            if (draws := self._draws.get(index)) is None:
                values.append(each.quantile(probabilities))
            else:
                values.append(draws[(probabilities * len(draws)).astype(int)])
        return values

    def _yearly(self, number: int, leader: int, years: int) -> Floats:
        """A stationary first-order autoregression of normal scores, as probabilities."""
        stream = np.random.SeedSequence([number, self._seed], spawn_key=[leader])
        scores = np.random.default_rng(stream).standard_normal((years, BLOCK))
        memory = self._inputs[leader].autocorrelation
        for year in range(1, years):
            scores[year] = memory * scores[year - 1] + math.sqrt(1 - memory**2) * scores[year]
        return np.asarray(ndtr(scores.T))


def _leaders(inputs: Sequence[RandomInput], columns: Sequence[Any]) -> list[int]:
    """For each input, the first that draws from the same rows."""
    leaders: list[int] = []
    tables: dict[tuple[str, bool], int] = {}
    for index, (each, column) in enumerate(zip(inputs, columns, strict=True)):
        leader = index
        if each.same_row_as is not None:
            earlier = {other.name: place for place, other in enumerate(inputs[:index]) if other.draws}
            where = f"inputs.{index}.same_row_as"
            if each.same_row_as not in earlier:
                raise unknown(where, "earlier input with draws named", each.same_row_as, list(earlier))
            leader = leaders[earlier[each.same_row_as]]
            if (count := len(inputs[leader].draws or ())) != len(each.draws or ()):
                raise ScenarioError.at(where, f"{each.same_row_as} has {count} draws. Give as many here.")
        elif isinstance(column, Drawn):
            leader = tables.setdefault((column.rows, each.yearly), index)
        for name in ("yearly", "autocorrelation"):
            if getattr(each, name) != getattr(inputs[leader], name):
                raise ScenarioError.at(
                    f"inputs.{index}.{name}",
                    f"It takes the same row as {inputs[leader].name}, so give both the same {name}.",
                )
        leaders.append(leader)
    return leaders


def _years_of(subject: Subject, inputs: Sequence[RandomInput], index: int) -> int:
    """Only the model knows if a list is by year, and for how many. It says so when it refuses one."""
    document, lengths = subject.document(typical_values(inputs)[0]), set()
    where = f"inputs.{index}.yearly"
    for place in subject.variables[index].places:
        value = value_at(document, place.path)
        value = value[0] if isinstance(value, list) and value else value
        refusals = " ".join(
            _refusal(subject, with_value(document, place.path, [value] * count)) for count in (1, 2)
        )
        if not (wanted := _YEARS_WANTED.search(refusals)):
            fault = _refusal(subject, document)
            raise ScenarioError.at(
                where,
                f"With the inputs at their medians the scenario is refused. {fault}"
                if fault
                else f"{place} does not take one value for each year, or the scenario has no `years`.",
            )
        lengths.add(int(wanted[1]))
    if len(lengths) > 1:
        raise ScenarioError.at(where, "Its paths have different numbers of years. Make an input of each.")
    return lengths.pop()


def _refusal(subject: Subject, document: dict[str, Any]) -> str:
    try:
        subject.model.validate(document)
    except ScenarioError as error:
        return str(error)
    return ""
