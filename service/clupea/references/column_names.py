"""What the name of a column in a user's file says of its unit."""

import re
from itertools import takewhile
from typing import NamedTuple

from clupea_models.common.units import kind_of

_UNIT_WORDS = {
    "month": "month months mths mos",
    "day": "day days",
    "year": "years yr yrs",
    "mm": "mm millimetres millimeters",
    "cm": "cm centimetres centimeters",
    "g": "g gram grams",
    "kg": "kg kgs kilograms",
    "t": "t tonnes tons",
    "kt": "kt",
    "thousand": "thousand thousands",
    "million": "million millions",
}
_KIND_WORDS = {
    "time": "age ages",
    "length": "length lengths len lngt lgth tl fl",
    "weight": "weight weights wt wgt wght mass",
}
_UNITS = {word: unit for unit, words in _UNIT_WORDS.items() for word in words.split()}
_KINDS = {word: kind for kind, words in _KIND_WORDS.items() for word in words.split()}
_WORD = re.compile(r"[A-Z]+(?![a-z])|[A-Z]?[a-z]+|/")


class Said(NamedTuple):
    kind: str | None = None
    unit: str | None = None


def said_by_name(name: str) -> Said:
    words = [word.lower() for word in _WORD.findall(re.sub("1000[ _]?t", " kt", name))]
    if "per" in words or "/" in words:
        return Said()
    # In weight_at_length_g the quantity comes first and its unit last.
    kinds = [
        _KINDS[word] for word in takewhile(lambda word: word not in ("at", "by"), words) if word in _KINDS
    ]
    # A lone letter is a unit only at the end of a longer name.
    ends = [word for place, word in enumerate(words) if len(word) > 1 or 0 < place == len(words) - 1]
    units = [_UNITS[word] for word in ends if word in _UNITS]
    units = [unit for unit in units if not kinds or kind_of(unit) in kinds]
    if len(units) == 1:
        return Said(kind_of(units[0]), units[0])
    return Said(kinds[0]) if len(set(kinds)) == 1 else Said()
