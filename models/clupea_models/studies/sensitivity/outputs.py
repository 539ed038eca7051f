"""The tables, plots and answer of a sensitivity study, by either method."""

import math
from collections.abc import Mapping
from dataclasses import replace
from typing import Any

import numpy as np

from clupea_models.common.estimates import estimate_outputs
from clupea_models.core.plot import Layer, Plot
from clupea_models.core.result import Answer, Output
from clupea_models.core.scenario import Floats
from clupea_models.studies.shared.report import INPUT, OUTPUT, UNIT, Report, amount, label
from clupea_models.studies.shared.subject import shared_unit

_INDICES = {"first_order": "alone", "total": "with its interactions"}
SUMMARY_NAMES = ("members", "failed_members", "samples")
TABLE_NAMES = ("members", "indices", "ranking")


def add_effects(report: Report, values: Mapping[Output, Floats], step: float) -> None:
    """Each output has its base value, and then its value with each input down and up."""
    indices: list[list[Any]] = []
    ranking: list[list[Any]] = []
    variables, percent = report.subject.variables, f"{100 * step:g}%"
    for output, found in values.items():
        base, moved = float(found[0]), found[1:].reshape(-1, 2)
        effects = np.abs(moved - base).mean(axis=1)
        ranks, order = _ranks(effects), np.argsort(-effects, kind="stable")
        for variable, place, (down, up), effect in zip(
            variables, ranks, moved.tolist(), effects, strict=True
        ):
            elasticity = (up - down) / (base or math.nan) / (2 * step)
            indices.append(
                [output.name, variable.name, place, output.unit, base, down, up, effect, elasticity]
            )
        for index in order:
            for way, change in zip(("down", "up"), (moved[index] - base).tolist(), strict=True):
                about = [output.name, variables[index].name, ranks[index], f"{way} {percent}", output.unit]
                ranking.append([*about, change, change / (abs(base) or math.nan)])
        layer = Layer(
            "horizontal_bars", "ranking", "input_title", "change", "Input", "step", {"output": output.name}
        )
        title = f"{output.title}: change from {amount(base, output.unit)}"
        y_label = label(replace(output, title="Change"))
        plot = report.plot(Plot(output.name, title, "Input", y_label, [layer], zero_line=True))
        if report.answer is None and effects[order[0]] > 0:
            lower, higher = (amount(value, output.unit) for value in moved[order[0]])
            words = (
                f"{output.title} depends most on {variables[order[0]].title}. With that {percent} lower it "
                f"is {lower}, and with it {percent} higher {higher}, against {amount(base, output.unit)} as "
                "given."
            )
            report.answer = Answer(words, plot, "indices")
    report.answer = report.answer or Answer("No input was seen to move an output.", table="indices")
    unit = shared_unit(output.unit for output in values)
    rank = Output("rank", "1", "1 for the input with the largest effect on this output.")
    report.rows(
        "indices",
        "The effect of each input on each output.",
        [
            *(OUTPUT, INPUT, rank, UNIT),
            Output("base", unit, "The output in the scenario as given.", "As given"),
            Output(
                "decreased", unit, "The output with the input multiplied by 1 - step.", "With the input down"
            ),
            Output(
                "increased", unit, "The output with the input multiplied by 1 + step.", "With the input up"
            ),
            Output("effect", unit, "The mean size of the two changes from base."),
            Output("elasticity", "1", "The relative change in the output per relative change of input."),
        ],
        indices,
    )
    report.rows(
        "ranking",
        "Both changes of each output, with the strongest input first.",
        [
            *(OUTPUT, INPUT, rank),
            Output("step", "", "The move of the input."),
            UNIT,
            Output("change", "", "The output less its base value."),
            Output("relative_change", "1", "The change over the size of the base value."),
        ],
        ranking,
    )


def add_sobol_indices(report: Report, found: Mapping[Output, Floats]) -> None:
    """Each output has a row an input: the first-order and the total index, each with its limits."""
    indices: list[list[Any]] = []
    ranking: list[list[Any]] = []
    variables = report.subject.variables
    for output, table in found.items():
        about = [
            [output.name, each.name, rank] for each, rank in zip(variables, _ranks(table[:, 3]), strict=True)
        ]
        indices += [[*names, *row] for names, row in zip(about, table.tolist(), strict=True)]
        order = np.argsort(-table[:, 3], kind="stable")
        for index in order:
            ranking += [
                [*about[index], name, *part]
                for name, part in zip(_INDICES, table[index].reshape(2, 3).tolist(), strict=True)
            ]
        plot = report.plot(_sobol_plot(output))
        if report.answer is None and not np.isnan(table[order[0], 3]):
            alone, total = (f"{100 * share:.0f}%" for share in np.clip(table[order[0], [0, 3]], 0, 1))
            words = (
                f"{output.title} depends most on {variables[order[0]].title}, which accounts for {alone} of "
                f"its variance alone, and for {total} with its interactions."
            )
            report.answer = Answer(words, plot, "indices")
    report.answer = report.answer or Answer("No output has Sobol indices.", table="members")
    names = [OUTPUT, INPUT, Output("rank", "1", "1 for the input with the largest total index.")]
    shares = [
        column
        for name, meaning in _INDICES.items()
        for column in _with_limits(
            Output(name, "1", f"The share of the output's variance that is due to the input {meaning}.")
        )
    ]
    report.rows("indices", "The Sobol indices of each output.", [*names, *shares], indices)
    columns = [
        *names,
        Output("index", "", "first_order or total."),
        *_with_limits(Output("value", "1", "The index.")),
    ]
    report.rows("ranking", "Both indices of each output, with the strongest input first.", columns, ranking)


def _ranks(effects: Floats) -> list[int | None]:
    return [None if np.isnan(effect) else 1 + int((effects > effect).sum()) for effect in effects]


def _with_limits(index: Output) -> list[Output]:
    value, _, *limits = estimate_outputs(index.name, index.unit, index.description)
    return [value, *limits]


def _sobol_plot(output: Output) -> Plot:
    layers = [
        Layer(
            "horizontal_bars",
            "ranking",
            "input_title",
            "value",
            meaning.capitalize(),
            where={"output": output.name, "index": name},
            low="value_low",
            high="value_high",
        )
        for name, meaning in _INDICES.items()
    ]
    title = f"{output.title}: Sobol indices, with 95% intervals"
    return Plot(output.name, title, "Input", "Share of the variance", layers)
