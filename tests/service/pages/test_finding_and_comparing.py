"""A result read, found again and set beside others, in a browser and with no JSON or id typed."""

import openpyxl
import pytest

from clupea.pages.display import within
from support.browser import fits
from support.processes import bearer, make_key, post


def drawn(image):
    return image.evaluate("image => image.decode().then(() => image.naturalWidth)") > 0


def test_a_run_is_found_among_300_then_renamed_and_deleted(tab, sqlite_site):
    server = sqlite_site.serve(slots=0)
    for number in range(300):
        post(server.http, {}, params={"label": "Sill i Östersjön" if number == 20 else f"Trial {number}"})
    tab.goto(server.url)
    tab.get_by_role("link", name="Runs", exact=True).click()
    tab.wait_for_url("**/runs")
    tab.get_by_label("Words in the label").fill("ÖSTERSJ")
    tab.get_by_role("button", name="Search").click()
    tab.get_by_role("link", name="Sill i Östersjön").wait_for()
    tab.get_by_text("Rename or delete").click()
    tab.get_by_label("Label", exact=True).fill("Östersjön 2024")
    tab.get_by_label("Tags, between commas").fill("final, herring")
    assert fits(tab)
    tab.get_by_role("button", name="Save").click()
    tab.get_by_role("link", name="herring", exact=True).click()
    tab.wait_for_url("**/runs?tag=herring")
    assert [run["label"] for run in server.http.get("/v1/runs?tag=final").json()["items"]] == [
        "Östersjön 2024"
    ]
    tab.get_by_text("Rename or delete").click()
    tab.get_by_text("Delete", exact=True).click()
    tab.get_by_role("button", name="Delete this run for good").click()
    tab.get_by_text("No run matches").wait_for()
    assert len(server.http.get("/v1/runs?limit=1000").json()["items"]) == 299


def test_ticked_runs_share_a_plot_and_a_workbook(tab, server, tmp_path):
    for z in (0.1, 0.2, 0.4):
        post(server.http, {"z": z}, params={"label": f"Ticked at {z}"})
    tab.goto(f"{server.url}/runs?q=ticked+at")
    for box in tab.get_by_role("checkbox").all():
        box.check()
    tab.get_by_role("button", name="Compare the ticked runs").click()
    tab.get_by_role("heading", name="3 runs compared").wait_for()
    assert drawn(tab.locator("figure img").first) and fits(tab)
    with tab.expect_download() as download:
        tab.get_by_role("link", name="Download workbook").click()
    download.value.save_as(tmp_path / "runs.xlsx")
    assert ("z", 0.4, 0.2, 0.1) in openpyxl.load_workbook(tmp_path / "runs.xlsx")["inputs"].values


def test_groups_come_before_the_curve_of_all_fish(http, visit):
    rows = [
        {"age": age, "size": top * (1 - 0.6**age) + 0.2 * (-1) ** age, "group": sex}
        for sex, top in (("F", 30), ("M", 20))
        for age in range(1, 11)
    ]
    run = post(http, {"observations": rows}, model="growth-curve")
    text = visit(f"/runs/{run['id']}").text
    places = [
        text.index(part)
        for part in (run["answer"][:20], "Group F", "Standard error", "Group M", "All groups")
    ]
    assert places == sorted(places)


def test_files_are_listed_with_their_rows_and_their_runs(http, visit):
    dataset = http.post("/v1/datasets?name=<b>ponds", content=b"age,fish\n1,5123\n").json()["id"]
    run = post(http, {"stockings": {"dataset": dataset}})
    page = visit("/datasets")
    assert "<b>ponds" in page.text and "age fish 1 5123" in page.text
    assert f"/runs/{run['id']}" in page.addresses
    assert "<b>ponds" not in visit(f"/datasets/{dataset}/delete", method="POST").text


def test_only_its_maker_is_offered_a_run_to_change(sqlite_site):
    own, other = (bearer(make_key(sqlite_site, name, "writer")) for name in ("own", "other"))
    http = sqlite_site.serve(slots=0).http
    run = http.post("/v1/models/pond/runs", json={}, headers=own).json()["id"]
    assert ["Rename or delete" in http.get("/runs", headers=key).text for key in (own, other)] == [
        True,
        False,
    ]
    for action in ("name", "delete"):
        assert http.post(f"/runs/{run}/{action}", data={"label": "x"}, headers=other).status_code == 403


@pytest.mark.parametrize(
    ("value", "error", "text"),
    [
        (30.21345, 0.163, "30.21"),
        (-0.2, 0.034, "−0.200"),
        (205718.8, 12345.0, "206\u202f000"),
        (0.297364, None, "0.2974"),
        (1983.25, None, "1983"),
        (8e-42, None, "8e−42"),
        (0.4, 1e-16, "0.400000"),
        (24, None, "24"),
    ],
)
def test_an_estimate_has_the_digits_that_its_error_allows(value, error, text):
    assert within(value, error) == text
