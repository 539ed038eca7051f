"""What a cell looks like, and the words that tables use in the languages of their makers."""

import re
import unicodedata
from typing import Literal

from clupea.datasets.reading.options import DEFAULT_MISSING

# A cell as the file has it: text, or a number from a workbook or JSON. A blank is "".
Raw = str | int | float
Kind = Literal["blank", "missing", "number", "text"]

YEAR = r"years?|yr|rok|lata|år|aar|ár|jahr|jaar|vuosi|année|año|season|sezon|sesong|sæson|säsong"
AGE = r"ages?|wiek|alder|ålder|aldur|alter|leeftijd|ikä|âge|edad|rings?|wr"
AXIS_WORD = re.compile(rf"(?<![^\W\d_])(?:{YEAR}|{AGE})(?![^\W\d_])", re.I)
AGE_WORD = re.compile(rf"(?<![^\W\d_])(?:{AGE})(?![^\W\d_])", re.I)
LENGTH_NAME = re.compile(
    r"(?:length|lngt|len|tl|längd|lengde|længde|länge|lengte|długość|pituus|longueur|talla)"
    r"(?:[ _.]?class)?(?:[ _.(\[].{0,12})?",
    re.I,
)
QUANTITY = re.compile(
    rf"(?:{YEAR}|{AGE}|month|day|quarter|week|length|len|tl|size|weight|count|catch|number|długość|masa)"
    r"(?:[ _.(\[].{0,12})?",
    re.I,
)
TOTAL = re.compile(
    r"(?:(?:grand |sub-?)?totals?|totalt|totaal|sum|suma|summa|summe|razem|ogółem|łącznie|i ?alt|samtals"
    r"|yhteensä|gesamt|mean|average|avg|median|średnia|średnio|gjennomsnitt|gennemsnit|medel|mittelwert)"
    r"(?:[.*:]|:? ?\(.{0,30}\)|:? (?:all|of|for|catch|number|weight|length|age|fish|[0-9]).{0,30})?",
    re.I,
)
UNIT = re.compile(
    r"[(\[].*[)\]]|[mcµ]?m|[mk]?g|k?t|tonnes|tons|grams?|y|yrs?|years|lata?|days|h|hours|%|‰|°c|n|no\.?"
    r"|szt\.?|tys\.?|thousands|millions|'000|\w+/\w+|in (?:[mk]?g|[mc]m|grams?|tonnes|numbers|thousands)",
    re.I,
)
PLUS_GROUP = re.compile(r"([0-9]{1,3})\s*\+")
SEASON = re.compile(r"([12][0-9]{3})\s*([/\u2010-\u2014\u2212-])\s*([0-9]{4}|[0-9]{2})")

_NUMBER_LIKE = re.compile(
    r"[-+\u2212\u2013]?(?:[0-9]+(?:[.,'\u2019\s][0-9]{3})*(?:[.,][0-9]+)?|[.,][0-9]+)(?:[eE][-+]?[0-9]+)?"
)
_EDGES = " \t\n\r\v\f\0\xa0\u2007\u2009\u202f\u3000\u200b\u200e\u200f\ufeff"
_SURROGATE_OR_NUL = re.compile("[\0\ud800-\udfff]")


def markers(missing: str | None) -> frozenset[str]:
    return frozenset(clean(mark).lower() for mark in (missing or DEFAULT_MISSING).split(",")) - {""}


def clean(text: str) -> str:
    text = text.strip(_EDGES)
    if text.isascii() and "\0" not in text:
        return text
    return unicodedata.normalize("NFC", _SURROGATE_OR_NUL.sub("\ufffd", text))


def label(text: str) -> str | None:
    """A plus group or a season, without stray spaces and dashes; None for any other text."""
    if plus := PLUS_GROUP.fullmatch(text):
        return f"{plus[1]}+"
    season = SEASON.fullmatch(text)
    if season and int(season[3]) == (int(season[1]) + 1) % 10 ** len(season[3]):
        return f"{season[1]}{'/' if season[2] == '/' else '-'}{season[3]}"
    return None


def kind(cell: Raw) -> Kind:
    """A first look, before the decimal mark is known. Labels count as numbers."""
    if not isinstance(cell, str):
        return "number"
    text = clean(cell)
    if not text:
        return "blank"
    if _NUMBER_LIKE.fullmatch(text) or label(text):
        return "number"
    return "missing" if text.lower() in _USUAL_MARKERS else "text"


_USUAL_MARKERS = markers(None)
