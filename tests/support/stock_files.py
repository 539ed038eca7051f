"""Writes the simulated stock of the examples, and the guide's Lowestoft files of it.

From `tests/`, run `python -m support.stock_files`.
"""

import json
from pathlib import Path
from zipfile import ZIP_DEFLATED, ZipFile, ZipInfo

from support.stocks import SURVEYS, simulate

ROOT = Path(__file__).resolve().parents[2]
GUIDE_FILES = ROOT / "docs/guides/files"
# Each file's name, its code in the format, and its column.
FILES = [
    ("canum", 2, "catch_thousands"),
    ("weca", 3, "catch_weight_kg"),
    ("west", 4, "stock_weight_kg"),
    ("natmor", 5, "m"),
    ("matprop", 6, "maturity"),
    ("fprop", 7, "f_before_spawning"),
    ("mprop", 8, "m_before_spawning"),
]


def as_json(values):
    """A row a year, or one row where all years are alike."""
    rows = [json.dumps([float(f"{value:.6g}") for value in row]) for row in values]
    return rows[0] if len(set(rows)) == 1 else "[\n      " + ",\n      ".join(rows) + "\n    ]"


def as_lines(values, start=""):
    return "".join(start + " ".join(f"{value:.6g}" for value in row) + "\n" for row in values)


def write_example(truth):
    parts = [
        f'  "{part}": {{\n'
        + ",\n".join(f'    "{name}": {as_json(values)}' for name, values in truth[part].items())
        + "\n  }"
        for part in ("stock", "indices")
    ]
    (ROOT / "models/clupea_models/assessment/data/simulated.json").write_text(
        "{\n" + ",\n".join(parts) + "\n}\n"
    )


def write_lowestoft(truth, last):
    stock = {name: values[: last - 1994] for name, values in truth["stock"].items()}
    tonnes = (stock["catch_thousands"] * stock["catch_weight_kg"]).sum(axis=1, keepdims=True).round()
    tables = [(name, code, 1, stock[column]) for name, code, column in FILES] + [("caton", 1, 5, tonnes)]
    with ZipFile(GUIDE_FILES / f"stock-{last}.zip", "w") as archive:
        for name, code, layout, values in tables:
            text = f"Simulated stock: {name}\n1 {code}\n1995 {last}\n1 8\n{layout}\n{as_lines(values)}"
            archive.writestr(ZipInfo(f"{name}.dat"), text, ZIP_DEFLATED)
    text = "Simulated stock: surveys\n102\n"
    for name, index in truth["indices"].items():
        first, (start, end, _) = 2025 - len(index), SURVEYS[name]
        text += f"{name}\n{first} {last}\n1 1 {start} {end}\n1 {index.shape[1]}\n"
        text += as_lines(index[: last - first + 1], "1 ")
    (GUIDE_FILES / f"fleets-{last}.dat").write_text(text)


if __name__ == "__main__":
    truth = simulate()
    truth["indices"] = {
        "spring": truth["indices"]["spring"][5:, :5],
        "autumn": truth["indices"]["autumn"][12:],
    }
    write_example(truth)
    for last in (2023, 2024):
        write_lowestoft(truth, last)
