"""Turns a reference into the rows that a model sees, and keeps the way back to the file."""

from dataclasses import asdict, dataclass
from typing import Any

from clupea import blocks
from clupea.datasets.references import DatasetReference, Wanted
from clupea.datasets.selection import as_text, listed, matching
from clupea_models.core.documents import Path, with_value
from clupea_models.core.errors import FieldProblem, ScenarioError, dotted
from clupea_models.core.result import Notice
from clupea_models.core.schema import Schema, alternatives, json_types

_SWITCHES = {
    "true": True,
    "yes": True,
    "t": True,
    "1": True,
    "false": False,
    "no": False,
    "f": False,
    "0": False,
}


@dataclass(frozen=True)
class Source:
    """A stored dataset. Its blocks have the rows' numbers in the file before the named columns."""

    sha256: str
    name: str | None
    columns: list[str]
    row_count: int
    blocks: list[blocks.Block]


@dataclass(frozen=True)
class Binding:
    """The rows taken for one reference, as stored with a run."""

    path: Path
    reference: dict[str, Any]
    dataset: dict[str, Any]
    # The model's name of each column in `data`, with the file's.
    columns: dict[str, str]
    row_count: int
    warnings: list[dict[str, str]]
    # Packed columns, after one of row numbers.
    data: bytes

    def serves(self, wanted: Wanted) -> bool:
        return self.path[-1] == wanted.path[-1] and DatasetReference(**self.reference) == wanted.reference

    def rows(self) -> list[dict[str, Any]]:
        _, *columns = blocks.unpack(self.data)
        return [dict(zip(self.columns, row, strict=True)) for row in zip(*columns, strict=True)]


def with_rows(document: Any, bindings: list[Binding]) -> Any:
    for binding in bindings:
        document = with_value(document, binding.path, binding.rows())
    return document


def bind(wanted: Wanted, source: Source) -> Binding:
    try:
        return _bind(wanted, source)
    except ScenarioError as error:
        raise error.under(dotted(*wanted.path)) from None


def _bind(wanted: Wanted, source: Source) -> Binding:
    reference, fields = wanted.reference, wanted.row["properties"]
    warnings: list[Notice] = []
    columns = _match_columns(reference, wanted.row, source.columns, warnings)
    row_numbers, *all_cells = blocks.joined(blocks.read(source.blocks), len(source.columns) + 1)
    cells = dict(zip(source.columns, all_cells, strict=True))
    kept = list(range(len(row_numbers)))
    for name, condition in reference.where.items():
        column = cells[_file_column(name, source.columns, f"where.{name}")]
        values = matching(name, column, condition, warnings)
        kept = [index for index in kept if column[index] in values]
    if not kept:
        raise ScenarioError.at("where", "No row of the file meets all of these conditions.")
    needed = [own for name, own in columns.items() if not fields[name].get("x-keeps-blanks")]
    kept = _complete(kept, {name: cells[name] for name in needed}, row_numbers, warnings)
    data = [[row_numbers[index] for index in kept]]
    for name, own in columns.items():
        taken = [cells[own][index] for index in kept]
        data.append(_converted(name, taken, fields[name], reference.scale.get(name), warnings))
    table = dotted(*wanted.path)
    return Binding(
        path=wanted.path,
        reference=reference.model_dump(mode="json", exclude_unset=True),
        dataset={"id": reference.dataset, "name": source.name, "sha256": source.sha256},
        columns=columns,
        row_count=len(kept),
        warnings=[asdict(Notice(each.code, f"{table}: {each.message}")) for each in warnings],
        data=blocks.pack(data),
    )


def _namesake(name: str, present: list[str]) -> str | None:
    return next((each for each in present if each.casefold() == name.strip().casefold()), None)


def _file_column(name: str, present: list[str], field: str, advice: str = "") -> str:
    if (found := _namesake(name, present)) is None:
        message = f"The file has no column {name[:80]!r}. Its columns are: {listed(present, 60)}.{advice}"
        raise ScenarioError.at(field, message)
    return found


