"""Workflows in the test's own process, and on a server."""

from pathlib import Path
from types import SimpleNamespace

from clupea.catalog.store import Catalog
from clupea.commands.in_process import LocalRuns
from clupea.commands.local_files import with_uploads
from clupea_models.core.documents import plain
from support.processes import ended


def run_workflow(workflow):
    """Each step's `summary`, `tables` of rows, codes of `warnings` and `answer`. All steps must succeed."""
    runs = LocalRuns(Catalog("clupea_models.catalog:CATALOG"))
    workflow_id = runs.run("workflow", with_uploads(plain(workflow), Path(), runs.datasets.upload))
    assert not (error := runs.fetch(workflow_id)["error"]), error
    steps = {}
    for row in runs.table(workflow_id, "steps"):
        run = runs.fetch(row["run"])
        steps[row["step"]] = SimpleNamespace(
            summary=run["summary"],
            tables={table["name"]: runs.table(row["run"], table["name"]) for table in run["tables"]},
            warnings=[warning["code"] for warning in run["warnings"]],
            answer=run["answer"],
        )
    return steps


def column(step, table, name, **where):
    return [row[name] for row in step.tables[table] if where.items() <= row.items()]


def pond(after=None, **scenario):
    """A step of the toy model, which starts with the survivors of the step `after`."""
    fish = {"fish": {"step": after, "summary": "survivors"}} if after else {}
    return {"model": "pond", "scenario": {"years": 1, "z": 0.5, **fish, **scenario}}


def ponds_in_a_row(count, **scenario):
    return {f"s{place}": pond(f"s{place - 1}" if place else None, **scenario) for place in range(count)}


class Workflows:
    """Workflows on a server."""

    def __init__(self, http):
        self.http = http

    def start(self, steps, **options):
        reply = self.http.post(
            "/v1/workflows", json={"steps": steps}, headers={"Prefer": "respond-async"}, **options
        )
        assert reply.status_code in (201, 202), reply.text
        return reply.json()

    def run(self, steps, **options):
        return ended(self.http, self.start(steps, **options))

    def rerun(self, run, steps=None):
        reply = self.http.post(f"/v1/runs/{run['id']}/reruns", json={"steps": steps} if steps else {})
        assert reply.status_code in (201, 202), reply.text
        return ended(self.http, reply.json())

    def table(self, run, name="steps"):
        return self.http.get(f"/v1/runs/{run['id']}/tables/{name}").raise_for_status().json()

    def column(self, run, name):
        return {row["step"]: row[name] for row in self.table(run)}

    def step(self, run, name):
        return self.http.get(f"/v1/runs/{self.column(run, 'run')[name]}").raise_for_status().json()
