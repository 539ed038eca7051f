import json
import re
import shlex
import shutil
import subprocess

import pytest

from support.processes import post

MARKUP = "<iframe src=x>'\"{{7*7}}"


def test_home_runs_an_example_and_filters_runs(http, visit):
    assert "/models/pond/examples/small" in visit("/").addresses
    run = visit("/models/pond/examples/small", method="POST").stored
    assert run["summary"]["start"] == 100
    tagged = [post(http, {}, params={"tag": "paged ż"})["id"] for _ in range(16)]
    first = visit("/?tag=paged ż&model=pond&status=")
    second = visit(next(address for address in first.addresses if "cursor=" in address))
    listed = [
        each[6:] for page in (first, second) for each in page.addresses if re.fullmatch(r"/runs/\w+", each)
    ]
    assert listed == tagged[::-1]


def test_a_run_page_has_its_parts_in_order_and_its_links_work(http, visit):
    run = post(http, {"years": 40})
    page = visit(f"/runs/{run['id']}")
    parts = ["UTC", "Less than one fish", "Summary Result", "2.06e−06", "The first 10 of 40 rows", "Software"]
    places = [page.text.index(part) for part in parts]
    assert places == sorted(places)
    for address in {
        each
        for each in page.addresses
        if each[0] == "/" and not each.endswith(("comparison", "name", "delete"))
    }:
        assert http.get(address).status_code == 200, address
    policy = page.reply.headers["Content-Security-Policy"]
    assert "frame-ancestors 'none'" in policy
    assert "unsafe" not in policy


def test_users_text_stays_text(http, visit):
    content = f"age\tfish\t{MARKUP[:14]}\n1\t2\t{MARKUP[:14]}\n".encode()
    dataset = http.post("/v1/datasets", content=content, params={"name": MARKUP}).json()["id"]
    table = {"dataset": dataset, "columns": {"origin": MARKUP[:14]}}
    run = post(http, {"stockings": table}, params={"label": MARKUP, "tag": MARKUP})["id"]
    for path in (
        "/",
        "/runs",
        "/datasets",
        f"/runs/{run}",
        f"/models/pond?run={run}",
        f"/runs/{run}/comparison?other={run}",
    ):
        page = visit(path)
        assert MARKUP in page.text
        assert "iframe" not in page.tags
    assert "iframe" not in visit(f"/runs/{MARKUP}").tags


@pytest.mark.skipif(not shutil.which("curl"), reason="needs curl")
def test_the_curl_line_repeats_the_run(http, visit):
    dataset = http.post("/v1/datasets", content=b"age,fish\n1,5\n").json()["id"]
    run = post(http, {"stockings": {"dataset": dataset}})
    http.delete(f"/v1/datasets/{dataset}")
    line = visit(f"/runs/{run['id']}").curl
    again = json.loads(subprocess.run(f"{line} --noproxy '*'", shell=True, capture_output=True).stdout)
    assert again["id"] != run["id"]
    assert (again["scenario"], again["summary"]) == (run["scenario"], run["summary"])


def test_the_curl_line_quotes_its_address(http):
    run = post(http, {})["id"]
    html = http.get(f"/runs/{run}", headers={"X-Forwarded-Host": "a b$(x)"}).text
    assert shlex.quote(f"http://a b$(x)/v1/runs/{run}/reruns") in html.replace("&#39;", "'")


def test_a_waiting_run_is_cancelled_and_a_failed_one_says_why(http, idle_server, visit):
    run = post(idle_server.http, {"sleep_seconds": 1}, wait=False)
    assert "Cancel this run" in visit(f"/runs/{run['id']}", idle_server.http).buttons
    page = visit(f"/runs/{run['id']}/cancel", idle_server.http, "POST")
    assert (page.stored["status"], "Cancel this run" in page.buttons) == ("cancelled", False)
    failed = post(http, {"fault": "unsolvable"})
    assert "The pond is dry" in visit(f"/runs/{failed['id']}/cancel", method="POST").text


def test_two_runs_are_compared(http, visit):
    one, other, failed = (
        post(http, {"seed": 1, **changes})["id"] for changes in ({}, {"fish": 1500}, {"fault": "unsolvable"})
    )
    page = visit(f"/runs/{one}/comparison", params={"other": [failed, f"{http.base_url}/runs/{other}"]})
    assert "fish 1000 1500" in page.text
    assert "Start (fish) 1000 1500 500 +50" in page.text
    assert "fault none unsolvable" in visit(f"/runs/{one}/comparison?other={failed}&other=").text
    assert visit(f"/runs/{one}/comparison?other=").status == 400


def test_errors_are_pages_for_browsers_only_and_pages_are_not_in_the_api(http, visit):
    for path, status in (
        ("/nothing", 404),
        ("/runs/x", 404),
        ("/static/x", 404),
        ("/?cursor=x", 422),
        ("/%00", 400),
    ):
        page = visit(path)
        assert (page.status, "html" in page.tags) == (status, True)
        assert http.get(path).json()["status"] == status
    assert visit("/v1/runs/x").reply.json()["status"] == 404
    described = http.get("/openapi.json").json()["paths"]
    assert {path for path in described if not path.startswith("/v1/")} == {"/healthz", "/readyz", "/metrics"}
