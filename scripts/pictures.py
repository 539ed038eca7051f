"""Draws the manual's pictures from the examples. `benchmarks/baltic_hindcast.py` draws its own."""

import io
import json
from pathlib import Path

from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.text import Text
from PIL import Image

from clupea.catalog.store import Catalog
from clupea.commands.in_process import LocalRuns
from clupea.commands.local_files import with_uploads

DOCS = Path(__file__).resolve().parents[1] / "docs"
RUNS = LocalRuns(Catalog("clupea_models.catalog:CATALOG"))

# The diagram's boxes: a heading, the column and row, and what stands in it.
DATA = {
    "Sampled fish": (0, 0, "CSV, Excel, DATRAS,\ndata frames"),
    "Catches and surveys": (0, 1, "Lowestoft files,\nInterCatch, tables"),
    "Food and predators": (0, 2, "tables by year and age"),
}
MODELS = {
    "Biology": (1, 0, "age-length-key, maturity,\nlength-weight, growth-curve"),
    "Stock size and mortality": (1, 1, "vpa, cpue-assessment,\ncatch-curve"),
    "Why growth changes": (
        1,
        2,
        "food-growth-fit, predation-fit,\nfood-growth-projection,\ncohort, growth-attribution",
    ),
    "Yield": (2, 0, "yield-per-recruit"),
    "Reference points": (2, 1, "stock-recruitment,\nreference-points"),
    "The ecosystem": (2, 2, "multispecies, shelf-herring,\nguild-predation"),
    "Advice": (3, 1, "forecast:\ncatch options"),
}
ARROWS = (
    ("Sampled fish", "Biology"),
    ("Catches and surveys", "Stock size and mortality"),
    ("Food and predators", "Why growth changes"),
    ("Biology", "Stock size and mortality"),
    ("Biology", "Yield"),
    ("Stock size and mortality", "Yield"),
    ("Stock size and mortality", "Reference points"),
    ("Stock size and mortality", "Why growth changes"),
    ("Stock size and mortality", "The ecosystem"),
    ("The ecosystem", "Why growth changes"),
    ("Reference points", "Advice"),
)


def example(name: str, example_name: str, **patch: object) -> str:
    request = RUNS.from_example(name, example_name, patch)
    return RUNS.run(name, with_uploads(request, DOCS / "guides/files", RUNS.datasets.upload))


def files_of(year: int) -> dict[str, object]:
    return {"stock": {"dataset": f"stock-{year}.zip"}, "indices": {"dataset": f"fleets-{year}.dat"}}


def risk_at_the_optimum() -> str:
    best = RUNS.table(example("optimisation", "best-fishing-strategy"), "best_scenario")[0]["scenario"]
    spread = {"distribution": "lognormal", "mean": 1300, "sd": 390, "yearly": True}
    request = {
        "model": "multispecies",
        "scenario": json.loads(best),
        "inputs": [{"name": "recruits", "paths": ["species.cod.recruits_millions"], **spread}],
        "thresholds": [{"output": "cod_ssb_t", "below": 400_000}],
    }
    return RUNS.run("monte-carlo", {**request, "samples": 200, "seed": 1})


def step(workflow: str, name: str) -> str:
    return str(next(row["run"] for row in RUNS.table(workflow, "steps") if row["step"] == name))


def main_plot(run: str) -> Image.Image:
    name = RUNS.fetch(run)["plots"][0]["name"]
    return Image.open(io.BytesIO(RUNS.download(run, f"plots/{name}.png")))


def diagram() -> Image.Image:
    figure = Figure(figsize=(10.5, 3.6))
    axes = figure.add_axes((0, 0, 1, 1), xlim=(-0.4, 3.3), ylim=(2.55, -0.4))
    axes.set_axis_off()
    boxes = {heading: _box(axes, heading, *place) for heading, place in (DATA | MODELS).items()}
    for source, target in ARROWS:
        start, end = boxes[source], boxes[target]
        ends = {"patchA": start.get_bbox_patch(), "patchB": end.get_bbox_patch()}
        style = {"arrowstyle": "-|>", "color": "#555555", **ends}
        axes.annotate("", end.get_position(), start.get_position(), arrowprops=style)
    file = io.BytesIO()
    figure.savefig(file, format="png", dpi=120)
    return Image.open(file)


def _box(axes: Axes, heading: str, column: int, row: int, words: str) -> Text:
    edge, fill = ("#8a8a8a", "#f6f6f6") if heading in DATA else ("#0b5cad", "#eef5fc")
    bold = r"$\mathbf{" + heading.replace(" ", r"\ ") + "}$"
    box = {"boxstyle": "round,pad=0.5", "ec": edge, "fc": fill}
    return axes.text(column, row, f"{bold}\n{words}", ha="center", va="center", bbox=box)


def save(name: str, *parts: Image.Image) -> None:
    """Side by side, and with a palette, which makes the file a third of the size."""
    size = sum(part.width for part in parts), max(part.height for part in parts)
    picture, left = Image.new("RGB", size, "white"), 0
    for part in parts:
        picture.paste(part, (left, 0))
        left += part.width
    picture.quantize(method=Image.Quantize.MAXCOVERAGE).save(DOCS / f"pictures/{name}.png", optimize=True)


if __name__ == "__main__":
    advice = example("workflow", "catch-to-advice")
    growth = example("growth-curve", "two-sexes", size_unit="cm")
    save("growth-and-yield", main_plot(growth), main_plot(step(advice, "points")))
    save("samples-to-advice", diagram())
    of_2023 = example("workflow", "catch-to-advice", steps={"assessment": {"scenario": files_of(2023)}})
    save("stock-summary", main_plot(step(of_2023, "assessment")))
    save("catch-options", main_plot(step(of_2023, "advice")))
    save("cod-risk", main_plot(risk_at_the_optimum()))
    save("celtic-sea", main_plot(step(example("workflow", "catches-to-yield"), "yield")))
    save("food-or-predation", main_plot(step(example("workflow", "why-did-they-shrink"), "split")))
