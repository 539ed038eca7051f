"""Running a study's members, which its users know as simulations, in chunks, and joining the chunks."""

import math
import sys
import time
from abc import ABC, abstractmethod
from collections import Counter
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from clupea_models.common.wording import listed
from clupea_models.core.errors import ModelError, ScenarioError
from clupea_models.core.result import Notice, Output, Result
from clupea_models.core.scenario import Floats
from clupea_models.studies.shared.report import Report
from clupea_models.studies.shared.subject import Subject, Variable, reason_for
from clupea_models.studies.study import Chunk

MAX_MEMBERS = 200_000
MAX_CELLS = 10_000_000
MEMBER = Output("member", "1", "The simulation's number, from 1.", "Simulation")
ERROR = Output("error", "", "Why the run failed; empty if it did not.")
WARNINGS = Output("warnings", "", "The codes of the run's warnings.")


@dataclass(frozen=True)
class Members:
    """What all members gave, in their order. A value is NaN where a member failed or had no answer."""

    values: Mapping[str, NDArray[Any]]
    errors: Sequence[str | None]
    codes: Sequence[str | None]
    first_messages: Mapping[str, str]

    def floats(self, name: str) -> Floats:
        return self.values[name].astype(float, copy=False)

    def known(self, name: str) -> Floats:
        values = self.floats(name)
        return values[~np.isnan(values)]


class MemberStudy(ABC):
    """A study whose runs are all known beforehand."""

    def __init__(self, subject: Subject, outputs: Sequence[Output], members: int, size_field: str) -> None:
        own_columns = [MEMBER.name, ERROR.name, WARNINGS.name]
        subject.check_names(own_columns)
        for output in outputs:
            if output.name in own_columns:
                raise ScenarioError.at("outputs", f"{output.name} is a column of the study. Leave it out.")
        if members > MAX_MEMBERS:
            count = f"{members:,}" if members < 10**15 else f"about 1e{math.log10(members):.0f}"
            raise ScenarioError.at(
                size_field, f"The study would have {count} simulations, and the limit is {MAX_MEMBERS:,}."
            )
        if members * (len(outputs) + len(subject.variables)) > MAX_CELLS:
            raise ScenarioError.at(
                "outputs",
                f"The table `members` would hold more than {MAX_CELLS:,} values. "
                "Name fewer outputs, or ask for fewer simulations.",
            )
        self.subject, self.outputs, self.members = subject, outputs, members

    @abstractmethod
    def documents(self, start: int, stop: int) -> Iterator[dict[str, Any]]:
        """The scenarios of these members, made as they are needed."""

    def input_column(self, variable: Variable) -> Output:
        return variable.column

    def input_warnings(self) -> list[Notice]:
        return self.subject.replaced_lists()

    def run_members(
        self, start: int, stop: int, seconds: float, lost: str | None = None, state: Any = None
    ) -> Chunk:
        return self.run_watched(start, stop, seconds, lost, None)

    def run_watched(
        self,
        start: int,
        stop: int,
        seconds: float,
        lost: str | None,
        watch: Callable[[int, Result], None] | None,
    ) -> Chunk:
        deadline = time.monotonic() + seconds
        values: dict[str, list[float | None]] = {output.name: [] for output in self.outputs}
        errors: list[str | None] = []
        codes: list[str | None] = []
        messages: dict[str, str] = {}
        for member, document in enumerate(self.documents(start, min(stop, self.members)), start):
            try:
                if lost is not None:
                    raise ModelError(lost)
                result = self.subject.run(document)
                if watch is not None:
                    watch(member, result)
                summary, notices, error = result.summary, result.warnings, None
            except Exception as failure:
                summary, notices, error = {}, [], reason_for(failure)
            for name, column in values.items():
                column.append(summary.get(name))
            errors.append(error)
            codes.append(" ".join(dict.fromkeys(notice.code for notice in notices)) if notices else None)
            for notice in notices:
                messages.setdefault(notice.code, notice.message)
            if time.monotonic() >= deadline:
                break
        data = {"values": values, "errors": errors, "codes": codes, "messages": messages}
        return Chunk(start + len(errors), data)

    def gather(self, chunks: Iterable[Any]) -> Members:
        parts: dict[str, list[NDArray[Any]]] = {output.name: [] for output in self.outputs}
        errors: list[str | None] = []
        codes: list[str | None] = []
        messages: dict[str, str] = {}
        for data in chunks:
            for name, arrays in parts.items():
                array = np.array(data["values"][name])
                arrays.append(array if array.dtype.kind == "i" else array.astype(float))
            errors += [text and sys.intern(text) for text in data["errors"]]
            codes += [text and sys.intern(text) for text in data["codes"]]
            messages = data["messages"] | messages
        if len(errors) != self.members:
            raise AssertionError(f"The chunks hold {len(errors)} of {self.members} members")
        values = {name: np.concatenate(parts.pop(name)) for name in list(parts)}
        return Members(values, errors, codes, messages)

    def report(self, members: Members, inputs: Sequence[NDArray[Any]], consequence: str = "") -> Report:
        """What every such study reports. `consequence` says what a lost member does to the other tables."""
        report = Report(self.subject)
        failed = [index for index, error in enumerate(members.errors) if error is not None]
        report.value(Output("members", "1", "Runs of the model.", "Simulations"), self.members)
        report.value(Output("failed_members", "1", "Runs that failed.", "Failed simulations"), len(failed))
        report.table(
            "members",
            "One row for each simulation: its inputs and its summary.",
            [
                (MEMBER, np.arange(1, self.members + 1)),
                *zip(map(self.input_column, self.subject.variables), inputs, strict=True),
                *((self.subject.column(output), members.values[output.name]) for output in self.outputs),
                (ERROR, np.array(members.errors, dtype=object)),
                (WARNINGS, np.array(members.codes, dtype=object)),
            ],
        )
        if failed:
            report.warn(
                "members_failed",
                f"{len(failed)} of {self.members} simulations failed.{consequence} The table `members` has "
                f"each reason. Simulation {failed[0] + 1}: {members.errors[failed[0]]}",
            )
        blanks = {name: int(np.isnan(values).sum()) - len(failed) for name, values in members.values.items()}
        if lacking := listed(f"{name} in {count}" for name, count in blanks.items() if count):
            report.warn(
                "missing_values",
                f"Some of the {self.members} simulations ran but gave no value: {lacking}.{consequence}",
            )
        report.warnings += self.input_warnings() + _member_warnings(members)
        return report


def _member_warnings(members: Members) -> list[Notice]:
    counts = Counter(code for codes in members.codes if codes for code in codes.split())
    return [
        Notice(
            "members_warned",
            f"{count} of {len(members.codes)} simulations warned {code}. First: "
            f"{members.first_messages[code]}",
        )
        for code, count in counts.items()
    ]


def is_constant(values: Floats) -> bool:
    """Up to rounding error."""
    return bool(np.ptp(values) <= 1e-12 * np.abs(values).max())
