"""From the cells of a file to numbers, text and missing values. Each distinct cell is read once."""

import re
from collections.abc import Collection, Sequence
from dataclasses import dataclass
from itertools import compress, filterfalse, islice

from clupea.datasets.reading.numerals import Marks, choose_decimal, is_numeral, marks_in, parse, plain_signs
from clupea.datasets.reading.options import DEFAULT_MISSING, ReadOptions
from clupea.datasets.reading.sheet import Cell, Column, Report, quoted
from clupea.datasets.reading.words import QUANTITY, Raw, clean, label, markers
from clupea_models.common.wording import listed

# What int() or float() can take as it stands, but for a decimal comma.
_SIMPLE = re.compile(r"-?(?:0|[1-9][0-9]{0,17})(?:[.,][0-9]{1,30}(?:[eE][-+][0-9]{1,2})?)?")
_PADDED = re.compile(r"0[0-9]+")
_DATE = re.compile(r"[0-9]{4}-[0-9]{2}-[0-9]{2}.*|[0-9]{1,2}[.-][^\W\d]{3}|[^\W\d]{3}[.-][0-9]{2}")
# As in 27.1 and 27.10. A column of such codes has few values.
_DOTTED_CODE = re.compile(r"[0-9]+\.[1-9]")
_MOST_CODES = 100
_STAND_INS = (-1, -9, -99, -999, -9999)


@dataclass(frozen=True)
class _Survey:
    """A column's distinct cells: `simple` numerals, `other` text with its trimmed form, true `numbers`."""

    simple: list[str]
    other: dict[str, str]
    numbers: list[int | float]
    marks: Marks


def read_values(
    names: Sequence[str],
    raw: list[list[Raw]],
    rows: Sequence[int],
    source: str,
    options: ReadOptions,
    report: Report,
    codes: Collection[str] = (),
) -> tuple[list[Column], list[list[Cell]]]:
    """`codes` has the lower-case names of columns in which text among numbers is no fault."""
    missing = markers(options.missing)
    surveys = [_survey(name, cells, missing) for name, cells in zip(names, raw, strict=True)]
    decimal = options.decimal or choose_decimal([survey.marks for survey in surveys], source, report)
    report.reading.update(decimal=decimal, missing=options.missing or DEFAULT_MISSING)
    columns, typed = [], []
    for name, cells in zip(names, raw, strict=True):
        meanings, texts = _meanings(name, surveys.pop(0), decimal, missing)
        values = list(map(meanings.__getitem__, cells))
        bad = sum(map(texts.__contains__, cells)) if texts else 0
        is_text = bad > 0 and (
            name.casefold() in codes or 2 * bad > len(values) - values.count(None) or _has_codes(texts)
        )
        if not is_text:
            if bad:
                places = compress(zip(rows, values, strict=True), map(texts.__contains__, cells))
                _warn_of_bad_cells(name, list(islice(places, 5)), bad, report)
            if options.missing is None:
                _warn_of_stand_ins(name, meanings, report)
            _warn_of_merged_codes(name, meanings, report)
        columns.append(Column(name, "text" if is_text else "number"))
        typed.append(values)
    return columns, typed


def _survey(name: str, cells: list[Raw], missing: frozenset[str]) -> _Survey:
    distinct = dict.fromkeys(cells)
    texts = [cell for cell in distinct if isinstance(cell, str)]
    numbers = [cell for cell in distinct if not isinstance(cell, str)] if len(texts) < len(distinct) else []
    other = {text: clean(text) for text in filterfalse(_SIMPLE.fullmatch, texts)}
    simple = list(filterfalse(other.__contains__, texts)) if other else texts
    present = [text for text in other.values() if text and text.lower() not in missing]
    numerals = simple + [plain_signs(text) for text in present if not text[0].isalpha() and is_numeral(text)]
    # A stray "1,5" among remarks says nothing of the file's numbers.
    is_prose = len(present) + len(simple) > 4 * (len(numerals) + len(numbers))
    return _Survey(simple, other, numbers, marks_in(name, [] if is_prose else numerals))


def _meanings(
    name: str, survey: _Survey, decimal: str, missing: frozenset[str]
) -> tuple[dict[Raw, Cell], set[Raw]]:
    """The value of each distinct cell, and the cells that are neither number, label nor missing."""
    meanings: dict[Raw, Cell] = {number: number for number in survey.numbers}
    other = survey.other
    foreign = {"point": ",", "comma": ".", "either": "\n"}[decimal]
    for text in survey.simple:
        if foreign in text:
            other[text] = text
        elif "." in text:
            meanings[text] = float(text)
        else:
            meanings[text] = float(text.replace(",", ".")) if "," in text else int(text)
    is_measured = bool(QUANTITY.fullmatch(name) or survey.marks.clear)
    texts: set[Raw] = set()
    labels: dict[Raw, Cell] = {}
    for cell, text in other.items():
        if not text or text.lower() in missing:
            meanings[cell] = None
        elif text[0].isalpha() or (not is_measured and _PADDED.fullmatch(text)):
            meanings[cell] = text
            texts.add(cell)
        elif (number := parse(text, decimal)) is not None:
            meanings[cell] = number
        else:
            meanings[cell] = text
            if tidy := label(text):
                labels[cell] = tidy
            else:
                texts.add(cell)
    meanings.update(labels)
    if absent := {parse(mark, "either") for mark in missing} - {None}:
        meanings.update({cell: None for cell, value in meanings.items() if value in absent})
    if _has_codes(texts):
        # Beside "007", "123" is a code as well.
        widths = {len(str(meanings[cell])) for cell in texts}
        codes = [text for text in survey.simple if len(text) in widths and meanings[text] is not None]
        meanings.update(zip(codes, codes, strict=True))
        texts.update(codes)
    return meanings, texts


def _has_codes(texts: set[Raw]) -> bool:
    return any(_PADDED.fullmatch(str(text).strip()) for text in texts if str(text).lstrip().startswith("0"))


def _warn_of_bad_cells(name: str, first: list[tuple[int, Cell]], count: int, report: Report) -> None:
    shown = listed([f"{quoted(text, 30)} in row {row}" for row, text in first], total=count)
    advice = "Correct the file, or list under `missing` what stands for no value."
    if any(_DATE.fullmatch(str(text)) for _, text in first):
        advice = "A spreadsheet may have turned numbers into dates: type them again."
    report.warn("bad_cells", f"Column {quoted(name)} holds numbers, but also {shown}. {advice}")


def _warn_of_stand_ins(name: str, meanings: dict[Raw, Cell], report: Report) -> None:
    if not any(
        number in meanings or str(number) in meanings or f"{number}.0" in meanings for number in _STAND_INS
    ):
        return
    negative = {value for value in meanings.values() if isinstance(value, int | float) and value < 0}
    if negative and negative <= set(_STAND_INS):
        report.warn(
            "possible_missing",
            f"Column {quoted(name)} has no negative value but {listed(sorted(negative))}, which was read "
            "as a number. If it stands for no value, list it under `missing`.",
        )


def _warn_of_merged_codes(name: str, meanings: dict[Raw, Cell], report: Report) -> None:
    if len(meanings) > _MOST_CODES or QUANTITY.fullmatch(name):
        return
    texts = (cell for cell in meanings if isinstance(cell, str) and _DOTTED_CODE.fullmatch(cell))
    if pairs := [f"{text} and {text}0" for text in texts if f"{text}0" in meanings]:
        report.warn(
            "possible_codes",
            f"Column {quoted(name)} has both {listed(pairs, 3)}, which were read as one number. If they are "
            "codes, their groups are mixed up: put a letter before each code.",
        )
