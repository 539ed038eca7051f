"""Numbers as people write them, and the choice of a file's decimal mark."""

import math
import re
from collections.abc import Sequence
from dataclasses import dataclass

from clupea.datasets.reading.sheet import Report, UnreadableFileError, quoted

MARKS = {"point": ".", "comma": ","}
_OTHER = {"point": "comma", "comma": "point"}
_SIGNS = str.maketrans(
    dict.fromkeys("\u2212\u2013\u2010\u2011\u2012", "-") | dict.fromkeys("\xa0\u202f\u2009\u2007'\u2019", " ")
)
# "37E5" is an ICES rectangle: programs write an exponent with a sign.
_RECTANGLE = re.compile(r"[0-9]{2}E[0-9]")
_EXPONENT = r"(?:[eE][-+]?[0-9]{1,3})?"


def _grammar(decimal: str, grouping: str) -> re.Pattern[str]:
    whole = rf"[0-9]+|[1-9][0-9]{{0,2}}(?P<group>[{grouping} ])[0-9]{{3}}(?:(?P=group)[0-9]{{3}})*"
    # Fortran writes a whole number as "12.".
    bare_point = r"|\." if "." in decimal else ""
    return re.compile(rf"[-+]?(?:(?:{whole})(?:[{decimal}][0-9]+{bare_point})?|[{decimal}][0-9]+){_EXPONENT}")


_GRAMMARS = {"point": _grammar(".", ","), "comma": _grammar(",", "."), "either": _grammar(".,", "")}
_TWO_WAYS = r"[-+]?[1-9][0-9]{0,2}[.,][0-9]{3}$"
_DOUBTFUL = {
    name: re.compile(rf"^[-+]?[1-9][0-9]{{0,2}}[{mark}][0-9]{{3}}$", re.M) for name, mark in MARKS.items()
}
_CLEAR = {
    name: re.compile(rf"^(?!{_TWO_WAYS})[-+]?[0-9 ]*[{mark}][0-9]+{_EXPONENT}$", re.M)
    for name, mark in MARKS.items()
}
_GROUPED = {
    "point": re.compile(r"^.*,[0-9]{3}[,.][0-9].*$", re.M),
    "comma": re.compile(r"^.*\.[0-9]{3}[,.][0-9].*$", re.M),
}
_HUNDREDS = re.compile(rf"^(?!{_TWO_WAYS})[-+]?[1-9][0-9]{{2}}(?:[.,][0-9]+)?$", re.M)


def plain_signs(text: str) -> str:
    return text.translate(_SIGNS)


def is_numeral(text: str) -> bool:
    return parse(text, "point") is not None or parse(text, "comma") is not None


def parse(text: str, decimal: str) -> int | float | None:
    """The number that a trimmed cell holds, or None."""
    if not text.isascii() or "'" in text:
        text = plain_signs(text)
    match = _GRAMMARS[decimal].fullmatch(text) if len(text) < 400 else None
    if match is None or _RECTANGLE.fullmatch(text):
        return None
    digits = (text.replace(match["group"], "") if match["group"] else text).replace(",", ".")
    if digits.lstrip("+-").isdigit():
        return int(digits) if abs(int(digits)) < 2**63 else None
    return float(digits) if math.isfinite(float(digits)) else None


@dataclass(frozen=True)
class Marks:
    """What one column shows of its decimal mark. Each map gives an example by "point" or "comma"."""

    column: str
    # 12.5 or 0.125
    clear: dict[str, str]
    # 1,234.5 or 1,234,567, under the decimal mark that it implies
    grouped: dict[str, str]
    # 1.234, under the mark that it holds
    doubtful: dict[str, str]
    # Beside 950, 1.234 may well be a thousand and more.
    has_hundreds: bool


def marks_in(column: str, numerals: Sequence[str]) -> Marks:
    text = "\n".join(numerals)

    def examples(patterns: dict[str, re.Pattern[str]], needs: dict[str, str]) -> dict[str, str]:
        found = {name: pattern.search(text) for name, pattern in patterns.items() if needs[name] in text}
        return {name: match[0] for name, match in found.items() if match}

    doubtful = examples(_DOUBTFUL, MARKS)
    grouped = examples(_GROUPED, {"point": ",", "comma": "."}) if re.search(r"[.,]...[.,]", text) else {}
    hundreds = bool(doubtful and _HUNDREDS.search(text))
    return Marks(column, examples(_CLEAR, MARKS), grouped, doubtful, hundreds)


def choose_decimal(columns: Sequence[Marks], source: str, report: Report) -> str:
    """`source` is the delimiter or the format, which tells what is usual in such a file."""
    shown = {name: text for marks in columns for name, text in (marks.clear | marks.grouped).items()}
    doubts = [(marks, name) for marks in columns for name in marks.doubtful]
    usual = "comma" if source == "semicolon" else "point"
    if len(shown) == 2:
        return _mixed(columns, shown, report)
    if not shown:
        for marks, name in doubts:
            if name != usual or (marks.has_hundreds and source not in ("comma", "json", "lowestoft")):
                raise _ambiguous(marks, name)
        if doubts and source not in ("comma", "json", "lowestoft"):
            _warn(*doubts[0], usual, report)
        return usual
    (decimal,) = shown
    thousands = [marks for marks, name in doubts if name != decimal]
    if thousands and not any(marks.grouped for marks in columns):
        for marks in thousands:
            against_custom = source in ("comma", "semicolon") and decimal != usual
            if against_custom or (marks.clear and not marks.has_hundreds):
                raise _ambiguous(marks, _OTHER[decimal])
        _warn(thousands[0], _OTHER[decimal], decimal, report)
    return decimal


def _mixed(columns: Sequence[Marks], shown: dict[str, str], report: Report) -> str:
    both = f"The file has both {quoted(shown['point'])} and {quoted(shown['comma'])}"
    if any(marks.grouped or marks.doubtful.keys() - marks.clear.keys() for marks in columns):
        raise UnreadableFileError(
            "decimal",
            f"{both}, so its thousands cannot be told from its decimals. Set `decimal` to point or comma, "
            "or to either if no mark groups thousands.",
        )
    report.warn("decimal_guessed", f"{both}. Each was read as a decimal mark; set `decimal` to allow one.")
    return "either"


def _ambiguous(marks: Marks, name: str) -> UnreadableFileError:
    text = marks.doubtful[name]
    return UnreadableFileError(
        "decimal",
        f"In column {quoted(marks.column)}, {quoted(text)} may be {parse(text, name)} or "
        f"{parse(text, _OTHER[name])}. Set `decimal` to {name} for the first, "
        f"or {_OTHER[name]} for the second.",
    )


def _warn(marks: Marks, name: str, decimal: str, report: Report) -> None:
    text = marks.doubtful[name]
    report.warn(
        "decimal_guessed",
        f"In column {quoted(marks.column)}, {quoted(text)} was read as {parse(text, decimal)}. "
        f"If it is {parse(text, _OTHER[decimal])}, set `decimal` to {_OTHER[decimal]}.",
    )
