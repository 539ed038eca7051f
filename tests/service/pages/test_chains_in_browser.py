"""Chains of models, built without typing JSON or an id."""

import math
from pathlib import Path

import pytest

import clupea_models
from support.browser import fits

STOCK_FILES = Path(__file__).parents[3] / "docs/guides/files"
PASTE = """(box, text) => {
    const clipboardData = new DataTransfer();
    clipboardData.setData("text/plain", text);
    box.dispatchEvent(new ClipboardEvent("paste", {clipboardData, bubbles: true, cancelable: true}));
}"""


def swedish_fish(name, asymptotes):
    """Their lengths lie evenly about a curve with K 0.4 and t0 -0.5, and their weights are 0.006 L^3."""
    lengths = [
        (age, asymptote * (1 - math.exp(-0.4 * (age + 0.5))) + error, sex)
        for sex, asymptote in asymptotes.items()
        for age in range(1, 9)
        for error in (-0.3, 0, 0.3)
    ]
    rows = [f"{age};{cm:.4f};{0.006 * cm**3:.4f};{sex}".replace(".", ",") for age, cm, sex in lengths]
    content = "\r\n".join(["Ålder;Längd (cm);Vikt (g);Kön", *rows, ""]).encode("cp1252")
    return {"name": name, "mimeType": "text/csv", "buffer": content}


def group(tab, legend):
    return tab.get_by_role("group", name=legend).first


def upload(tab, chooser, file):
    with tab.expect_navigation():
        chooser.set_input_files(file)


def choose(tab, box, text):
    with tab.expect_navigation():
        box.select_option(box.locator("option", has_text=text).first.get_attribute("value"))


def follow(tab, role, name):
    assert fits(tab)
    with tab.expect_navigation():
        tab.get_by_role(role, name=name, exact=True).click()


def finish(tab, http, button="Run"):
    follow(tab, "button", button)
    tab.get_by_role("link", name="Download workbook").wait_for()
    return http.get("/v1" + tab.url[tab.url.index("/runs/") :].partition("#")[0]).json()


def test_fish_give_growth_by_sex_then_yield_and_the_chain_takes_a_new_file(tab, server, http):
    tab.goto(f"{server.url}/models/length-weight")
    upload(tab, tab.get_by_label("Your file"), swedish_fish("sill 2023.csv", {"hona": 30, "hane": 26}))
    tab.get_by_label("Length (cm) required").select_option("Längd (cm)")
    tab.get_by_label("Weight (g) required").select_option("Vikt (g)")
    finish(tab, http)

    tab.goto(f"{server.url}/models/growth-curve")
    tab.get_by_text("Or take an earlier upload").click()
    choose(tab, tab.get_by_label("Run or file"), "sill 2023.csv")
    tab.get_by_label("Age (year) required").select_option("Ålder")
    tab.get_by_label("Size required").select_option("Längd (cm)")
    tab.get_by_label("Group", exact=True).select_option("Kön")
    fit = finish(tab, http)
    assert "(cm)" in http.get(f"/v1/runs/{fit['id']}/plots/curve.svg").text

    follow(tab, "link", "Yield per recruit with growth in length of group hona")
    assert "30 for group hona" in group(tab, "Asymptotic length").inner_text()
    tab.get_by_label("Natural mortality").fill("0,2")
    tab.get_by_label("Recruit age").fill("1")
    choose(tab, tab.get_by_label("Fill in results"), "Weight at length, from")
    per_recruit = finish(tab, http)

    def expected(asymptote):
        given = {"winf_g": 0.006 * asymptote**3, "k": 0.4, "t0": -0.5, "m": 0.2, "recruit_age": 1}
        summary = clupea_models.run("yield-per-recruit", given).summary
        return pytest.approx(summary["f01_yield_per_recruit_g"], rel=1e-3)

    assert per_recruit["summary"]["f01_yield_per_recruit_g"] == expected(30)
    tab.get_by_label("Name of the workflow").fill("Sill")
    finish(tab, http, "Save as a workflow")
    follow(tab, "link", "Run again with new files")
    upload(tab, tab.get_by_label("Use another file"), swedish_fish("sill 2024.csv", {"hona": 33, "hane": 26}))
    finish(tab, http)
    steps = http.get("/v1/runs", params={"model": "yield-per-recruit", "limit": 1}).json()["items"]
    assert http.get(f"/v1/runs/{steps[0]['id']}").json()["summary"]["f01_yield_per_recruit_g"] == expected(33)


def test_a_zipped_stock_gives_catch_options(tab, server, http):
    tab.goto(f"{server.url}/models/vpa")
    upload(tab, group(tab, "Stock").get_by_label("Your file"), STOCK_FILES / "stock-2023.zip")
    upload(tab, group(tab, "Indices").get_by_label("Your file"), STOCK_FILES / "fleets-2023.dat")
    for box, age in zip(group(tab, "Ages of the mean F").get_by_role("textbox").all(), "36", strict=True):
        box.fill(age)
    assessment = finish(tab, http)
    # The stock is simulated, and this is its true spawning stock.
    assert assessment["summary"]["ssb_t"] == pytest.approx(122_000, rel=0.15)

    tab.locator("#next").get_by_role("link", name="forecast").click()
    tab.get_by_text("More inputs").click()
    options = group(tab, "Catch options")
    options.get_by_text("Or take an earlier upload").click()
    follow(tab, "button", "Type them into a grid instead")
    options.get_by_role("textbox", name="row 1").first.evaluate(PASTE, "0,25\t\r\n\t50 000\r\n")
    advice = finish(tab, http)
    assert [(row["fbar"], row["catch_t"]) for row in advice["scenario"]["options"]] == [
        (0.25, None),
        (None, 50_000),
    ]
    assert advice["provenance"]["runs"][0]["id"] == assessment["id"]
    assert tab.get_by_role("cell", name="50\u202f000").first.is_visible()


def test_a_column_from_a_spreadsheet_fills_the_years_and_adds_to_them(tab, server, http):
    tab.goto(f"{server.url}/models/cohort?example=figure-9")
    tab.get_by_label("Years required").fill("3")
    with tab.expect_navigation():
        tab.get_by_role("button", name="By year").first.click()
    cells = tab.locator("[data-series]:visible").filter(has=tab.locator("[name^='in.m1']")).locator("input")
    cells.first.evaluate(PASTE, "".join(f"0,{index}\r\n" for index in range(1, 8)))
    tab.get_by_label("Years required").fill("7")
    assert finish(tab, http)["scenario"]["m1"] == [0.1, 0.2, 0.3, 0.4, 0.5, 0.6, 0.7]


def test_halving_cod_fishing_is_laid_over_the_run_before(tab, server, http):
    tab.goto(f"{server.url}/models/multispecies?example=baltic-1974-1984")
    before = finish(tab, http)
    follow(tab, "link", "Change and run again")
    box = tab.locator("[name='in.species.cod.f_multiplier']")
    for folded in tab.locator("details:not([open])").filter(has=box).locator("> summary").element_handles():
        folded.click()
    box.fill("0,5")
    after = finish(tab, http)
    assert after["summary"]["cod_ssb_t"] > 1.2 * before["summary"]["cod_ssb_t"]
    follow(tab, "link", "Compare with it")
    overlay = tab.locator("figure img").first
    assert overlay.evaluate("image => image.decode().then(() => image.naturalWidth)") > 0
    drawn = http.get(overlay.get_attribute("src")).text
    assert all(run["id"][:8] in drawn for run in (before, after))
    assert "Factor on F" in tab.locator("#inputs").inner_text()
