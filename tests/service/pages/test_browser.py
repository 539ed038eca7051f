import shutil

import openpyxl
import pytest

from support.processes import PATIENCE_SECONDS, post

playwright = pytest.importorskip("playwright.sync_api")
pytestmark = pytest.mark.skipif(not shutil.which("chromium"), reason="needs Chromium")
QUIET = (
    "--disable-gpu --disable-quic --disable-background-networking --disable-component-update --disable-sync"
)


@pytest.fixture(scope="module")
def chromium():
    with playwright.sync_playwright() as driver:
        yield driver.chromium.launch(executable_path=shutil.which("chromium"), args=QUIET.split())


@pytest.fixture
def tab(chromium):
    """At phone width. A script error, a breach of the page's policy or a request elsewhere fails the test."""
    tab, faults = chromium.new_page(viewport={"width": 375, "height": 700}), []
    tab.set_default_timeout(PATIENCE_SECONDS * 1000)
    tab.on("pageerror", lambda error: faults.append(error))
    tab.on("console", lambda message: message.type == "error" and faults.append(message.text))
    tab.on(
        "request", lambda each: each.url.startswith(("http://127.0.0.1:", "data:")) or faults.append(each.url)
    )
    yield tab
    tab.close()
    assert faults == []


def fits(tab):
    tab.wait_for_load_state()
    return tab.evaluate("document.documentElement.scrollWidth <= innerWidth")


def test_a_polish_file_gives_a_plotted_curve_and_a_workbook(tab, server, polish_file, tmp_path):
    tab.goto(server.url)
    assert fits(tab)
    tab.get_by_role("link", name="Growth curve", exact=True).click()
    tab.wait_for_load_state()
    tab.get_by_label("Your file").set_input_files(
        {"name": "śledź.csv", "mimeType": "text/csv", "buffer": polish_file}
    )
    tab.get_by_label("age (year) required").select_option("Wiek")
    tab.get_by_label("size (unit of the data) required").select_option("Długość (cm)")
    assert fits(tab)
    tab.get_by_role("button", name="Run", exact=True).click()
    plot = tab.locator("#plots img").first
    assert plot.evaluate("image => image.decode().then(() => image.naturalWidth)") > 0
    assert fits(tab)
    with tab.expect_download() as download:
        tab.get_by_role("link", name="Download workbook").click()
    download.value.save_as(tmp_path / "result.xlsx")
    rows = openpyxl.load_workbook(tmp_path / "result.xlsx").worksheets[0].values
    summary = {row[0]: row[1] for row in rows}
    assert [summary[name] for name in ("asymptote", "k", "t0")] == pytest.approx([26.5, 0.4, -0.5], abs=1e-3)


def test_a_page_follows_its_run_to_the_end(tab, idle_server):
    run = post(idle_server.http, {"sleep_seconds": 1}, wait=False)
    tab.goto(f"{idle_server.url}/runs/{run['id']}")
    assert tab.locator("progress").is_visible()
    idle_server.http.post(f"/v1/runs/{run['id']}/cancel")
    tab.get_by_text("The run was cancelled").wait_for()


def test_the_api_description_opens_offline(tab, idle_server):
    tab.goto(f"{idle_server.url}/docs")
    tab.get_by_text("/v1/models/pond/runs").first.wait_for()
