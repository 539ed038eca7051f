"""Splitting plain text into cells."""

import csv
import re
from collections import Counter
from collections.abc import Iterator
from itertools import chain, islice

from clupea.datasets.reading.grid import Grid, gather
from clupea.datasets.reading.limits import MAX_CELLS, MAX_LINE_LENGTH, too_large
from clupea.datasets.reading.options import DELIMITERS, ReadOptions
from clupea.datasets.reading.sections import one_table
from clupea.datasets.reading.sheet import Report, UnreadableFileError, rows_named
from clupea.datasets.reading.words import kind

_SEP_LINE = re.compile(r'"?sep=([,;\t| ])"?[,;\t ]*(?=\n)', re.I)
_SAMPLE_LINES = 300


def split_cells(text: str, options: ReadOptions, report: Report) -> Grid:
    delimiter: str | None = options.delimiter
    if stated := _SEP_LINE.match(text):
        text = text[stated.end() :]
        delimiter = delimiter or next(name for name, mark in DELIMITERS.items() if mark == stated[1])
    sample = [line for line in islice(lines_of(text), 10 * _SAMPLE_LINES) if line.strip()][:_SAMPLE_LINES]
    delimiter = delimiter or _guess_delimiter(sample)
    report.reading["delimiter"] = delimiter
    mark = DELIMITERS[delimiter]
    if delimiter == "space":
        text = text.replace("\t", " ")
    elif text.count(mark) > MAX_CELLS:
        raise too_large(f"The table has more than the limit of {MAX_CELLS:,} cells")
    joined: list[int] = []
    try:
        grid = gather(one_table(_records(text, mark, joined, strict=True), options, report), delimiter)
    except csv.Error:
        joined.clear()
        grid = gather(one_table(_records(text, mark, joined, strict=False), options, report), delimiter)
    if joined:
        report.warn(
            "rows_joined",
            f"A quoted cell in {rows_named(joined)} runs over lines that look like rows of data. "
            "If they are, remove the quotation marks.",
        )
    grid.starts_quoted = 2 * sum(line.startswith('"') for line in sample) > len(sample) + 1
    return grid


def lines_of(text: str) -> Iterator[str]:
    """The lines, without their ends and without a copy of the whole text."""
    return chain.from_iterable(_blocks(text))


def _blocks(text: str) -> Iterator[list[str]]:
    start = 0
    while start < len(text):
        end = text.find("\n", start + 2**16)
        end = len(text) if end < 0 else end
        if end - start > MAX_LINE_LENGTH + 2**16:
            raise too_large(f"A line is longer than the limit of {MAX_LINE_LENGTH:,} characters")
        yield text[start:end].split("\n")
        start = end + 1


def _records(text: str, mark: str, joined: list[int], *, strict: bool) -> Iterator[tuple[int, list[str]]]:
    """Filled rows with their first line. Stray quotes pass when not `strict`, if they swallow no line."""
    lines = map(str.strip, lines_of(text)) if mark == " " else lines_of(text)
    if '"' in text:
        lines = (line + "\n" for line in lines)
    reader = csv.reader(lines, delimiter=mark, skipinitialspace=True, strict=strict)
    done = 0
    try:
        for row in reader:
            first, done = done + 1, reader.line_num
            if done > first:
                if not strict:
                    raise csv.Error
                if sum(cell.count(mark) for cell in row if "\n" in cell) >= max(len(row) - 1, 1):
                    joined.append(first)
            if row and (row[0].strip() or "".join(row).strip()):
                yield first, row
            first = done + 1
    except csv.Error:
        if strict:
            raise
        raise UnreadableFileError(
            "file",
            f"Row {first if done else 1} opens a quotation mark that is not properly closed, or has a cell "
            f"of more than {csv.field_size_limit():,} characters. Correct that row.",
        ) from None


def _guess_delimiter(sample: list[str]) -> str:
    sample = [line[:5000] for line in sample if not line.startswith("#")] or sample[:1]
    kinds = [kind(line) for line in sample]
    has_one_name = kinds[:1] == ["text"] and not re.search("[,; |\t]", sample[0].strip())
    if has_one_name and set(kinds[1:]) <= {"number", "missing"} and not any("\t" in line for line in sample):
        # One column of numbers, whose commas and spaces separate nothing.
        return "semicolon" if any("," in line for line in sample) else "comma"
    scores = {name: _score(sample, mark) for name, mark in DELIMITERS.items()}
    # Spaces also stand between words, so they must do clearly better.
    scores["space"] *= 0.8 if any(scores[name] for name in scores if name != "space") else 1
    best = max(scores, key=scores.__getitem__)
    return best if scores[best] else "comma"


def _score(sample: list[str], mark: str) -> float:
    """High where the mark gives rows of one width, whose cells are whole numbers and not pieces of them."""
    by_width: Counter[int] = Counter()
    headers = set()
    for line in sample:
        if mark not in line:
            continue
        line = line.replace("\t", " ").strip() if mark == " " else line
        cells = next(csv.reader([line[:5000]], delimiter=mark, skipinitialspace=True), [])
        kinds = [found for found in map(kind, cells[:30]) if found != "blank"]
        if len(cells) > 1 and kinds:
            by_width[len(cells)] += (0 if mark == " " else 30) + 100 * kinds.count("number") // len(kinds)
            if "number" not in kinds:
                headers.add(len(cells))
    best = max((score * (1.5 if width in headers else 1) for width, score in by_width.items()), default=0)
    return best + by_width.total()
