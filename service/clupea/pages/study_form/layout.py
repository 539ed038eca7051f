"""The boxes of each kind of study. A box has the key of the request's field, where there is one."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Literal

from clupea.pages.study_form.base import Base, Input
from clupea_models.common.units import labelled
from clupea_models.core.titles import title_of


@dataclass(frozen=True)
class Option:
    value: str
    label: str
    group: str = ""
    # While it is chosen, the boxes that name this in `unless` are hidden (by study.css) and are not read.
    state: str = ""


@dataclass(frozen=True)
class Box:
    key: str
    label: str
    shape: Literal["number", "choice", "list", "lines"] = "number"
    options: Sequence[Option] = ()
    help: str = ""
    unless: tuple[str, ...] = ()
    is_wide: bool = False


@dataclass(frozen=True)
class Section:
    """A list in the request, with a row of boxes for each item. The first box says what a row is about."""

    key: str
    title: str
    noun: str
    help: str
    boxes: Sequence[Box]
    is_required: bool = False


@dataclass(frozen=True)
class Layout:
    # The boxes that stand before the sections, and after them.
    opening: Sequence[Box]
    sections: Sequence[Section]
    closing: Sequence[Box] = ()
    # A search reports its own answer, whatever is ticked.
    leads_with_outputs: bool = True


BY_MEDIAN = "by_median"


def _switch(key: str, label: str, words: dict[str, str], unless: tuple[str, ...] = ()) -> Box:
    options = [Option(value, text, state=value) for value, text in words.items()]
    return Box(key, label, "choice", options, unless=unless)


def _pick(key: str, label: str, options: Sequence[Option]) -> Box:
    return Box(key, label, "choice", [Option("", "Choose…"), *options], is_wide=True)


_ACTS_AS = _switch("acts_as", "The numbers are", {"value": "its values", "factor": "factors on it"})
_RANGE = [
    Box("from", "From"),
    Box("to", "To"),
    Box("steps", "Steps", help="Counting both ends."),
    Box("values", "Or a list", "list", help="Such as 0.5; 1; 1.5"),
]
_SHAPES = {
    "uniform": "uniform",
    "triangular": "triangular",
    "normal": "normal",
    "lognormal": "lognormal, by mean",
    BY_MEDIAN: "lognormal, by median",
}


def _only(*shapes: str) -> tuple[str, ...]:
    return tuple(shape for shape in _SHAPES if shape not in shapes)


_DISTRIBUTION = [
    _switch("distribution", "Distribution", _SHAPES),
    Box("mean", "Mean", unless=_only("normal", "lognormal")),
    Box("sd", "Standard deviation", unless=_only("normal", "lognormal")),
    Box("median", "Median", unless=_only(BY_MEDIAN)),
    Box("sd_log", "SD of the logarithm", unless=_only(BY_MEDIAN)),
    Box("low", "Low"),
    Box("mode", "Mode", unless=_only("triangular")),
    Box("high", "High"),
]
_YEARLY = [
    _switch("yearly", "Drawn", {"once": "once for all years", "yearly": "anew each year"}),
    Box("autocorrelation", "Autocorrelation", help="From year to year.", unless=("once",)),
]
_TAILS = "For a normal or lognormal, low and high are optional and cut off its tails."
_SEED = Box("seed", "Seed", help="If empty, one is drawn.")
_BOUNDS = [Box("low", "Low"), Box("high", "High"), Box("start", "First guess", help="Optional.")]
_STARTS = Box("starts", "Starting points", help="More, if there may be several peaks.")


def layout_of(kind: str, base: Base, inputs: Sequence[Input]) -> Layout:
    outputs = [Option(each.name, labelled(each.title, each.unit)) for each in base.outputs if each.unit]
    output = _pick("output", "Output", outputs)

    def varied(help: str, *boxes: Box) -> Section:
        pick = _pick("paths", "Input", [Option(each.key, each.label, each.part) for each in inputs])
        return Section("inputs", "What to vary", "input", help, [pick, *boxes], is_required=True)

    if kind == "sweep":
        return Layout([], [varied("Every combination of the inputs' values is run.", _ACTS_AS, *_RANGE)])
    if kind == "monte-carlo":
        help = "Optional: the chance that an output is below or above a value, or with both, between them."
        risks = Section(
            "thresholds", "Risks", "threshold", help, [output, Box("below", "Below"), Box("above", "Above")]
        )
        drawn = varied(f"Inputs are drawn independently. {_TAILS}", _ACTS_AS, *_DISTRIBUTION, *_YEARLY)
        return Layout([], [drawn, risks], [Box("samples", "Simulations"), _SEED])
    if kind == "sensitivity":
        return _sensitivity(varied("", _ACTS_AS, *_DISTRIBUTION))
    searched = varied("The search keeps between low and high.", _ACTS_AS, *_BOUNDS)
    if kind == "calibration":
        return Layout([], [searched, _targets(base, outputs)], [_STARTS], leads_with_outputs=False)
    goal = [
        _switch("goal", "Goal", {"maximise": "maximise", "minimise": "minimise"}),
        _pick("objective", "Objective", outputs),
    ]
    help = "Optional: what the best inputs must keep to."
    limits = Section(
        "constraints", "Limits", "limit", help, [output, Box("min", "At least"), Box("max", "At most")]
    )
    return Layout(goal, [searched, limits], [_STARTS], leads_with_outputs=False)


def _sensitivity(inputs: Section) -> Layout:
    methods = {"one_at_a_time": "Move each input alone", "sobol": "Share out the variance (Sobol)"}
    pick, *spread = inputs.boxes
    samples = Box("samples", "Samples", help="Each takes inputs + 2 runs.")

    def for_sobol(*boxes: Box) -> list[Box]:
        return [replace(box, unless=(*box.unless, "one_at_a_time")) for box in boxes]

    step = Box("step", "Step", help="0.1 moves each 10% down and up.", unless=("sobol",))
    return Layout(
        [replace(_switch("method", "Method", methods), is_wide=True)],
        [replace(inputs, boxes=[pick, *for_sobol(*spread)])],
        [step, *for_sobol(samples, _SEED)],
    )


def _targets(base: Base, outputs: Sequence[Option]) -> Section:
    columns = [
        Option(
            f"{table.name}.{each.name}",
            f"{title_of(table.name)}: {labelled(each.title, each.unit)}",
            "Columns of tables",
            "series",
        )
        for table in base.tables
        for each in table.columns
        if each.unit
    ]
    # The columns that tell a table's rows apart come first in it.
    keys = {each.name: each.title for table in base.tables for each in table.columns[:2]}
    values = [replace(each, group="Summary") for each in outputs]
    pick = _pick("output", "Observed quantity", [*values, *columns])
    pick = replace(pick, options=[replace(each, state=each.state or "single") for each in pick.options])
    boxes = [
        pick,
        Box("value", "Observed value", unless=("series",)),
        Box("by", "By", "choice", [Option(*each) for each in keys.items()], unless=("single",)),
        _switch("scale", "Scale", {"linear": "linear", "log": "logarithmic"}),
        Box("weight", "Weight", help="1 if empty."),
        Box(
            "observations",
            "Observations",
            "lines",
            help="A line each, as from a spreadsheet: the year or other key, the value, and any weight.",
            unless=("single",),
            is_wide=True,
        ),
    ]
    help = "Targets in different units need weights or the logarithmic scale."
    return Section("targets", "What was observed", "target", help, boxes, is_required=True)