def _match_columns(
    reference: DatasetReference, row: Schema, present: list[str], warnings: list[Notice]
) -> dict[str, str]:
    fields = row["properties"]
    for name in reference.columns.keys() - fields.keys():
        message = (
            f"The model has no such column. Put its name first, then the file's. It has: {', '.join(fields)}."
        )
        raise ScenarioError.at(f"columns.{name}", message)
    given = {name: _file_column(own, present, f"columns.{name}") for name, own in reference.columns.items()}
    columns = {}
    for name, field in fields.items():
        namesake = _namesake(name, present)
        if name in given:
            columns[name] = given[name]
        elif name in row.get("required", ()):
            advice = f' Say which one to use: "columns": {{"{name}": "..."}}.'
            columns[name] = _file_column(name, present, f"columns.{name}", advice)
        elif namesake is None or namesake in given.values():
            continue
        elif field.get("x-binds-by-name"):
            columns[name] = namesake
        else:
            advice = f'To use it, add "columns": {{"{name}": "{namesake}"}}.'
            warnings.append(Notice("column_unused", f"The file's column {namesake!r} was not used. {advice}"))
    if not columns:
        raise ScenarioError.at("columns", f"Say which of the file's columns to use: {listed(present, 60)}.")
    for own in dict.fromkeys(columns.values()):
        if len(uses := [name for name in columns if columns[name] == own]) > 1:
            message = f"The file's column {own!r} was used as {' and as '.join(uses)}. Check `columns`."
            warnings.append(Notice("column_used_twice", message))
    for name in reference.scale.keys() - columns.keys():
        raise ScenarioError.at(
            f"scale.{name}", f"Use the model's name of a column in use: {', '.join(columns)}."
        )
    return columns


def _complete(
    kept: list[int], needed: dict[str, list[Any]], row_numbers: list[int], warnings: list[Notice]
) -> list[int]:
    blank = {name: [index for index in kept if column[index] is None] for name, column in needed.items()}
    dropped = set().union(*blank.values())
    lacking = " or ".join(repr(name) for name, rows in blank.items() if rows)
    if len(dropped) == len(kept):
        raise ScenarioError.at("columns", f"Every chosen row lacks a value in {lacking}.")
    if dropped:
        which = listed(sorted({row_numbers[index] for index in dropped}), 8)
        message = f"{len(dropped)} of {len(kept)} rows lack a value in {lacking} and were left out. "
        message += f"In the file: row {which}."
        warnings.append(Notice("rows_dropped", message))
    return [index for index in kept if index not in dropped]


def _converted(
    name: str, cells: list[Any], field: Schema, factor: float | None, warnings: list[Notice]
) -> list[Any]:
    """Cells in the type and unit of the model's column. A misfit is left for validation to name."""
    types = json_types(field, field)
    if not types & {"number", "integer"}:
        if factor is not None:
            raise ScenarioError.at(f"scale.{name}", "Only a column of numbers can be scaled.")
        if "boolean" in types:
            return [_SWITCHES.get(as_text(cell).lower(), cell) for cell in cells]
        return [None if cell is None else as_text(cell) for cell in cells]
    takes_labels = any("pattern" in option for option in alternatives(field, field))
    labels = list(dict.fromkeys(cell for cell in cells if isinstance(cell, str))) if takes_labels else []
    if labels and factor is not None:
        raise ScenarioError.at(
            f"scale.{name}", f"The column holds text, which cannot be scaled: {listed(labels)}."
        )
    if plus_groups := [label for label in labels if label.endswith("+")]:
        message = f"{listed(plus_groups)} was read as that {name}. Check how the model treats a plus group."
        warnings.append(Notice("plus_group_read", message))
    if factor is None:
        return cells
    scaled = [cell * factor if isinstance(cell, int | float) else cell for cell in cells]
    if float("inf") in scaled or float("-inf") in scaled:
        raise ScenarioError.at(f"scale.{name}", "The scaled values are too large to be numbers.")
    return scaled


def in_file_terms(error: ScenarioError, bindings: list[Binding]) -> ScenarioError:
    """The same problems, with a bound row named as the user's editor shows it."""
    problems = list(error.errors)
    for binding in bindings:
        table = dotted(*binding.path)
        row_numbers = blocks.unpack(binding.data)[0]
        for place, problem in enumerate(problems):
            index, _, name = problem["field"].removeprefix(f"{table}.").partition(".")
            if problem["field"].startswith(f"{table}.") and index.isdigit() and int(index) < len(row_numbers):
                column = f", column {binding.columns[name]!r}" if name in binding.columns else ""
                message = f"Row {row_numbers[int(index)]} of the file{column}: {problem['message']}"
                problems[place] = FieldProblem(field=dotted(table, name), message=message)
    # One row of a matrix in the file gives many rows of the table.
    return ScenarioError(list({(each["field"], each["message"]): each for each in problems}.values()))
