"""The request for a sweep."""

from clupea_models.core.scenario import field
from clupea_models.studies.request import AS_INPUT, Cell, StudyInput, StudyRequest, Words, input_list
from clupea_models.studies.shared.members import MAX_MEMBERS


class SweepInput(StudyInput):
    values: list[Cell] = field(
        "The numbers, words or switches to try.", AS_INPUT, min_length=1, max_length=MAX_MEMBERS
    )

    @property
    def is_numeric(self) -> bool:
        return set(map(type, self.values)) <= {int, float}


class SweepRequest(StudyRequest):
    inputs: list[SweepInput] = input_list("What to vary. The last input varies fastest.")
    outputs: Words | None = field("The summary values to keep; all by default.", default=None)
