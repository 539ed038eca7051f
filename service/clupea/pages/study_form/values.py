"""Between the boxes and the request, where a box is not simply one of its fields."""

import re
from fractions import Fraction
from typing import Any

from clupea.errors import BadRequestError
from clupea.pages.display import exact
from clupea.pages.forms.numbers import read_number, read_numbers
from clupea.pages.study_form.base import Input
from clupea.pages.study_form.layout import BY_MEDIAN
from clupea_models.core.errors import ScenarioError

MAX_STEPS = 10_000
Item = dict[str, Any]


def input_item(boxes: Item, chosen: Input, *, is_swept: bool) -> Item:
    """An input of the request, less its name."""
    item = {**boxes, "paths": list(chosen.paths)}
    is_factor = item.get("acts_as") == "factor"
    if item.get("acts_as") == "value" and isinstance(chosen.value, list) and "number" not in chosen.types:
        raise ScenarioError.at("acts_as", "This input is a list. Choose factors, which keep its pattern.")
    if is_factor and not chosen.is_continuous:
        raise ScenarioError.at("acts_as", "This input takes no factor. Give its values.")
    if item.get("distribution") == BY_MEDIAN:
        item["distribution"] = "lognormal"
    if "yearly" in item:
        item["yearly"] = item["yearly"] == "yearly"
    if is_swept:
        spread: Item = {key: item.pop(key) for key in ("from", "to", "steps") if key in item}
        if spread and "values" in item:
            raise ScenarioError.at("values", "Give either a range or a list.")
        if chosen.words and "values" not in item:
            raise ScenarioError.at("values", f"List some of: {'; '.join(chosen.words)}.")
        item["values"] = _listed(item["values"], chosen) if "values" in item else _spread(spread, chosen)
    return item


def _listed(text: str, chosen: Input) -> Any:
    if chosen.words:
        words = re.findall(r"[^;,\s]+", text)
        if not set(words) <= set(chosen.words):
            raise ScenarioError.at("values", f"List some of: {'; '.join(chosen.words)}.")
        return [chosen.words[word] for word in words]
    try:
        return read_numbers(text, takes_one=False)
    except (ValueError, BadRequestError) as error:
        raise ScenarioError.at("values", str(error)) from None


def _spread(given: Item, chosen: Input) -> list[float]:
    for key in ("from", "to", "steps"):
        if key not in given:
            raise ScenarioError.at(key, "Give from, to and steps, or else a list.")
    # As decimals, so that the third of 0.1 to 0.5 is 0.3.
    first, last, steps = Fraction(str(given["from"])), Fraction(str(given["to"])), given["steps"]
    if not (isinstance(steps, int) and 2 <= steps <= MAX_STEPS):
        raise ScenarioError.at("steps", f"Give a whole number from 2 to {MAX_STEPS:,}.")
    if first == last:
        raise ScenarioError.at("to", "The range ends where it starts.")
    values = [first + (last - first) * step / (steps - 1) for step in range(steps)]
    if not chosen.is_whole:
        return list(map(float, values))
    if broken := next((each for each in values if each.denominator != 1), None):
        raise ScenarioError.at(
            "steps", f"This input takes whole numbers, and these steps give {float(broken):g}."
        )
    return list(map(int, values))


def target_item(boxes: Item) -> Item:
    if "by" not in boxes:
        return boxes
    table, _, column = boxes["output"].partition(".")
    lines = enumerate(boxes.get("observations", "").splitlines(), 1)
    rows = [_observation(number, line) for number, line in lines if line.strip()]
    rest = {key: value for key, value in boxes.items() if key != "output"}
    return rest | {"table": table, "column": column, "by": [boxes["by"]], "observations": rows}


def _observation(number: int, line: str) -> Item:
    # Only a tab or a semicolon can tell of an empty cell.
    cells = (
        re.split(r"[;\t]", line.rstrip()) if re.search(r"[;\t]", line) else re.split(r",? +", line.strip())
    )
    try:
        if len(cells) not in (2, 3):
            raise ValueError("Give the key, the value and perhaps a weight, as in 1983; 18.2")
        key = cells[0].strip()
        row = {"key_1": key if key[:1].isalpha() else read_number(key, takes_labels=True)}
        return row | dict(zip(("value", "weight"), map(read_number, cells[1:]), strict=False))
    except ValueError as error:
        raise ScenarioError.at("observations", f"Line {number}: {error}") from None


def texts_of(item: Item) -> dict[str, str]:
    """What the boxes show of a request or of an item in it, with defaults filled in."""
    shown = dict(item)
    if "paths" in item:
        shown["paths"] = Input(tuple(item["paths"]), "").key
        shown["yearly"] = "yearly" if item.get("yearly") else "once"
        shown["distribution"] = BY_MEDIAN if item.get("median") else item.get("distribution") or "uniform"
        shown["autocorrelation"] = item.get("autocorrelation") or None
    if item.get("observations"):
        shown["output"] = f"{item['table']}.{item['column']}"
        lines = (exact([row["key_1"], row["value"], row["weight"]]) for row in item["observations"])
        shown["observations"] = "\n".join(lines)
    for goal in ("maximise", "minimise"):
        if item.get(goal):
            shown |= {"goal": goal, "objective": item[goal]}
    return {key: exact(value) for key, value in shown.items()}
