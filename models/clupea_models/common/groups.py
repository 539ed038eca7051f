"""Fish in named groups, such as sexes or areas, each of which gets its own estimates."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from typing import Annotated, Any

import numpy as np
from numpy.typing import NDArray
from pydantic import BeforeValidator, Field

from clupea_models.common.columns import Arrays, joined, texts
from clupea_models.common.wording import counted, listed
from clupea_models.core.errors import ScenarioError
from clupea_models.core.result import Notice, Output, Result
from clupea_models.core.rows import Rows
from clupea_models.core.scenario import field

Indices = NDArray[np.intp]
MAX_GROUPS = 500
_MOST_IN_AN_ANSWER = 4
GROUP = Output("group", "", "Group.")
CHI_SQUARE_TEST = [
    Output(f"common_curve_{name}", "1", description, f"Test of a common curve, {title}")
    for name, title, description in (
        ("chi_square", "χ²", "Likelihood-ratio statistic of one curve for all groups."),
        ("df", "degrees of freedom", "Degrees of freedom of that statistic."),
        ("p", "p", "Its p-value; a small one says that the groups differ."),
    )
]


def _as_label(value: Any) -> Any:
    """A year or an area number names a group as well as a word does."""
    if isinstance(value, float) and value.is_integer():
        value = int(value)
    return str(value) if type(value) is int else value


Label = Annotated[str, Field(min_length=1, max_length=200), BeforeValidator(_as_label)]


def group_field(result: str) -> Any:
    return field(
        f"Sex, area or the like, in every row or in none. Each of up to {MAX_GROUPS} groups gets its own "
        f"{result}.",
        default=None,
        is_key=True,
    )


def has_groups(rows: Rows[Any]) -> bool:
    return rows["group"][0] is not None


def check_groups(table: str, rows: Rows[Any]) -> None:
    names, _ = rows.coded("group")
    if len(names) > 1 and names[-1] is None:
        rows.refuse(table, ~rows.given("group"), "group", "Give a group in every row, or in none.")
    if len(names) > MAX_GROUPS:
        raise ScenarioError.at(
            table,
            f"There are {len(names)} groups, and a run takes at most {MAX_GROUPS}. Check the `group` column, "
            "or split the data with `where`.",
        )


def members(rows: Rows[Any], among: Indices) -> dict[str, Indices]:
    """The rows of each group, in the order of `among`. Nothing where there are no groups."""
    if not has_groups(rows):
        return {}
    names, codes = rows.coded("group")
    codes = codes[among].astype(np.int16)
    parts = np.split(among[np.argsort(codes, kind="stable")], np.cumsum(np.bincount(codes))[:-1])
    return {name: part for name, part in zip(names, parts, strict=False) if len(part)}


def stacked(names: Sequence[str | None], parts: Iterable[Arrays]) -> Arrays:
    """One table of the groups' tables. That of the one name None gets no column `group`."""
    tables = list(parts)
    if names[0] is None:
        return tables[0]
    columns = joined(tables)
    return columns | {"group": texts(names).repeat([len(next(iter(each.values()))) for each in tables])}


def group_table(values: Mapping[str, Mapping[str, Any]]) -> dict[str, list[Any]]:
    """A row for each group, from its values by name."""
    rows = list(values.values())
    return {"group": list(values), **{name: [row[name] for row in rows] for name in rows[0]}}


def quoted(names: Iterable[object]) -> str:
    return listed(f'"{name}"' for name in names)


def group_notices(notices: Mapping[str | None, Iterable[Notice]], whole: str = "") -> list[Notice]:
    """Groups with the same warning share one. `whole` names all fish together, whose key is None."""
    subjects: dict[Notice, list[str | None]] = {}
    for name, own in notices.items():
        for notice in () if name is None else own:
            subjects.setdefault(notice, []).append(name)
    prefix = f"{whole}: " if len(notices) > 1 else ""
    return [
        *(Notice(each.code, prefix + each.message) for each in notices.get(None, ())),
        *(
            Notice(each.code, f"Group{'s' * (len(names) > 1)} {quoted(names)}: {each.message}")
            for each, names in subjects.items()
        ),
    ]


def by_group(result: Result, words: Callable[[Mapping[str, Any]], str]) -> str:
    """For an answer: the first rows of the table `groups`, each in its `words`."""
    rows = result.tables["groups"].rows()
    shown, rest = rows[:_MOST_IN_AN_ANSWER], len(rows) - _MOST_IN_AN_ANSWER
    more = f" The table has {counted(rest, 'more group')}." if rest > 0 else ""
    return " ".join(f'"{row["group"]}": {words(row)}.' for row in shown) + more


def verdict(p: float | None, subject: str) -> str:
    """A sentence to append to an answer, on the test that groups are alike."""
    if p is None:
        return ""
    return f" The groups {'differ' if p < 0.05 else 'do not clearly differ'} in {subject} ({p_value(p)})."


def p_value(p: float) -> str:
    return "p < 0.001" if p < 0.001 else f"p = {p:.2g}"
