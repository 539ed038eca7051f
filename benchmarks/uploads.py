"""Reading uploads: time against the bare csv module, and how time and memory grow with the rows.

Run `python benchmarks/uploads.py [MOST_ROWS]`. Times are CPU seconds, the best of alternating rounds.
"""

import csv
import io
import os
import random
import sys
import tracemalloc
from collections.abc import Callable
from functools import partial

import orjson
import xlsxwriter

from clupea.datasets.reading import ReadOptions, read_file

NAMES = ["year", "age", "length_cm", "weight_g", "sex", "site"]
ROUNDS = 3
Rows = list[list[int | float | str]]


def fish(count: int, digits: int) -> Rows:
    draw = random.Random(1)
    sizes = ((draw.randint(1990, 2024), draw.randint(0, 12), draw.uniform(8, 35)) for _ in range(count))
    return [
        [year, age, round(size, digits), round(size**3 / 150, digits), "FM"[age % 2], f"Łeba {year % 9}"]
        for year, age, size in sizes
    ]


def as_csv(rows: Rows) -> bytes:
    return "\r\n".join(",".join(map(str, row)) for row in [NAMES, *rows]).encode()


def as_polish_csv(rows: Rows) -> bytes:
    return as_csv(rows).decode().replace(",", ";").replace(".", ",").encode("cp1250")


def as_json(rows: Rows) -> bytes:
    return orjson.dumps([dict(zip(NAMES, row, strict=True)) for row in rows])


def as_workbook(rows: Rows) -> bytes:
    out = io.BytesIO()
    with xlsxwriter.Workbook(out, {"constant_memory": True}) as book:
        sheet = book.add_worksheet()
        for number, row in enumerate([NAMES, *rows]):
            sheet.write_row(number, 0, row)
    return out.getvalue()


def bare_csv(content: bytes) -> object:
    """The baseline only splits the same table: it parses no number and checks nothing."""
    return list(csv.reader(io.StringIO(content.decode(), newline="")))


def seconds(work: Callable[[], object]) -> float:
    """A workbook is unpacked in a child process, so children count."""
    before = sum(os.times()[:4])
    work()
    return sum(os.times()[:4]) - before


def peak_bytes(work: Callable[[], object]) -> int:
    tracemalloc.start()
    work()
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    return peak


def main(most: int) -> None:
    print(f"{'file':22}{'rows':>10}{'MB':>7}{'s':>7}{'x csv':>7}{'µs/row':>8}{'peak B/row':>12}")
    for name, write, digits, top in (
        ("CSV", as_csv, 1, most),
        ("CSV, distinct numbers", as_csv, 9, most),
        ("CSV, Polish", as_polish_csv, 1, most),
        ("JSON", as_json, 1, most),
        ("workbook", as_workbook, 1, most // 10),
    ):
        for count in (top // 4, top):
            rows = fish(count, digits)
            content = write(rows)
            ours, theirs = partial(read_file, content, ReadOptions()), partial(bare_csv, as_csv(rows))
            del rows
            rounds = [(seconds(ours), seconds(theirs)) for _ in range(ROUNDS)]
            own, base = (max(min(times), 0.01) for times in zip(*rounds, strict=True))
            print(
                f"{name:22}{count:10,}{len(content) / 1e6:7.1f}{own:7.2f}{own / base:7.1f}"
                f"{1e6 * own / count:8.1f}{peak_bytes(ours) / count:12.0f}",
                flush=True,
            )
    print("Peak memory is Python's heap: it leaves out the process that unpacks a workbook.")


if __name__ == "__main__":
    main(int(sys.argv[1]) if len(sys.argv) > 1 else 1_000_000)
