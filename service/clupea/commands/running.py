"""The commands of a biologist: list the models, and run one here or on a server."""

import json
import re
import sys
from argparse import Namespace
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import TYPE_CHECKING, Any

from tqdm import tqdm

from clupea.client import Client, RunFailedError
from clupea.errors import BadRequestError, ServiceError

if TYPE_CHECKING:
    from clupea.commands.in_process import LocalRuns

Json = dict[str, Any]
WORKFLOW = "workflow"
Report = Callable[[float | None], None]


def add_commands(commands: Any) -> None:
    url_help = "a server's address (its key goes in CLUPEA_KEY); without it, this process does the work"
    models = commands.add_parser("models", help="List the models and their examples.")
    models.add_argument("--url", help=url_help)
    models.set_defaults(action=_list_models)

    about = "Run a model, a study or a workflow, and print its summary and warnings as JSON."
    run = commands.add_parser("run", help=about, description=about)
    run.add_argument("model", help="a model's id, a kind of study, or workflow")
    run.add_argument(
        "scenario", nargs="?", help="a JSON file, or - for standard input; with --example, a patch"
    )
    run.add_argument("--example", metavar="NAME", help="start from this example")
    run.add_argument("--out", type=Path, metavar="DIR", help="write the run, tables, plots and workbook here")
    run.add_argument("--url", help=url_help)
    run.set_defaults(action=_run)


def _list_models(arguments: Namespace) -> None:
    if arguments.url:
        with Client(arguments.url) as client:
            models = [(each["id"], each["description"], each["examples"]) for each in client.models()]
    else:
        from clupea.catalog.store import Catalog

        offered = Catalog(arguments.catalog).models.values()
        models = [
            (each.id, each.description, [example.name for example in each.examples]) for each in offered
        ]
    for model_id, description, examples in models:
        print(f"{model_id}\n    {description}\n    Examples: {', '.join(examples)}")


def _run(arguments: Namespace) -> None:
    from clupea.catalog.store import Catalog
    from clupea.commands.in_process import LocalRuns
    from clupea.commands.local_files import with_uploads
    from clupea_models.core.errors import ScenarioError
    from clupea_models.studies.kinds import KINDS

    if not (arguments.scenario or arguments.example):
        raise BadRequestError("Give a scenario file, or --example NAME. `clupea models` lists the examples.")
    name, example, local = arguments.model, arguments.example, LocalRuns(Catalog(arguments.catalog))
    try:
        document = _read(arguments.scenario) if arguments.scenario else {}
        folder = Path(arguments.scenario or "").parent
        if example and (name in (*KINDS, WORKFLOW) or not arguments.url):
            document = local.from_example(name, example, document)
        if arguments.url:
            with Client(arguments.url) as client:
                document = with_uploads(document, folder, client.upload)
                if name == WORKFLOW:
                    started = client.workflow(document, wait=False)
                elif name in KINDS:
                    started = client.study(name, document, wait=False)
                else:
                    started = client.run(name, document, example=example, wait=False)
                _present(client, _follow(client, started)["id"], arguments.out)
        else:
            with _progress_bar(name) as report:
                run_id = local.run(name, with_uploads(document, folder, local.datasets.upload), report)
            _present(local, run_id, arguments.out)
    except ScenarioError as error:
        raise BadRequestError(str(error)) from None
    except OSError as error:
        if error.filename is None:
            raise
        raise ServiceError(f"{error.filename}: {error.strerror}.") from None


def _read(name: str) -> Any:
    from clupea.web.json_text import parse_json

    return parse_json(sys.stdin.buffer.read() if name == "-" else Path(name).read_bytes())


def _follow(client: Client, run: Json) -> Json:
    with _progress_bar(run["model"]) as report:
        while True:
            try:
                return client.wait(run, timeout=1)
            except RunFailedError as error:
                # What a workflow's other steps found is still of use.
                if run["kind"] != WORKFLOW or not error.run["error"]:
                    raise
                return error.run
            except TimeoutError:
                report(client.fetch(run)["progress"])
            except KeyboardInterrupt:
                print(f"\nRun {run['id']} goes on at the server.", file=sys.stderr)
                raise


@contextmanager
def _progress_bar(name: str) -> Iterator[Report]:
    """Shown on a terminal, once the work has taken a second. Without a known fraction it shows the time."""
    with tqdm(desc=name, total=1, delay=1, disable=None, leave=False, miniters=0) as bar:

        def report(fraction: float | None) -> None:
            known = "{desc} {percentage:3.0f}% |{bar}| {elapsed}<{remaining}"
            bar.bar_format = "{desc} {elapsed}" if fraction is None else known
            bar.update((fraction or 0) - bar.n)

        yield report


def _present(runs: "Client | LocalRuns", run_id: str, folder: Path | None) -> None:
    run = runs.fetch(run_id)
    if run["summary"] is not None or run["tables"]:
        _write(runs, run_id, run, folder)
        shown = {name: run[name] for name in ("id", "answer", "summary", "warnings")}
        for place, row in enumerate(runs.table(run_id, "steps") if run["kind"] == WORKFLOW else (), 1):
            step = runs.fetch(row["run"]) if row["status"] == "successful" else {"summary": None}
            shown.setdefault("steps", {})[row["step"]] = {
                **{name: row[name] for name in ("status", "answer")},
                "summary": step["summary"],
            }
            if folder and row["status"] == "successful":
                # Numbered, since two steps' names may make one name of a folder.
                _write(runs, row["run"], step, folder / re.sub(r"[^\w-]", "_", f"{place}-{row['step']}"))
        print(json.dumps(shown, indent=1))
    if run["error"]:
        raise ServiceError(run["error"]["message"])


def _write(runs: "Client | LocalRuns", run_id: str, run: Json, folder: Path | None) -> None:
    if folder:
        folder.mkdir(parents=True, exist_ok=True)
        (folder / "run.json").write_text(json.dumps(run, indent=1), encoding="utf-8")
        tables = [f"tables/{table['name']}.csv" for table in run["tables"]]
        plots = [f"plots/{plot['name']}.svg" for plot in run["plots"]]
        for path in ("result.xlsx", *tables, *plots):
            (folder / Path(path).name).write_bytes(runs.download(run_id, path))
