"""Draws a workflow: a card a step, each below those that feed it, with the arrows in lanes beside them."""

import textwrap
from collections.abc import Mapping
from typing import Any

from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.patches import FancyArrowPatch, FancyBboxPatch
from matplotlib.path import Path

from clupea.exports.charts import Columns
from clupea_models.common.wording import counted

MOST_CARDS = 30
# In inches.
CARD_WIDTH, LINE, PADDING, GAP, LANE, MARGIN = 7.2, 0.19, 0.1, 0.24, 0.2, 0.15
LETTERS_IN_A_LINE, MOST_LINES = 100, 4
_EDGE_AND_FILL = {
    "successful": ("#2e7d4f", "#f0f8f3"),
    "failed": ("#b3261e", "#fdf1f0"),
    "running": ("#0b5cad", "#eef5fc"),
}
_INACTIVE, _INK, _QUIET, _CAUTION = ("#8a8a8a", "#f6f6f6"), "#1c1c1c", "#555555", "#8a5300"
_LANE_COLOURS = ("#aa4499", _QUIET, "#0072b2", "#d55e00", "#009e73")
Line = tuple[str, str]


def diagram(tables: Mapping[str, Columns]) -> Figure:
    every = [
        dict(zip(tables["steps"], row, strict=True)) for row in zip(*tables["steps"].values(), strict=True)
    ]
    # Of too many, those that went wrong are shown first.
    chosen = sorted(range(len(every)), key=lambda place: every[place]["status"] != "failed")[:MOST_CARDS]
    steps = [every[place] for place in sorted(chosen)]
    tops, bottoms, depth = {}, {}, 0.0
    for step in steps:
        tops[step["step"]] = depth
        bottoms[step["step"]] = depth + 2 * PADDING + LINE * (1 + len(_lines(step)))
        depth = bottoms[step["step"]] + GAP
    pairs = zip(tables["links"]["source"], tables["links"]["step"], strict=True) if "links" in tables else ()
    links = [(source, step) for source, step in pairs if source in tops and step in tops]
    far = [(source, step) for source, step in links if tops[step] > bottoms[source] + 2 * GAP]
    lanes = _lanes(far, tops)
    left = MARGIN + LANE * (max(lanes.values(), default=-1) + 1)
    depth += LINE if len(every) > len(steps) else -GAP
    figure = Figure(figsize=(left + CARD_WIDTH + MARGIN, depth + 2 * MARGIN))
    axes = figure.add_axes((0, 0, 1, 1), xlim=(-left, CARD_WIDTH + MARGIN), ylim=(depth + MARGIN, -MARGIN))
    axes.set_axis_off()
    for step in steps:
        _card(axes, step, tops[step["step"]], bottoms[step["step"]])
    for source, name in links:
        if (source, name) in far:
            x, start, end = -LANE * lanes[source], bottoms[source] - PADDING, tops[name] + 1.5 * PADDING
            colour = _LANE_COLOURS[lanes[source] % len(_LANE_COLOURS)]
            _arrow(axes, [(0, start), (x, start), (x, end), (0, end)], colour)
            axes.plot(x, end, "o", color=colour, markersize=4, zorder=3)
        else:
            _arrow(axes, [(0.5, bottoms[source]), (0.5, tops[name])], _QUIET)
    if rest := len(every) - len(steps):
        axes.text(0, depth, f"The table of steps has {counted(rest, 'more step')}.", color=_QUIET, size=9)
    return figure


def _lines(step: dict[str, Any]) -> list[Line]:
    texts = ((step["answer"], _INK), (step["warnings"] and f"Warnings: {step['warnings']}", _CAUTION))
    return [
        (line, colour)
        for text, colour in texts
        for line in textwrap.wrap(
            (text or "").replace("`", ""), LETTERS_IN_A_LINE, max_lines=MOST_LINES, placeholder=" …"
        )
    ]


def _lanes(links: list[tuple[str, str]], tops: dict[str, float]) -> dict[str, int]:
    """A lane for each source, from 1 outwards. One whose arrows have all arrived is used again."""
    lanes: dict[str, int] = {}
    busy_to: dict[int, float] = {}
    for source in sorted({source for source, _ in links}, key=tops.__getitem__):
        lanes[source] = next(
            lane for lane in range(1, len(tops) + 1) if busy_to.get(lane, -1) <= tops[source]
        )
        busy_to[lanes[source]] = max(tops[step] for each, step in links if each == source)
    return lanes


def _card(axes: Axes, step: dict[str, Any], top: float, bottom: float) -> None:
    edge, fill = _EDGE_AND_FILL.get(step["status"], _INACTIVE)
    axes.add_patch(
        FancyBboxPatch((0, top), CARD_WIDTH, bottom - top, "round,pad=0,rounding_size=0.06", ec=edge, fc=fill)
    )
    first = top + PADDING + 0.75 * LINE
    name = axes.text(PADDING, first, step["step"][:36], weight="bold", color=_INK)
    subject = step["model"] if step["kind"] == "single" else f"{step['kind']} of {step['model']}"
    axes.annotate(
        subject, (1, first), (8, 0), xycoords=(name, "data"), textcoords="offset points", color=_QUIET, size=9
    )
    axes.text(
        CARD_WIDTH - PADDING,
        first,
        "reused" if step["reused"] else step["status"],
        color=edge,
        ha="right",
        size=9,
    )
    for place, (line, colour) in enumerate(_lines(step), 1):
        axes.text(PADDING, first + place * LINE, line, color=colour, size=9)


def _arrow(axes: Axes, corners: list[tuple[float, float]], colour: str) -> None:
    axes.add_patch(
        FancyArrowPatch(path=Path(corners), arrowstyle="-|>", mutation_scale=11, color=colour, lw=1)
    )
