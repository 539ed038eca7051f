"""The one list of units. Every input and output names its unit by a key of `UNITS`."""

from dataclasses import dataclass

DAYS_A_YEAR = 365


@dataclass(frozen=True)
class Unit:
    """Units of one `kind` convert by their `size`. One of no kind is whatever the user's data are in."""

    kind: str | None
    size: float


_SIZES: dict[str, dict[str, float]] = {
    "text": {"": 1},
    "pure number": {"1": 1, "%": 0.01},
    "length": {"mm": 0.1, "cm": 1, "m": 100},
    "weight": {"g": 1, "kg": 1e3, "t": 1e6, "kt": 1e9},
    "number of fish": {"fish": 1, "thousand": 1e3, "million": 1e6, "million fish": 1e6},
    "time": {"day": 1 / DAYS_A_YEAR, "month": 1 / 12, "year": 1},
    "rate": {"1/day": DAYS_A_YEAR, "1/month": 12, "1/year": 1},
    "quarter of the year": {"quarter": 1},
    "temperature": {"°C": 1},
    "fishing time": {"h": 1},
    "catch rate": {"kg/h": 1},
    "slope by length": {"1/cm": 1},
    "number by weight": {"1/kg": 1e3, "1/t": 1, "thousand/t": 1e3},
    "condition factor": {"g/cm^3": 1},
    "coefficient of weight on length": {"g/cm^b": 1},
    "squared weight": {"g^2": 1},
    "cube root of weight": {"g^(1/3)": 1},
    "inverse cube root of weight": {"g^(-1/3)": 1},
    "rate of anabolism": {"g^(1/3)/year": 1},
    "volume": {"m3": 1},
    "volume searched": {"m3/day": 1},
    "weight by area": {"g/m2": 1},
    "weight of carbon": {"mg C": 1, "t C": 1e9},
    "carbon by weight": {"mg C/g": 1},
    "carbon by area": {"mg C/m2": 1},
    "carbon by volume": {"mg C/m3": 1},
    "flux of carbon": {"mg C/day": 1},
    "flux of carbon by area": {"mg C/m2/day": 1},
    "flux of carbon by volume": {"mg C/m3/day": 1},
    "handling time": {"day/mg C": 1},
}
_UNSTATED = (
    "unit of the data",
    "units of the data",
    "(unit of the data)^2",
    "length, or cube root of weight",
    "1/cm or 1/year",
    "any count unit",
    "any food unit",
    "as the input",
    "as the output",
    "as the column",
    "index unit",
    "effort unit",
    "1/year per effort unit",
    "numbers x g^(2/3)",
    "food/demand",
    "g^(-1/3) food/demand",
)
_PRINTED_WHOLE = {"1": "", "thousand": "thousands", "million": "millions", "million fish": "millions"}
_PRINTED_PARTS = {
    "^(1/3)": "¹ᐟ³",
    "^(-1/3)": "⁻¹ᐟ³",
    "^(2/3)": "²ᐟ³",
    "^2": "²",
    "^3": "³",
    "^b": "ᵇ",
    "m2": "m²",
    "m3": "m³",
    " x ": " × ",
    "1/": "per ",
}


def printed(unit: str) -> str:
    """A unit as people write it; nothing for a pure number."""
    if unit in _PRINTED_WHOLE:
        return _PRINTED_WHOLE[unit]
    for written, shown in _PRINTED_PARTS.items():
        unit = unit.replace(written, shown)
    return unit


UNITS = {
    **{name: Unit(kind, size) for kind, sizes in _SIZES.items() for name, size in sizes.items()},
    **{name: Unit(None, 1) for name in _UNSTATED},
}


def kind_of(unit: str | None) -> str | None:
    """None where the unit is unstated."""
    return UNITS[unit].kind if unit and unit in UNITS else None


def labelled(title: str, unit: str) -> str:
    """A heading with its unit, unless that is unstated or the title says it already."""
    shown = printed(unit) if kind_of(unit) or unit not in UNITS else ""
    return f"{title} ({shown})" if shown and shown.casefold() != title.casefold() else title


def conversion(given: str | None, wanted: str | None) -> float | None:
    """The factor from one unit to another: 1 if either is unstated, and None if they differ in kind."""
    if not (given and wanted and kind_of(given) and kind_of(wanted)):
        return 1.0
    return UNITS[given].size / UNITS[wanted].size if kind_of(given) == kind_of(wanted) else None
