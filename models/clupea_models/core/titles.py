"""The title for people of an input or output that declares none."""

import re

_UNIT_ENDING = re.compile(r"_(mm|cm|g|kg|t|kt|tc|h|thousands|millions|m3|mgc(_m[23])?(_per_day)?|per_day)$")
_SPELT_OUT = {
    **{
        symbol: symbol.upper()
        for symbol in ("f", "m", "m1", "m2", "z", "k", "l50", "sd", "cv", "msy", "cpue")
    },
    "ssb": "spawning stock",
    "se": "standard error",
    "min": "minimum",
    "max": "maximum",
}


def title_of(name: str) -> str:
    words = " ".join(_SPELT_OUT.get(word, word) for word in _UNIT_ENDING.sub("", name).split("_"))
    return words[:1].upper() + words[1:]
