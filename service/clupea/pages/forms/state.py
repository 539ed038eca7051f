"""A form between two requests: the scenario that it was filled with, and all that has been typed over it.

Both travel in the page, so any server can take the next request and nothing typed is lost on an error.
"""

import json
import re
from collections.abc import Collection, Iterable, Iterator, Mapping
from typing import Any

from clupea.pages.forms.controls import ABSENT, Control, Entry, Numbers, Place, name_of
from clupea.pages.forms.grids import BLANK_CELLS, FIXED_LENGTHS
from clupea.pages.forms.layout import MAX_MAP_ENTRIES, Layout, Map, Part
from clupea.pages.forms.links import Link
from clupea.pages.forms.sources import Sources
from clupea.pages.forms.tables import Table
from clupea_models.core.documents import Path
from clupea_models.core.errors import dotted
from clupea_models.core.schema import Schema

MAX_SPREAD_YEARS = 500
# The hidden field that names the controls whose source was chosen from a list.
_CHOSEN = "chosen"
# A field's name for programs: between backticks, or bare if it cannot be taken for a word or a user's text.
_CODE_NAME = re.compile(r"`([a-z0-9_]+)`|(?<![\w'\".`])([a-z][a-z0-9]*_[a-z0-9_]+)(?![\w'\"`]|\.\w)")
MAX_PATH_LENGTH = 500


class ScenarioForm:
    """Making or changing one reads datasets, so do it off the event loop."""

    def __init__(
        self,
        schema: Schema,
        base: dict[str, Any],
        typed: Mapping[str, str],
        sources: Sources,
        usual: Collection[Path] = (),
    ) -> None:
        self._schema = schema
        self._base = base
        self._sources = sources
        self._usual = usual
        self.typed = dict(typed)
        # The name of the control that the last button changed.
        self.focus = ""
        self._lay_out()

    def _lay_out(self) -> None:
        place = Place(self._schema, self._schema, (), self._base, True)
        self.top = Part(place, Layout(self.typed, self._sources, self._usual), self._schema)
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

    def trail(self, control: Control) -> str:
        """Its label, after those of the parts that hold it."""
        path = control.place.path
        return " › ".join(self._controls[name_of(path[: depth + 1])].label for depth in range(len(path)))

    def nearest(self, control: Control, key: str) -> Control | None:
        """The field of that name in it, beside it, or beside a part that holds it."""
        path = control.place.path
        names = (name_of((*path[:depth], key)) for depth in range(len(path), -1, -1))
        return next((self._controls[name] for name in names if name in self._controls), None)

    def whole_number(self, control: Control, key: str) -> int | None:
        found = self.nearest(control, key)
        return int(found.entry.text) if found and re.fullmatch(r" *[0-9]{1,4} *", found.entry.text) else None

    def worded(self, control: Control, text: str) -> str:
        """A description or a message, with the labels that the page shows in place of fields' names."""

        def label(name: re.Match[str]) -> str:
            found = self.nearest(control, name[1] or name[2])
            return f"“{found.label}”" if found and not (name[1] and found is control) else name[0]

        return _CODE_NAME.sub(label, text)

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
            is_within = rest and entry is control.entry and not isinstance(control, Link)
            entry.errors.append(f"{rest}: " * bool(is_within) + self.worded(control, message))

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
        self.typed.pop(f"{name}:source", None)
        if not keep_typed:
            self.typed = {key: text for key, text in self.typed.items() if not _is_within(key, name)}
        self.focus = name
        self._lay_out()

    def take(self, values: Mapping[str, Any]) -> None:
        """Fill fields by their dotted paths. An empty object only switches a part on."""
        for path, value in values.items():
            control = self._controls.get(name_of(tuple(path.split("."))))
            if control and (value != {} or (isinstance(control, Part) and control.is_off)):
                self.put(control.name, value)
        self.focus = ""

    def act(self, action: str) -> bool:
        """Follow new choices of source, and do what a button asks: a verb and the name of a control.

        Returns whether the user must see the form again before it is used.
        """
        refills = {name: value for name, each in self._controls.items() if (value := each.refilled())}
        for name, value in refills.items():
            self.put(name, value)
            self.typed[_CHOSEN] = f"{self.typed.get(_CHOSEN, '')} {name}"
        verb, _, name = action.partition(" ")
        control = self._controls.get(name)
        self.focus = name if control else self.focus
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
        elif verb == "type" and isinstance(control, Table) and not control.is_filled:
            self.retype({f"{name}:cell:0:0": ""})
        elif verb == "link" and isinstance(control, Numbers):
            self.retype({f"{name}:source": ""})
        elif verb == "spread" and isinstance(control, Numbers):
            self._spread(control)
        elif verb == "clear" and isinstance(control, Link | Numbers):
            self._clear(control)
        return bool(refills) or verb not in ("run", "json")

    def _spread(self, control: Numbers) -> None:
        """Turn one number into a cell for each age or year."""
        beside = self._controls[name_of(control.place.path[:-1])].children
        alike = (each.place.value for each in beside if isinstance(each, Numbers) and each.by == control.by)
        length = next((len(value) for value in alike if isinstance(value, list)), BLANK_CELLS)
        years = self.whole_number(control, "years") if control.by == "year" else None
        texts = [text.strip() for text in control.entry.text.removesuffix(";").split(";")]
        if len(texts) == 1:
            texts *= min(years or FIXED_LENGTHS.get(control.by, length), MAX_SPREAD_YEARS)
        self.retype({f"{control.name}:cell:{index}": text for index, text in enumerate(texts)})

    def _clear(self, control: Control) -> None:
        """Back to a box to type in, with the value that it had unless that is what is being given up."""
        value = control.place.value
        if isinstance(value, dict) or (isinstance(value, list) and not isinstance(control, Link)):
            holder = self._controls[name_of(control.place.path[:-1])]
            self.put(control.name, None if isinstance(holder, Map) else ABSENT)
        else:
            self.typed = {key: text for key, text in self.typed.items() if not _is_within(key, control.name)}
            self._lay_out()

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
        """Once a table has been uploaded or chosen: the inputs that are still as the form was filled."""
        if not any(
            table.file.applied.text or table.name in self.typed.get(_CHOSEN, "").split()
            for table in self.tables
        ):
            return []
        chosen = self.typed.get(_CHOSEN, "").split()
        return [each for each in _untouched(self.top, chosen) if each.name not in chosen]

    def is_in_focus(self, control: Control) -> bool:
        return _is_within(self.focus, control.name)


def _untouched(group: Control, chosen: list[str]) -> Iterator[Control]:
    for each in group.children:
        holds_choice = any(name.startswith(f"{each.name}.") for name in chosen)
        if each.is_set and not (each.is_changed or holds_choice):
            yield each
        elif isinstance(each, Part) and not each.entry.is_changed:
            yield from _untouched(each, chosen)


def _is_within(name: str, outer: str) -> bool:
    return name == outer or name.startswith((f"{outer}.", f"{outer}:"))
