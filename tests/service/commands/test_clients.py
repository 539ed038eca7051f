"""clupea.Client and the command line."""

import json
import math
import pickle
import secrets
import sys
import time
from types import SimpleNamespace

import httpx
import numpy as np
import pandas as pd
import pytest

from clupea import Client, ClupeaError, RunFailedError
from clupea.cli import main
from support.workflows import pond

SWEEP = {"model": "pond", "example": "small", "inputs": [{"name": "n", "paths": ["fish"], "values": [1, 2]}]}


@pytest.fixture
def client(server):
    with Client(server.url) as client:
        yield client


def test_from_a_data_frame_to_a_data_frame(client):
    frame = pd.DataFrame({"age": [1, 2], "fish": [10.0, np.nan]})
    dataset = client.upload(frame)
    run = client.run(
        "pond", {"stockings": {"dataset": dataset["id"]}, "z": np.ones(2)}, example="small", tags="a"
    )
    assert pd.DataFrame(client.table(run, "years")).fish.tolist() == pytest.approx(
        [110 / math.e, 110 / math.e**2]
    )
    assert (run["tags"], client.fetch(run["id"])) == (["a"], run)
    assert client.rerun(run, {"stockings": frame[:1], "fish": 5})["summary"]["start"] == 15
    assert client.download(run, "tables/years.csv").startswith(b"year,fish")
    assert client.study("sweep", SWEEP)["summary"]["members"] == 2


def test_errors_name_the_field_or_carry_the_run(client):
    with pytest.raises(ClupeaError, match="fish: Input should be greater than 0") as refused:
        client.run("pond", {"fish": -1})
    assert (refused.value.status, refused.value.errors[0]["field"]) == (422, "fish")
    with pytest.raises(RunFailedError, match="Add water") as failed:
        client.run("pond", {"fault": "unsolvable"})
    assert failed.value.run["status"] == "failed"
    run = client.run("pond", {"sleep_seconds": 100}, wait=False)
    with pytest.raises(TimeoutError):
        client.wait(run, timeout=0)
    client.cancel(run)
    with pytest.raises(RunFailedError, match="cancelled"):
        client.wait(run)


def test_a_lost_answer_is_asked_for_again_and_starts_nothing_twice(client, monkeypatch):
    send, mishaps = httpx.HTTPTransport.handle_request, ["lost", "busy"]

    def unreliable(transport, request):
        reply = send(transport, request)
        if not mishaps:
            return reply
        reply.close()
        if mishaps.pop() == "lost":
            raise httpx.ReadError("reset")
        return httpx.Response(503, headers={"Retry-After": "0"})

    monkeypatch.setattr(httpx.HTTPTransport, "handle_request", unreliable)
    tag = secrets.token_hex()
    run = client.run("pond", tags=[tag])
    assert not mishaps
    assert [each["id"] for each in client.runs(tag=tag)] == [run["id"]]


@pytest.fixture(params=["in process", "on a server"])
def command(request, server, capsys, tmp_path):
    def run(*arguments, given=None):
        if given is not None:
            (tmp_path / "given.json").write_text(json.dumps(given))
            arguments = (*arguments[:2], tmp_path / "given.json", *arguments[2:])
        url = ["--url", server.url] if request.param == "on a server" else []
        code = main([*map(str, arguments), *url], catalog="support.toy:CATALOG")
        return code, *capsys.readouterr()

    return run


def test_the_command_line_lists_and_runs(command, tmp_path):
    assert "pond\n    Fish die at a steady rate.\n    Examples: small" in command("models")[1]
    out = tmp_path / "out"
    code, printed, _ = command(
        "run", "pond", "--example", "small", "--out", out, given={"z": 1, "sleep_seconds": 0.01}
    )
    assert (code, json.loads(printed)["summary"]["survivors"]) == (0, pytest.approx(100 / math.e**2))
    assert {path.name for path in out.iterdir()} == {"run.json", "years.csv", "decline.svg", "result.xlsx"}
    assert json.loads((out / "run.json").read_text())["scenario"]["years"] == 2
    assert json.loads(command("run", "sweep", given=SWEEP)[1])["summary"]["members"] == 2


