"""The inputs of `age-length-key`."""

from typing import Self

import numpy as np
from pydantic import model_validator

from clupea_models.common.fish import (
    MAX_FISH_ROWS,
    MAX_LENGTH_CM,
    LengthWeight,
    check_fish,
    check_measured,
    count_field,
)
from clupea_models.common.groups import MAX_GROUPS, Label, group_field, has_groups
from clupea_models.common.plus_groups import check_plus_rows
from clupea_models.core.errors import ScenarioError
from clupea_models.core.rows import Rows
from clupea_models.core.scenario import Age, Row, Scenario, check_unique, field
from clupea_models.samples.age_length_key.equations import length_class

MAX_KEY_CELLS = 1_000_000


class MeasuredFish(Row):
    length_cm: float = field("Length.", "cm", ge=0, le=MAX_LENGTH_CM, is_key=True)
    count: float = count_field()
    group: Label | None = group_field("key")


class KeyFish(MeasuredFish):
    age: Age | None = field(
        "Age; blank for a fish that was measured but not aged.",
        "year",
        default=None,
        is_key=True,
        keeps_blanks=True,
        binds_by_name=True,
    )


class GroupCatch(Row):
    group: Label = field("A group of `fish`.", is_key=True)
    catch_t: float = field("Weight of its whole catch.", "t", ge=0, le=1e12)


class KeyScenario(Scenario):
    fish: Rows[KeyFish] = field(
        "A random sample of measured fish, of which some were aged. Those may be picked by length.",
        min_length=1,
        max_length=MAX_FISH_ROWS,
    )
    lengths: Rows[MeasuredFish] | None = field(
        "More fish that were measured but not aged. Their counts may have fractions.",
        title="More measured fish",
        default=None,
        min_length=1,
        max_length=MAX_FISH_ROWS,
    )
    lengths_include_fish: bool = field(
        "Whether `lengths` already counts the rows of `fish`, as the HL records of DATRAS do.",
        title="The measured fish include the aged ones",
        default=False,
    )
    class_width_cm: float = field(
        "Width of the length classes, which start at its multiples.", "cm", default=1.0, ge=0.001, le=1000
    )
    length_weight: LengthWeight | None = field(
        "Gives weights at age. Needed with a catch.", title="Length-weight relation", default=None
    )
    catch_t: float | None = field(
        "Weight of the catch that was sampled, to be turned into numbers at age.",
        "t",
        default=None,
        ge=0,
        le=1e12,
    )
    catches: list[GroupCatch] | None = field(
        "With groups: the catch of each, in place of `catch_t`.",
        title="Catch by group",
        default=None,
        min_length=1,
        max_length=10 * MAX_GROUPS,
    )

    @property
    def has_catch(self) -> bool:
        return self.catch_t is not None or self.catches is not None

    @model_validator(mode="after")
    def _fish_agree(self) -> Self:
        fish, aged = self.fish, self.fish.given("age") & (self.fish["count"] > 0)
        for name, rows in (("fish", fish), ("lengths", self.lengths)):
            if rows is not None:
                check_fish(name, rows)
                check_measured(name, rows, "length_cm")
        if self.lengths is not None and has_groups(self.lengths) != has_groups(fish):
            raise ScenarioError.at("lengths", "Give a `group` in both `fish` and `lengths`, or in neither.")
        if not aged.any():
            raise ScenarioError.at(
                "fish",
                'No fish has an age. For a dataset, say which column holds it: "columns": {"age": "..."}.',
            )
        check_plus_rows("fish", fish)
        fish.refuse(
            "fish", aged & (fish["count"] % 1 > 0), "count", "Aged fish are counted in whole numbers."
        )
        names, group = fish.coded("group")
        classes = np.unique(
            length_class(fish["length_cm"][aged], self.class_width_cm) * len(names) + group[aged]
        )
        if len(classes) * (ages := len(np.unique(fish["age"][aged]))) > MAX_KEY_CELLS:
            raise ScenarioError.at(
                "class_width_cm",
                f"{len(classes):,} length classes by {ages:,} ages are more than {MAX_KEY_CELLS:,} cells. "
                "Widen the classes, or give whole ages.",
            )
        return self

    @model_validator(mode="after")
    def _catch_agrees(self) -> Self:
        if self.catch_t is not None and has_groups(self.fish):
            raise ScenarioError.at("catch_t", "With groups, give the catch of each in the table `catches`.")
        if self.catches is not None and not has_groups(self.fish):
            raise ScenarioError.at("catches", "The fish have no groups: give one `catch_t`.")
        if self.has_catch and self.length_weight is None:
            raise ScenarioError.at(
                "length_weight", "A catch in tonnes needs this relation to become numbers."
            )
        check_unique("catches", self.catches or (), "group")
        return self
