"""Which column of a source stands for which of the model's, and by what factor."""

from collections.abc import Mapping, Sequence

from clupea.references.binding import origin_of
from clupea.references.finding import VALUE, Wanted, output_named
from clupea.references.selection import shown
from clupea_models.common.units import conversion, kind_of
from clupea_models.core.errors import ScenarioError, dotted
from clupea_models.core.result import Notice, Output, TableSpec
from clupea_models.core.validation import guess_among


def namesake(name: str, present: Sequence[str]) -> str | None:
    if name in present:
        return name
    return next((each for each in present if each.casefold() == name.strip().casefold()), None)


def source_column(wanted: Wanted, name: str, present: Sequence[str], field: str, advice: str = "") -> str:
    if (found := namesake(name, present)) is None:
        origin = origin_of(wanted.reference.written)
        message = f"T{origin[1:]} has no column {name[:80]!r}. Its columns are: {shown(present, 60)}.{advice}"
        raise ScenarioError.at(field, message)
    return found


def unknown_output(field: str, name: str, known: Sequence[str]) -> ScenarioError:
    """`field` is summary or table."""
    what = "summary value" if field == "summary" else field
    choices = f" It has: {shown(known, 80)}." if known else ""
    return ScenarioError.at(
        field, f"The run has no {what} {name[:80]!r}.{guess_among(name[:80], known)}{choices}"
    )


def match_columns(wanted: Wanted, present: Sequence[str], warnings: list[Notice]) -> dict[str, str]:
    """The model's name of each column that is taken, with the source's."""
    reference, fields = wanted.reference, wanted.columns
    if not wanted.is_table:
        return {VALUE: reference.summary or source_column(wanted, reference.column or "", present, "column")}
    for name in reference.columns.keys() - fields.keys():
        message = "The model has no such column. Put its name first, then the source's."
        raise ScenarioError.at(f"columns.{name}", f"{message} It has: {', '.join(fields)}.")
    given = {
        name: source_column(wanted, own, present, f"columns.{name}")
        for name, own in reference.columns.items()
    }
    owner = "The file's" if reference.dataset is not None else "The run's"
    columns = {}
    for name, slot in fields.items():
        own = namesake(name, present)
        if name in given:
            columns[name] = given[name]
        elif name in (wanted.slot.row or {}).get("required", ()):
            advice = f' Say which one to use: "columns": {{"{name}": "..."}}.'
            columns[name] = source_column(wanted, name, present, f"columns.{name}", advice)
        elif own is None or own in given.values():
            continue
        elif slot.is_marked("binds-by-name"):
            columns[name] = own
        else:
            advice = f'To use it, add "columns": {{"{name}": "{own}"}}.'
            warnings.append(Notice("column_unused", f"{owner} column {own!r} was not used. {advice}"))
    if not columns:
        raise ScenarioError.at(
            "columns", f"Say which of {owner.lower()} columns to use: {shown(present, 60)}."
        )
    for own in dict.fromkeys(columns.values()):
        if len(uses := [name for name in columns if columns[name] == own]) > 1:
            message = f"{owner} column {own!r} was used as {' and as '.join(uses)}. Check `columns`."
            warnings.append(Notice("column_used_twice", message))
    for name in reference.written.get("scale", {}).keys() - columns.keys():
        raise ScenarioError.at(
            f"scale.{name}", f"Use the model's name of a column in use: {', '.join(columns)}."
        )
    return columns


def factors_of(wanted: Wanted, columns: Mapping[str, str], units: Mapping[str, str]) -> dict[str, float]:
    """By the model's names, for the columns that are scaled or converted. `units` are the source's."""
    factors = {}
    for name, own in columns.items():
        given, needed = units.get(own), wanted.unit(name)
        if (scale := wanted.reference.factor_of(name)) is not None:
            factors[name] = scale
        elif (factor := conversion(given, needed)) is None:
            raise ScenarioError.at(
                f"columns.{name}" if wanted.is_table else "",
                f"The run's {own!r} is a {kind_of(given)} ({given}), but a {kind_of(needed)} ({needed}) is "
                "wanted. Name another output, or give the factor between them as `scale`.",
            )
        elif factor != 1:
            factors[name] = factor
    return factors


def check_declared(wanted: Wanted, summary: Sequence[Output], tables: Sequence[TableSpec]) -> None:
    """Refuse a reference that no run with these outputs could meet."""
    reference = wanted.reference
    try:
        if reference.summary is not None:
            if (output := output_named(summary, reference.summary)) is None:
                raise unknown_output("summary", reference.summary, [each.name for each in summary])
            units = {reference.summary: output.unit}
        else:
            known = {table.name: table.columns for table in tables}
            if reference.table not in known:
                raise unknown_output("table", reference.table or "", list(known))
            units = {column.name: column.unit for column in known[reference.table]}
        for name in reference.where:
            source_column(wanted, name, list(units), f"where.{name}")
        factors_of(wanted, match_columns(wanted, list(units), []), units)
    except ScenarioError as error:
        raise error.under(dotted(*wanted.path)) from None
