"""A form between two requests: the scenario that it was filled with, and all that has been typed over it.

Both travel in the page, so any server can take the next request and nothing typed is lost on an error.
"""

import json
from collections.abc import Callable, Iterable, Iterator, Mapping
from functools import cache
from typing import Any

from clupea.pages.forms.controls import ABSENT, Control, Entry, Place, name_of
from clupea.pages.forms.files import Sample
from clupea.pages.forms.layout import MAX_MAP_ENTRIES, Layout, Map, Part
from clupea.pages.forms.tables import Table
from clupea_models.core.errors import dotted
from clupea_models.core.schema import Schema

MAX_PATH_LENGTH = 500


class ScenarioForm:
    """Making or changing one reads datasets, so do it off the event loop."""

    def __init__(
        self,
        schema: Schema,
        base: dict[str, Any],
        typed: Mapping[str, str],
        sample_of: Callable[[str], Sample | None],
    ) -> None:
        self._schema = schema
        self._base = base
        self._sample_of = cache(sample_of)
        self.typed = dict(typed)
        # The name of the control that the last button changed.
        self.focus = ""
        self._lay_out()

    def _lay_out(self) -> None:
        place = Place(self._schema, self._schema, (), self._base, True)
        self.top = Part(place, Layout(self.typed, self._sample_of), self._schema)
        self._controls = {control.name: control for control in self.top.walk()}

    @property
    def base_text(self) -> str:
        return json.dumps(self._base, separators=(",", ":"))

    @property
    def tables(self) -> list[Table]:
        return [control for control in self._controls.values() if isinstance(control, Table)]

    def read(self) -> Any:
        """The scenario as it now stands; see `problems` for text that could not be read."""
        return self.top.read()

    @property
    def problems(self) -> list[tuple[Control, Entry]]:
        controls = self._controls.values()
        return [(control, entry) for control in controls for entry in control.entries() if entry.errors]

    def note(self, problems: Iterable[tuple[str, str]]) -> None:
        """Put each problem beside its field, or beside the nearest field that holds it."""
        by_path = {dotted(*control.place.path): control for control in self._controls.values()}
        for field, message in problems:
            path = field = field[:MAX_PATH_LENGTH]
            while path not in by_path:
                path = path.rpartition(".")[0]
            control, rest = by_path[path], field.removeprefix(path).lstrip(".")
            entry = control.entry_for(rest)
            if rest.isdecimal() and control.widget == "line":
                rest = f"Number {int(rest) + 1}"
            entry.errors.append(f"{rest}: {message}" if rest and entry is control.entry else message)

    def retype(self, texts: Mapping[str, str]) -> None:
        self.typed.update(texts)
        self._lay_out()

    def put(self, name: str, value: Any, *, keep_typed: bool = False) -> None:
        """Fill a control anew, and switch on the parts that hold it."""
        path = self._controls[name].place.path
        for depth in reversed(range(len(path))):
            holder = self._controls[name_of(path[:depth])]
            given = holder.place.value if isinstance(holder.place.value, dict) else {}
            value = {key: each for key, each in {**given, path[depth]: value}.items() if each is not ABSENT}
            self.typed.pop(holder.name, None)
        self._base = value
        if not keep_typed:
            self.typed = {key: text for key, text in self.typed.items() if not _is_within(key, name)}
        self.focus = name
        self._lay_out()

    def act(self, action: str) -> None:
        """Do what a button other than Run asks. Its value is a verb and the name of a control."""
        verb, _, name = action.partition(" ")
        control = self._controls.get(name)
        if verb == "reset":
            for each in self.carried_over:
                self.put(each.name, ABSENT)
            self.focus = ""
        elif verb == "remove" and control and control.place.path:
            self.put(name, ABSENT)
        elif verb == "discard" and isinstance(control, Table):
            self.retype({entry.name: "" for entry in (*control.file.entries(), control.file.held)})
            self.retype({control.file.applied.name: "{}" * bool(control.file.applied.text)})
        elif verb == "add" and isinstance(control, Map):
            self._add(control)

    def _add(self, control: Map) -> None:
        name = control.new_name.text.strip()
        if not name or name in control.given:
            control.new_name.errors.append("Give the new entry a name of its own.")
            return
        if len(control.given) == MAX_MAP_ENTRIES:
            control.new_name.errors.append("The form has no room for more. Edit everything as JSON.")
            return
        del self.typed[control.new_name.name]
        self.put(control.name, {**control.given, name: control.blank_entry(name)}, keep_typed=True)
        self.focus = name_of((*control.place.path, name))

    @property
    def carried_over(self) -> list[Control]:
        """Once a file has been uploaded: the inputs that still hold what the form was filled with."""
        if not any(table.file.applied.text for table in self.tables):
            return []
        return list(_untouched(self.top))

    def is_in_focus(self, control: Control) -> bool:
        return _is_within(self.focus, control.name)


def _untouched(group: Control) -> Iterator[Control]:
    for each in group.children:
        if each.is_set and not each.is_changed:
            yield each
        elif isinstance(each, Part) and not each.entry.is_changed:
            yield from _untouched(each)


def _is_within(name: str, outer: str) -> bool:
    return name == outer or name.startswith((f"{outer}.", f"{outer}:"))
