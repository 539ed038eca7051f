import openpyxl
import pytest

from support.browser import fits
from support.processes import post


def test_a_polish_file_gives_a_plotted_curve_and_a_workbook(tab, server, polish_file, tmp_path):
    tab.goto(server.url)
    assert fits(tab)
    tab.get_by_role("link", name="Growth curve", exact=True).click()
    tab.wait_for_load_state()
    tab.get_by_label("Your file").set_input_files(
        {"name": "śledź.csv", "mimeType": "text/csv", "buffer": polish_file}
    )
    tab.get_by_label("Age (year) required").select_option("Wiek")
    tab.get_by_label("Size required").select_option("Długość (cm)")
    assert fits(tab)
    tab.get_by_role("button", name="Run", exact=True).click()
    plot = tab.locator("#summary img").first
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
