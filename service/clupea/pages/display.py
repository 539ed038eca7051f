"""How values are written on a page."""

import json
import math
import re
from collections.abc import Sequence
from dataclasses import dataclass
from datetime import UTC, datetime
from typing import Any

import orjson
from markupsafe import Markup, escape

from clupea.db.records import Record
from clupea.runs.stored_tables import outputs_of
from clupea_models.common.units import printed

FIRST_ROWS = 10
_THIN_SPACE = "\u202f"


@dataclass(frozen=True)
class Excerpt:
    """The first rows of a table. A column has a `name`, and may have a `title`, `unit` and `description`."""

    columns: Sequence[dict[str, str]]
    rows: Sequence[Sequence[Any]]
    row_count: int


def under_titles(excerpt: Excerpt) -> Excerpt:
    """With a column of titles, such as `output_title`, in the place of its column of names."""
    names = [column["name"] for column in excerpt.columns]
    places = [names.index(f"{name}_title" if f"{name}_title" in names else name) for name in names]
    places = list(dict.fromkeys(places))
    rows = [[row[place] for place in places] for row in excerpt.rows]
    return Excerpt([excerpt.columns[place] for place in places], rows, excerpt.row_count)


def parsed(run: Record) -> Record:
    """A stored run with its JSON read, and its `answer`."""
    stored_as_json = run.keys() & {"scenario", "summary", "warnings", "error", "tags", "provenance"}
    read = {name: orjson.loads(run[name] or "null") for name in stored_as_json}
    return run | read | {"answer": outputs_of(run)["answer"]}


def is_rows(value: Any) -> bool:
    return isinstance(value, list) and bool(value) and all(isinstance(row, dict) for row in value)


def excerpt_of(rows: list[dict[str, Any]], fields: dict[str, Any], most: int = FIRST_ROWS) -> Excerpt:
    """Of an input table, without the columns that no row fills."""
    names = dict.fromkeys(name for row in rows for name, cell in row.items() if cell is not None)
    columns = [{**fields.get(name, {}), "name": name} for name in names]
    return Excerpt(columns, [[row.get(name) for name in names] for row in rows[:most]], len(rows))


def exact(value: Any) -> str:
    """A value with all its digits."""
    if value is None:
        return ""
    if isinstance(value, bool):
        return "yes" if value else "no"
    if isinstance(value, list) and value and not any(isinstance(each, dict | list) for each in value):
        return "; ".join(map(exact, value))
    if isinstance(value, dict | list):
        return json.dumps(value, ensure_ascii=False)
    return repr(value).removesuffix(".0") if isinstance(value, float) else str(value)


def rounded(value: Any) -> str:
    """Five significant digits or more, so that 1983.25 and the units of a large count stay."""
    if isinstance(value, bool) or not isinstance(value, int | float):
        return exact(value)
    if 1e4 <= abs(value) < 1e12:
        text = f"{value:,.0f}".replace(",", _THIN_SPACE)
    else:
        text = f"{value or 0:.{6 if 1e3 <= abs(value) < 1e4 else 5}g}"
    return text.replace("-", "−")


def within(value: Any, error: float | None, digits: int = 4) -> str:
    """An estimate to the second digit of its standard error or, lacking one, to `digits` digits."""
    if not isinstance(value, float) or not value or not math.isfinite(value):
        return rounded(value)
    size = math.floor(math.log10(abs(value)))
    # Whole units stay, as in a year.
    places = max(digits - 1 - size, 0) if not error else min(1 - math.floor(math.log10(error)), 5 - size)
    if not -5 < size < 12:
        return f"{value:.3g}".replace("-", "−")
    if not error and value.is_integer():
        return rounded(value)
    short = round(value, places)
    return rounded(short) if abs(short) >= 1e4 else f"{short + 0:.{max(places, 0)}f}".replace("-", "−")


def counted(count: int, noun: str) -> str:
    return f"{rounded(count)} {noun}{'s' * (count != 1)}"


def unit(name: str | None) -> str:
    return printed(name or "")


def moment(time: datetime) -> str:
    return time.astimezone(UTC).strftime("%Y-%m-%d %H:%M:%S UTC")


def words(name: Any) -> str:
    return str(name).replace("_", " ")


def prose(text: str) -> Markup:
    """A description, with the names between its backticks set as code."""
    return Markup(re.sub(r"`([^`]+)`", r"<code>\1</code>", str(escape(text))))


def json_text(value: Any, indent: str = "") -> str:
    """JSON for editing: a row or a list of numbers keeps to one line."""
    parts = value.values() if isinstance(value, dict) else value if isinstance(value, list) else ()
    flat = json.dumps(value, ensure_ascii=False)
    is_long_object = isinstance(value, dict) and len(flat) > 110
    if not is_long_object and not any(isinstance(part, dict) and part for part in parts):
        return flat
    inner = indent + "  "
    if isinstance(value, list):
        lines, ends = [json_text(item, inner) for item in value], "[]"
    else:
        lines, ends = [f"{json_text(key)}: {json_text(item, inner)}" for key, item in value.items()], "{}"
    return f"{ends[0]}\n{inner}" + f",\n{inner}".join(lines) + f"\n{indent}{ends[1]}"
