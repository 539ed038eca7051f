"""Reads JSON from a user, refusing what would be lost, misread or unstorable later."""

import json
import math
import re
from collections import Counter
from typing import Any

from clupea.errors import BadRequestError
from clupea_models.core.documents import Path
from clupea_models.core.errors import ScenarioError, dotted

MAX_DEPTH = 32
MAX_DIGITS = 400
# PostgreSQL cannot store NUL, and half a surrogate pair is not text.
_UNSTORABLE = re.compile("[\0\ud800-\udfff]")
_TOO_DEEP = f"The JSON is nested more than {MAX_DEPTH} levels deep."


def parse_json(text: bytes | str) -> Any:
    try:
        document = _DECODER.decode(text if isinstance(text, str) else text.decode("utf-8-sig"))
    except UnicodeDecodeError as error:
        raise BadRequestError(f"The body is not UTF-8: see byte {error.start}. Save it as UTF-8.") from None
    except json.JSONDecodeError as error:
        raise BadRequestError(
            f"This is not valid JSON: {error.msg.removesuffix(' at')} at line {error.lineno}, column "
            f"{error.colno}."
        ) from None
    except RecursionError:
        raise BadRequestError(_TOO_DEEP) from None
    _check(document, ())
    return document


def _object(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    fields = dict(pairs)
    if len(fields) < len(pairs):
        name = Counter(name for name, _ in pairs).most_common(1)[0][0]
        raise BadRequestError(f"The field {name[:80]!r} is given twice in one object. Keep one.")
    return fields


def _integer(digits: str) -> int | float:
    """Beyond 64 bits a whole number is read as R and JavaScript read it."""
    return int(digits) if len(digits) <= 18 else _number(digits)


def _number(digits: str) -> float:
    if len(digits) > MAX_DIGITS:
        raise BadRequestError(f"The number that starts {digits[:20]} has more than {MAX_DIGITS} digits.")
    return float(digits)


def _check(value: Any, path: Path) -> None:
    if isinstance(value, float):
        if not math.isfinite(value):
            raise ScenarioError.at(
                dotted(*path), "A number must be finite: not NaN, infinite or beyond 1e308."
            )
    elif isinstance(value, str):
        if _UNSTORABLE.search(value):
            raise ScenarioError.at(
                dotted(*path), "Text cannot hold a NUL character or half a surrogate pair."
            )
    elif isinstance(value, dict | list):
        if len(path) >= MAX_DEPTH:
            raise BadRequestError(_TOO_DEEP)
        for key, inner in value.items() if isinstance(value, dict) else enumerate(value):
            _check(key, path)
            _check(inner, (*path, key))


_DECODER = json.JSONDecoder(object_pairs_hook=_object, parse_int=_integer, parse_float=_number)
