"""A study's form as it is filled in: its rows, the request that they stand for, and what was refused."""

import re
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from itertools import count, takewhile

from clupea.pages.display import exact
from clupea.pages.forms.numbers import read_number
from clupea.pages.study_form.base import EARLIER, Base, Input
from clupea.pages.study_form.layout import Box, Section, layout_of
from clupea.pages.study_form.values import Item, input_item, target_item, texts_of
from clupea_models.core.errors import ScenarioError, dotted
from clupea_models.core.validation import validate
from clupea_models.studies.request import MAX_INPUTS
from clupea_models.studies.study import StudyKind

MAX_ROWS = MAX_INPUTS
# Leaves room for an ending within the length of a name.
MAX_STEM = 45
MAX_TITLE = 100


@dataclass
class Row:
    boxes: Sequence[Box]
    texts: dict[str, str]
    errors: dict[str, list[str]] = field(default_factory=dict)
    is_new: bool = False

    def text(self, box: Box) -> str:
        return self.texts.get(box.key, box.options[0].value if box.options else "")

    def states(self) -> set[str]:
        return {each.state for box in self.boxes for each in box.options if each.value == self.text(box)}

    def refuse(self, key: str, message: str) -> None:
        self.errors.setdefault(key, []).append(message)


class StudyForm:
    """`earlier` is the request of the example or the study that it was filled from."""

    def __init__(
        self, kind: StudyKind, base: Base, earlier: Item | None, typed: Mapping[str, str] | None
    ) -> None:
        self.kind, self.base = kind, base
        self._earlier = _settings(kind, earlier) if earlier else {}
        self._inputs = {each.key: each for each in base.inputs if kind.id == "sweep" or each.is_continuous}
        for each in self._earlier.get("inputs", ()):
            own = Input(tuple(each["paths"]), each["title"] or each["name"], EARLIER)
            self._inputs.setdefault(own.key, own)
        self.layout = layout_of(kind.id, base, list(self._inputs.values()))
        # The first output leads the answer, so an earlier study's order stays.
        order = self._earlier.get("outputs") or []
        self.outputs = sorted(
            (each for each in base.outputs if each.unit),
            key=lambda each: order.index(each.name) if each.name in order else len(order),
        )
        self.typed = self._first_texts() if typed is None else typed
        self.top = self._row([*self.layout.opening, *self.layout.closing], "")
        self.rows = {section.key: self._rows(section) for section in self.layout.sections}
        # Those that no box answers for.
        self.problems: list[tuple[str, str]] = []
        self._sent: dict[str, Row] = {}

    def _first_texts(self) -> dict[str, str]:
        defaults = {name: each.default for name, each in self.kind.request.model_fields.items()}
        boxes = [*self.layout.opening, *self.layout.closing]
        texts = {box.key: exact(defaults[box.key]) for box in boxes if box.key in defaults}
        texts |= texts_of({key: each for key, each in self._earlier.items() if not isinstance(each, list)})
        for section in self.layout.sections:
            for index, item in enumerate(self._earlier.get(section.key, ())):
                texts |= {dotted(section.key, index, key): text for key, text in texts_of(item).items()}
        return texts | {f"outputs.{name}": "yes" for name in self._earlier.get("outputs") or ()}

    def _row(self, boxes: Sequence[Box], prefix: str) -> Row:
        names = {box.key: dotted(prefix, box.key) for box in boxes}
        return Row(boxes, {key: self.typed[name] for key, name in names.items() if name in self.typed})

    def _rows(self, section: Section) -> list[Row]:
        rows = (self._row(section.boxes, f"{section.key}.{index}") for index in range(MAX_ROWS))
        return list(takewhile(lambda row: row.texts, rows)) or [Row(section.boxes, {})]

    def act(self, action: str) -> None:
        """Add a row or remove one, as in `add inputs` and `remove inputs 2`."""
        for section in self.layout.sections:
            rows = self.rows[section.key]
            rows[:] = [row for index, row in enumerate(rows) if action != f"remove {section.key} {index}"]
            if not rows or (action == f"add {section.key}" and len(rows) < MAX_ROWS):
                rows.append(Row(section.boxes, {}, is_new=True))

    @property
    def is_refused(self) -> bool:
        rows = [self.top, *(row for rows in self.rows.values() for row in rows)]
        return bool(self.problems) or any(row.errors for row in rows)

    @property
    def shows_all(self) -> bool:
        """Whether the form, sent as it is, would be the request that it was filled from."""
        if not self._earlier:
            return True
        request = self.read()
        return not self.is_refused and _essence(_settings(self.kind, request)) == _essence(self._earlier)

    def read(self, *, is_draft: bool = False) -> Item:
        """The request. A draft may lack what is required."""
        request = self._read_boxes(self.top)
        if goal := request.pop("goal", None):
            request[goal] = request.pop("objective", "")
            if not (request[goal] or is_draft):
                self.top.refuse("objective", f"Choose what to {goal}.")
        for section in self.layout.sections:
            items = self._read_section(section)
            first = self.rows[section.key][0]
            if items:
                request[section.key] = items
            elif (
                section.is_required and not is_draft and not any(row.errors for row in self.rows[section.key])
            ):
                first.refuse(section.boxes[0].key, f"Choose at least one {section.noun}.")
        if ticked := [each.name for each in self.outputs if self.typed.get(f"outputs.{each.name}")]:
            request["outputs"] = ticked
        return request | self.base.named

    def _shown(self, row: Row) -> list[Box]:
        states = self.top.states() | row.states()
        return [box for box in row.boxes if states.isdisjoint(box.unless)]

    def _read_boxes(self, row: Row) -> Item:
        item: Item = {}
        for box in self._shown(row):
            if not (text := row.text(box)).strip():
                continue
            try:
                if box.shape == "choice" and all(each.value != text for each in box.options):
                    raise ValueError("Choose one from the list.")
                item[box.key] = read_number(text) if box.shape == "number" else text
            except ValueError as error:
                row.refuse(box.key, str(error))
        return item

    def _read_section(self, section: Section) -> list[Item]:
        items: list[Item] = []
        subject = section.boxes[0].key
        for row in self.rows[section.key]:
            item = self._read_boxes(row)
            if row.errors:
                continue
            if subject not in item:
                if any(box.key in item for box in row.boxes if box.shape != "choice"):
                    row.refuse(subject, "Choose one, or remove this row.")
                continue
            self._sent[f"{section.key}.{len(items)}"] = row
            try:
                if section.key == "inputs":
                    item = self._input(item, items)
                items.append(target_item(item) if section.key == "targets" else item)
            except ScenarioError as error:
                for each in error.errors:
                    row.refuse(each["field"], each["message"])
        return items

    def _input(self, boxes: Item, others: Sequence[Item]) -> Item:
        chosen = self._inputs[boxes["paths"]]
        item = input_item(boxes, chosen, is_swept=self.kind.id == "sweep")
        if any(each["paths"] == item["paths"] for each in others):
            raise ScenarioError.at("paths", "This input is already varied above.")
        acts_as = item.get("acts_as", "value")
        earlier = self._earlier.get("inputs", ())
        for each in earlier:
            if (each["paths"], each["acts_as"]) == (item["paths"], acts_as):
                return {"name": each["name"], "title": each["title"], **item}
        stem = re.sub(r"\W+", "_", chosen.paths[0])[-MAX_STEM:].lstrip("_0123456789") or "input"
        stem, title = (
            (f"{stem}_factor", f"{chosen.title}, factor") if acts_as == "factor" else (stem, chosen.title)
        )
        taken = {each["name"] for each in (*others, *earlier)} | {each.name for each in self.base.outputs}
        names = (stem + ("", "_input", f"_input_{number}")[min(number, 2)] for number in count())
        return {
            "name": next(name for name in names if name not in taken),
            "title": title[-MAX_TITLE:],
            **item,
        }

    def note(self, problems: Iterable[tuple[str, str]]) -> None:
        """Put each refusal of the request beside its box."""
        for path, message in problems:
            parts = re.sub(r"^(maximise|minimise)$", "objective", path).split(".")
            if row := self._sent.get(dotted(*parts[:2])):
                keys = [box.key for box in self._shown(row)]
                if parts[2:3] == ["observations"] and parts[3:]:
                    message = f"Observation {int(parts[3]) + 1}: {message}"
                row.refuse(next((key for key in parts[2:3] if key in keys), keys[0]), message)
            elif any(box.key == parts[0] for box in self._shown(self.top)):
                self.top.refuse(parts[0], message)
            else:
                self.problems.append((path, message))


def _settings(kind: StudyKind, request: Item) -> Item:
    """A request with its defaults, and without its scenario. Raises ScenarioError if it has references."""
    own = {key: value for key, value in request.items() if key not in ("scenario", "example", "run")}
    settings = validate(kind.request, own).model_dump(mode="json")
    return settings | {"seed": request.get("seed")}


def _essence(settings: Item) -> Item:
    """Less what a request may leave unsaid: a seed that it does not use, and that an input is uniform."""
    inputs = [each | {"distribution": each.get("distribution") or "uniform"} for each in settings["inputs"]]
    return settings | {"inputs": inputs, "seed": None}
