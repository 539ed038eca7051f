"""Shorthand for the tests of the shelf-sea models."""

import numpy as np

from clupea_models.core.documents import merge_patch, with_value
from clupea_models.ecosystem import guild_predation as guild_model
from clupea_models.ecosystem import shelf_herring as herring_model

HERRING, GUILDS = herring_model.MODEL, guild_model.MODEL
NORTH_SEA, TEN_BOXES = HERRING.examples[0].scenario, GUILDS.examples[0].scenario


def run(model, scenario):
    return model.run(model.validate(scenario))


def north_sea(**patch):
    return run(HERRING, merge_patch(NORTH_SEA, patch))


def column(result, table, name, **where):
    columns = result.tables[table]
    chosen = np.ones(len(columns[name]), bool)
    for key, value in where.items():
        chosen &= columns[key] == value
    return columns[name][chosen]


def codes(result):
    return {warning.code for warning in result.warnings}


def said_unused(result):
    return " ".join(warning.message for warning in result.warnings if warning.code == "unused_input")


def number_paths(document, path=()):
    if isinstance(document, dict | list):
        for key, value in document.items() if isinstance(document, dict) else enumerate(document):
            yield from number_paths(value, (*path, key))
    elif isinstance(document, int | float):
        yield path, document


def nudged(scenario):
    """Each number of a full scenario changed in turn; one of a set of shares trades with another."""
    numbers = dict(number_paths(scenario))
    for path, value in numbers.items():
        new = value + 1 if isinstance(value, int) else value * 0.97 if value else 0.01
        changed = with_value(scenario, path, new)
        if path[-2:-1] in (("shares",), ("benthos_diet",)):
            partner = next(other for other in numbers if other[:-1] == path[:-1] and other != path)
        elif "stock_share" in path:
            partner = next(other for other in numbers if other[2:] == path[2:] and other != path)
        else:
            partner = None
        yield path, with_value(changed, partner, numbers[partner] + value - new) if partner else changed


def same_numbers(first, second):
    return first.summary == second.summary and all(
        table.rows() == second.tables[name].rows() for name, table in first.tables.items()
    )
