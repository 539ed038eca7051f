"""Runs and datasets: the dicts of the HTTP API, which print briefly."""

from base64 import b64encode
from collections.abc import Callable
from contextlib import suppress
from html import escape
from typing import Any

from clupea_client.errors import ClupeaError, Json


class Run(Json):
    """A notebook shows its answer, its warnings and its main plot."""

    # Fetches one of the run's files, while the client that returned it is open.
    _download: Callable[[Json, str], bytes] | None = None

    def __repr__(self) -> str:
        return "\n".join(self._lines())

    def __reduce__(self) -> tuple[Any, ...]:
        # A saved run must not carry the client, with its key.
        return Run, (dict(self),)

    def _repr_pretty_(self, printer: Any, _: bool) -> None:
        printer.text(repr(self))

    def _repr_html_(self) -> str:
        heading, *rest = map(escape, self._lines())
        html = f"<p><b>{heading}</b></p>" + "".join(f"<p>{line}</p>" for line in rest)
        for plot in self["plots"][:1]:
            with suppress(ClupeaError, RuntimeError):
                if self._download:
                    picture = b64encode(self._download(self, f"plots/{plot['name']}.svg")).decode()
                    html += f'<img alt="{escape(plot["title"])}" src="data:image/svg+xml;base64,{picture}">'
        return html

    def _lines(self) -> list[str]:
        kind = f"{self['kind']} of " if self["kind"] not in ("single", self["model"]) else ""
        label = f" {self['label']!r}" if self["label"] else ""
        numbers = [
            f"{name} {value:.4g}" for name, value in (self["summary"] or {}).items() if value is not None
        ]
        answer = self.get("answer") or (self["error"] or {}).get("message") or ", ".join(numbers[:6])
        return [
            f"Run {self['id']}{label}: {kind}{self['model']}, {self['status']}",
            *filter(None, [answer]),
            *(f"Warning: {warning['message']}" for warning in self["warnings"]),
        ]


class Dataset(Json):
    """As it is, it stands for its rows wherever a scenario takes a table."""

    def __repr__(self) -> str:
        name = f" {self['name']!r}" if self["name"] else ""
        columns = ", ".join(column["name"] for column in self["columns"])
        warnings = (f"Warning: {warning['message']}" for warning in self["warnings"])
        return "\n".join([f"Dataset {self['id']}{name}: {self['row_count']:,} rows of {columns}", *warnings])

    def _repr_pretty_(self, printer: Any, _: bool) -> None:
        printer.text(repr(self))


def reference(source: Json | str, summary: str | None = None, **fields: Any) -> Json:
    """A value of a run, of a dataset or, given its name, of a workflow's step, to use in a scenario.

    `fields` are `table`, `column`, `columns`, `where`, `scale` and `combine`.
    """
    if isinstance(source, str):
        named = {"step": source}
    else:
        named = {"run" if "model" in source else "dataset": source["id"]}
    return {**named, **({"summary": summary} if summary else {}), **fields}
