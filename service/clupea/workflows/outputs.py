"""What a workflow shows: its steps, the diagram and, at its end, every step's summary."""

from collections.abc import Mapping
from dataclasses import replace
from typing import Any, cast

import orjson

from clupea.db.records import Record, as_json
from clupea.runs.storage_format import Ending, success
from clupea.runs.stored_tables import outputs_of
from clupea.workflows.chain import SKIPPED, Chain
from clupea_models.common.wording import counted, listed
from clupea_models.core.plot import Layer, Mark, Plot
from clupea_models.core.result import Answer, Outcome, Output, TableSpec, checked_result

STEP = Output("step", "", "The step's name.")
SUMMARY = [
    Output("steps", "1", "Steps in all."),
    Output("reused_steps", "1", "Steps whose earlier run served again, since their input had not changed."),
]
TABLES = [
    TableSpec(
        "steps",
        "The steps, each after those that it draws on.",
        [
            STEP,
            Output("run", "", "The id of its run; none if it has not started."),
            Output("status", "", "waiting, running, successful, failed, cancelled or skipped."),
            Output("reused", "", "Whether the run is that of the workflow that this one repeats."),
            Output("kind", "", "`single`, or a kind of study."),
            Output("model", "", "The model's id."),
            Output("answer", "", "Its result in words, or why it failed."),
            Output("warnings", "", "The codes of its warnings."),
        ],
    ),
    TableSpec("links", "Which step feeds which.", [Output("source", "", "The step that it draws on."), STEP]),
    TableSpec(
        "summaries",
        "The summary of each successful step.",
        [
            STEP,
            Output("name", "", "The name of the value."),
            Output("value", "", "The value, in the unit beside it."),
            Output("unit", "", "Its unit."),
        ],
    ),
]
# Marks that no model can use. exports/diagram.py draws them.
_CARDS = Layer(cast(Mark, "cards"), "steps", "step", "status")
_ARROWS = Layer(cast(Mark, "arrows"), "links", "source", "step")
DIAGRAM = Plot("chain", "The chain of steps", "", "", [_CARDS, _ARROWS])


def so_far(chain: Chain) -> Ending:
    """The tables and the diagram of a workflow that has no result."""
    return _ending(chain, Outcome({}, chain.columns()), None)


def conclusion(chain: Chain, successful: Mapping[str, Record]) -> Ending:
    """`successful` has the run of each step that succeeded."""
    tables = {**chain.columns(), "summaries": _summaries(successful)}
    if any(step.status != "successful" for step in chain.steps.values()):
        error = as_json({"code": "step_failed", "message": _why_failed(chain)})
        return replace(_ending(chain, Outcome({}, tables), None), status="failed", error=error)
    summary = {"steps": len(chain.steps), "reused_steps": sum(step.reused for step in chain.steps.values())}
    return _ending(
        chain, Outcome(summary, tables), Answer(_words(chain, summary["reused_steps"]), "chain", "steps")
    )


def _ending(chain: Chain, outcome: Outcome, answer: Answer | None) -> Ending:
    result = checked_result(
        outcome, SUMMARY if answer else [], TABLES, [DIAGRAM], (lambda _: answer) if answer else None
    )
    ending = replace(success(result), warnings=chain.new_warnings)
    return ending if answer else replace(ending, status="running", summary=None)


def _summaries(runs: Mapping[str, Record]) -> dict[str, list[Any]]:
    rows = [
        (step, output["name"], summary[output["name"]], output["unit"])
        for step, run in runs.items()
        for summary in [orjson.loads(run["summary"])]
        for output in outputs_of(run)["summary"]
    ]
    return {
        name: [row[place] for row in rows] for place, name in enumerate(("step", "name", "value", "unit"))
    }


def _words(chain: Chain, reused: int) -> str:
    words = f"{counted(len(chain.steps), 'step')} succeeded" + (
        f", {reused:,} of them reused." if reused else "."
    )
    sources = {source for step in chain.steps.values() for source in step.sources}
    last = [step.answer for name, step in chain.steps.items() if name not in sources]
    return f"{last[0]} {words}" if len(last) == 1 and last[0] else words


def _why_failed(chain: Chain) -> str:
    failed = [name for name, step in chain.steps.items() if step.status in ("failed", "cancelled")]
    first = chain.steps[failed[0]]
    what = f"failed: {first.answer}" if first.status == "failed" else "was cancelled."
    others = {
        "Also failed": failed[1:],
        "Skipped": [name for name, step in chain.steps.items() if step.status == SKIPPED],
    }
    rest = "".join(f" {title}: {listed(names)}." for title, names in others.items() if names)
    return f"Step `{failed[0]}` {what}{rest} A rerun with a patch reuses the steps that succeeded."
