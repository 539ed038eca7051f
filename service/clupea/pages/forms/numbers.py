"""Numbers as people type them. What could mean two things is refused, with both readings."""

import math
import re
from typing import Any

from clupea.web.json_text import MAX_DIGITS, parse_json

_NUMBER = re.compile(r"[+-]?(?:[0-9]+(?:[.,][0-9]*)?|[.,][0-9]+)(?:[eE][+-]?[0-9]+)?")
_SPACED_THOUSANDS = re.compile(r"[+-]?[1-9][0-9]{0,2}(?: [0-9]{3})+(?:[.,][0-9]+)?")
_COMMA_OR_THOUSANDS = re.compile(r"[+-]?[1-9][0-9]{0,2},[0-9]{3}")
_SPACE_OR_THOUSANDS = re.compile(r"(?<![0-9.,])[0-9]{1,3} [0-9]{3}(?![0-9])")
_LABEL = re.compile(r"[0-9]+ ?\+|[0-9]{4} ?[/-] ?[0-9]+")
_PLAIN = str.maketrans({"\u2212": "-", "\u2013": "-", "\u00a0": " ", "\u202f": " ", "\u2009": " "})


def read_number(typed: str, *, takes_labels: bool = False) -> int | float | str:
    """A number, or where the field takes them a label such as 10+ or 1958/59. Raises ValueError."""
    text = typed.translate(_PLAIN).strip()
    if len(text) > MAX_DIGITS:
        raise ValueError(f"A number has at most {MAX_DIGITS} digits.")
    if takes_labels and _LABEL.fullmatch(text):
        return text
    if _COMMA_OR_THOUSANDS.fullmatch(text):
        raise ValueError(
            f"{text} may be {text.replace(',', '.')} or {text.replace(',', '')}. Write the one that you mean."
        )
    if _SPACED_THOUSANDS.fullmatch(text):
        text = text.replace(" ", "")
    if not _NUMBER.fullmatch(text):
        raise ValueError(f"{text[:40]!r} is not a number. Write one such as 0.25, 0,25 or 2.5e6.")
    if re.fullmatch(r"[+-]?[0-9]{1,18}", text):
        return int(text)
    number = float(text.replace(",", "."))
    if not math.isfinite(number):
        raise ValueError("A number must be below 1e308.")
    return number


def read_numbers(typed: str, *, takes_one: bool, takes_labels: bool = False) -> Any:
    """A list of numbers or, where the field `takes_one` and only one is typed, that number."""
    text = typed.translate(_PLAIN).strip()
    if text.startswith("["):
        return parse_json(text)
    if ";" in text or "\t" in text:
        pieces = re.split(r";\t?|\t", text.removesuffix(";"))
        if not all(piece.strip() for piece in pieces):
            raise ValueError("The list has a gap. Write one number between each two semicolons.")
        return [read_number(piece, takes_labels=takes_labels) for piece in pieces]
    pieces = re.split(r",? +", text)
    if spaced := _SPACE_OR_THOUSANDS.search(text):
        raise ValueError(_one_or_two(spaced[0], " ", ""))
    numbers = [read_number(piece, takes_labels=takes_labels) for piece in pieces]
    # Spaces alone between the numbers show that a comma is a decimal mark, as does a lone 0,5.
    is_decimal = ", " not in text if len(pieces) > 1 else takes_one and text.lstrip("+-").startswith("0,")
    if not is_decimal and (unclear := next((piece for piece in pieces if "," in piece), None)):
        raise ValueError(_one_or_two(unclear, ",", "."))
    return numbers[0] if takes_one and len(numbers) == 1 else numbers


def _one_or_two(text: str, mark: str, joint: str) -> str:
    return (
        f"{text} may be one number or two. Write {text.replace(mark, joint)} for one, or "
        f"{text.replace(mark, '; ')} for two."
    )