def test_the_command_line_explains_and_fails(command):
    for arguments, given, hint in [
        (["pond"], {"fish": -1}, "fish: Input should be greater than 0"),
        (["pond"], {"fault": "unsolvable"}, "Add water"),
        (["pund"], {}, "pond"),
        (["pond"], None, "--example"),
        (["pond", "absent.json"], None, "absent.json"),
    ]:
        code, printed, said = command("run", *arguments, given=given)
        assert (code, printed) == (1, "")
        assert hint in said


@pytest.fixture
def mishaps(monkeypatch):
    """Errors that the next requests of each method meet. Pauses take no time, but move the clock."""
    send, waiting, slept = httpx.HTTPTransport.handle_request, {"GET": [], "POST": []}, []

    def unreliable(transport, request):
        if waiting[request.method]:
            raise waiting[request.method].pop(0)
        return send(transport, request)

    monkeypatch.setattr(httpx.HTTPTransport, "handle_request", unreliable)
    clock = SimpleNamespace(sleep=slept.append, monotonic=lambda: time.monotonic() + sum(slept))
    monkeypatch.setattr(sys.modules[Client.__module__], "time", clock)
    return waiting


REFUSED = httpx.ConnectError("Connection refused")


def test_a_run_is_awaited_through_a_restart_of_minutes(client, mishaps):
    mishaps["POST"] += [httpx.ReadError("reset"), *[REFUSED] * 40]
    mishaps["GET"] += [REFUSED] * 40
    assert client.run("pond", {"sleep_seconds": 0.01})["status"] == "successful"
    assert mishaps == {"GET": [], "POST": []}


def test_an_error_while_waiting_carries_the_stored_run(client, mishaps):
    mishaps["GET"] += [REFUSED] * 1000
    with pytest.raises(ClupeaError, match="To go on waiting") as lost:
        client.run("pond", {"sleep_seconds": 0.01})
    run = pickle.loads(pickle.dumps(lost.value)).run
    with pytest.raises(TimeoutError) as late:
        client.wait(run, timeout=20)
    assert late.value.run == run
    mishaps["GET"].clear()
    assert client.wait(run)["status"] == "successful"


@pytest.mark.parametrize(("retries", "reached", "tries"), [(None, False, 6), (0, True, 1), (2, True, 3)])
def test_a_wrong_address_or_a_given_number_of_retries_ends_soon(server, mishaps, retries, reached, tries):
    with Client(server.url, retries=retries) as client:
        if reached:
            client.models()
        mishaps["GET"] += [REFUSED] * 100
        with pytest.raises(ClupeaError, match="No answer"):
            client.models()
    assert len(mishaps["GET"]) == 100 - tries


def test_the_client_runs_a_workflow_and_finds_its_steps(client):
    run = client.workflow({"steps": {"a": pond(), "b": pond("a", sleep_seconds=0.01)}})
    assert client.step(run, "b")["summary"]["survivors"] == pytest.approx(1000 / math.e)
    with pytest.raises(ClupeaError, match="These have: a, b"):
        client.step(run, "c")


def test_the_command_line_runs_a_workflow_on_local_files(command, tmp_path):
    (tmp_path / "released.csv").write_text("age;fish\n1;1,500\n2;2,500\n")
    first = pond(stockings={"dataset": "released.csv?decimal=,"}, z=0, sleep_seconds=0.01)
    steps = {"first/year": first, "next": pond("first/year"), "dry": pond(fault="unsolvable")}
    code, printed, said = command("run", "workflow", "--out", tmp_path / "out", given={"steps": steps})
    assert (code, json.loads(printed)["steps"]["next"]["summary"]["start"]) == (1, 1004)
    assert "`dry` failed" in said
    assert (tmp_path / "out/chain.svg").exists()
    stored = json.loads((tmp_path / "out/1-first_year/run.json").read_text())
    assert stored["provenance"]["datasets"][0]["name"] == "released.csv"
    for dataset, hint in [("absent.csv", "absent.csv"), ("released.csv?sheeet=1", "sheeet")]:
        code, printed, said = command("run", "pond", given={"stockings": {"dataset": dataset}})
        assert (code, printed) == (1, "") and hint in said
