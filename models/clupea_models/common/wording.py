"""Phrases for warnings, refusals and answers."""

import math
from collections.abc import Collection, Iterable, Mapping
from itertools import islice
from typing import Any

from clupea_models.core.result import Notice

MOST_LISTED = 12


def listed(things: Iterable[object], most: int = MOST_LISTED, total: int | None = None) -> str:
    """Years, ages or names, cut short where they are many. `total` counts them if only some are given."""
    every = things if isinstance(things, Collection) else list(things)
    shown = [f"{thing:g}" if isinstance(thing, float) else str(thing) for thing in islice(every, most)]
    rest = (len(every) if total is None else total) - len(shown)
    return ", ".join(shown) + (f" and {rest:,} more" if rest else "")


def counted(count: float, singular: str, plural: str | None = None) -> str:
    return f"{count:,.0f} {singular if count == 1 else plural or singular + 's'}"


def rounded(value: float, digits: int = 3) -> str:
    """A number as it is written in a sentence: 0.157, 20.0, 13,100."""
    if not 1e-5 <= abs(value) < 1e15:
        return f"{value:.{digits}g}"
    short = float(f"{value:.{digits}g}")
    return f"{short:,.{max(0, digits - 1 - math.floor(math.log10(abs(short))))}f}"


def with_interval(values: Mapping[str, Any], name: str, unit: str = "", level: float = 0.95) -> str:
    """An estimate of a summary or a row, with its limits if it has both: 28.1 cm (95%: 27.0 to 29.2)."""
    value, low, high = (values.get(name + ending) for ending in ("", "_low", "_high"))
    if value is None:
        return "no estimate"
    limits = "" if low is None or high is None else f" ({level * 100:g}%: {rounded(low)} to {rounded(high)})"
    return f"{rounded(value)} {unit}".rstrip() + limits


def unused_input(names: Iterable[str], reason: str) -> list[Notice]:
    """One warning for these inputs, if there are any. `reason` follows the word "because"."""
    named = [f"`{name}`" for name in names]
    return [Notice("unused_input", f"No effect from {listed(named)}, because {reason}.")] if named else []
