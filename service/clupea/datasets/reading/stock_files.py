"""Which file of a zipped Lowestoft stock holds which quantity."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from pathlib import PurePosixPath

from clupea.datasets.reading.sheet import UnreadableFileError, quoted
from clupea_models.common.wording import listed


@dataclass(frozen=True)
class Quantity:
    """`codes` and `names` are those of custom. The whole catch comes before the landings alone."""

    column: str
    words: str
    codes: tuple[int, ...]
    names: tuple[str, ...]


# In the order of an index file.
QUANTITIES = (
    Quantity("reported_catch_t", "catch in tonnes", (24, 1), ("caton", "ca", "laton", "la")),
    Quantity("catch_thousands", "catch in numbers", (25, 2), ("canum", "cn", "lanum", "ln")),
    Quantity("catch_weight_kg", "weights in the catch", (26, 3), ("weca", "cw", "wela", "lw")),
    Quantity("stock_weight_kg", "weights in the stock", (4,), ("west", "sw")),
    Quantity("m", "natural mortality", (5,), ("natmor", "nm")),
    Quantity("maturity", "maturity", (6,), ("matprop", "mo")),
    Quantity("f_before_spawning", "share of F before spawning", (7,), ("fprop", "pf")),
    Quantity("m_before_spawning", "share of M before spawning", (8,), ("mprop", "pm")),
)
TONNES, NUMBERS, WEIGHTS = QUANTITIES[:3]
_BY_CODE = {code: quantity for quantity in QUANTITIES for code in quantity.codes}
_BY_NAME = {name: quantity for quantity in QUANTITIES for name in quantity.names}
_LANDINGS = {"laton", "la", "lanum", "ln", "wela", "lw"}
# Discards, the share landed, and the results of an assessment.
_OTHER_NAMES = {"diton", "di", "dinum", "dn", "wedi", "dw", "lf", "f", "n"}
_OTHER_CODES = {11, 12, 13, 21, 22, 23, 27, 28}
WHOLE_CATCH_CODES = {24, 25, 26}
_ADD_AN_INDEX = "Correct it or take it out, or add an index file that lists the files in their usual order."


def by_index(index: str, entries: Sequence[str], codes: Mapping[str, int]) -> dict[Quantity, str]:
    """`codes` has the quantity code of each table in the archive."""
    found = [None if set(entry) <= {"*"} else _listed_file(index, entry, codes) for entry in entries]
    chosen = {}
    for quantity, entry, name in zip(QUANTITIES, entries, found, strict=False):
        if name is None and entry.strip("*"):
            raise _doubt(f"{quoted(index)} lists {quoted(entry)}, but the archive has no such table.")
        if name is not None:
            # Some writers give every file the same code, and then it says nothing.
            is_telling = [codes[other] for other in found if other].count(codes[name]) == 1
            if _named(name) != quantity and is_telling and _BY_CODE.get(codes[name], quantity) != quantity:
                raise _doubt(
                    f"{quoted(index)} lists {quoted(name)} as the {quantity.words}, but its code "
                    f"{codes[name]} means the {_BY_CODE[codes[name]].words}. Correct the one or the other."
                )
            chosen[quantity] = name
    later = [name for name in found[len(QUANTITIES) :] if name and codes[name] in WHOLE_CATCH_CODES]
    return chosen | {_BY_CODE[codes[name]]: name for name in later}


def by_custom(codes: Mapping[str, int]) -> dict[Quantity, str]:
    candidates: dict[Quantity, list[str]] = {}
    for name, code in codes.items():
        coded, named = _BY_CODE.get(code), _named(name)
        if _ending(name) in _OTHER_NAMES or (code in _OTHER_CODES and named is None):
            continue
        quantity = coded or named
        if quantity is None or named not in (None, quantity) or code in _OTHER_CODES:
            means = f"its code {code} means {f'the {coded.words}' if coded else 'nothing that a stock needs'}"
            suggests = f", while its name suggests the {named.words}" if named else ""
            raise _doubt(f"It is not clear what {quoted(name)} holds: {means}{suggests}. {_ADD_AN_INDEX}")
        candidates.setdefault(quantity, []).append(name)
    return {quantity: _whole_catch(quantity, names, codes) for quantity, names in candidates.items()}


def _whole_catch(quantity: Quantity, names: list[str], codes: Mapping[str, int]) -> str:
    names = [name for name in names if codes[name] in WHOLE_CATCH_CODES] or names
    names = [name for name in names if _ending(name) not in _LANDINGS] or names
    if len(names) > 1:
        raise _doubt(f"Each of {listed(map(quoted, names))} may be the {quantity.words}. Keep one.")
    return names[0]


def _listed_file(index: str, entry: str, codes: Mapping[str, int]) -> str | None:
    """Windows ignores case, and an index may carry the folders of the computer that wrote it."""
    wanted = PurePosixPath(index).with_name(re.split(r"[/\\]", entry)[-1] or "*")
    return next((name for name in codes if name.casefold() == str(wanted).casefold()), None)


def _ending(name: str) -> str | None:
    """The customary name that ends a file's own, as cn ends hadivcn.dat. One letter must stand alone."""
    stem = PurePosixPath(name).stem.casefold()
    known = [
        each for each in (*_BY_NAME, *_OTHER_NAMES) if stem == each or (each[1:] and stem.endswith(each))
    ]
    return max(known, key=len, default=None)


def _named(name: str) -> Quantity | None:
    return _BY_NAME.get(_ending(name) or "")


def _doubt(message: str) -> UnreadableFileError:
    return UnreadableFileError("file", message)
