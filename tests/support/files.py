"""A reference to a file, resolved without a server."""

import orjson

from clupea.datasets.parsing import parse
from clupea.datasets.reading import ReadOptions
from clupea.references.finding import references_in
from clupea.references.sources import Source
from clupea.scenarios.preparation import Draft, prepare
from clupea_models.core.schema import schema_of
from support.toy import CATALOG


class _Catalog:
    model = staticmethod(CATALOG.__getitem__)


def source_of(content, **options):
    described, blocks = parse(content.encode(), ReadOptions(**options))
    names = [column["name"] for column in orjson.loads(described["columns"])]
    return Source("", None, names, described["row_count"], blocks, orjson.loads(described["reading"]))


def prepared(model, scenario, content, **options):
    """Every reference of the scenario is to this one file."""
    source, wanted = (
        source_of(content, **options),
        references_in(schema_of(CATALOG[model].scenario), scenario),
    )
    return prepare(
        _Catalog, "run", Draft("single", model, scenario, wanted, [], [(each, source) for each in wanted])
    )


def said(run):
    """The warnings of a prepared or a posted run, by code."""
    warnings = run["warnings"] if isinstance(run, dict) else run.warnings
    return {warning["code"]: warning["message"] for warning in warnings}


def csv(header, rows):
    return (
        header
        + "\n"
        + "".join(",".join("" if cell is None else str(cell) for cell in row) + "\n" for row in rows)
    )
