"""The docs' commands run, their links lead somewhere, and nothing public is left out of them."""

import os
import re
import runpy
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

from clupea import Client
from clupea.settings import Settings
from clupea_models.catalog import BUILT_IN, CATALOG
from support.processes import Site

ROOT = Path(__file__).resolve().parents[1]
README = ROOT / "README.md"
PAGES = [README, *sorted((ROOT / "docs").rglob("*.md"))]
RUNNERS = {"sh": ["bash", "-euo", "pipefail"], "python": [sys.executable], "r": ["Rscript"]}


def text_of(page):
    return page.read_text(encoding="utf-8")


def code(page, language):
    return "\n".join(re.findall(rf"^```{language}\n(.*?)^```", text_of(page), re.DOTALL | re.MULTILINE))


SCRIPTS = {f"{page.name}-{each}": (page, each) for page in PAGES for each in RUNNERS if code(page, each)}


@pytest.fixture(scope="module")
def server(tmp_path_factory):
    with Site(tmp_path_factory.mktemp("docs"), module="clupea") as site:
        server = site.serve()
        # The pages' short examples count on an answer within the default wait, which compiling could pass.
        with Client(server.url) as client:
            for model in CATALOG.values():
                client.run(model.id, example=model.examples[0].name)
        yield server


@pytest.mark.parametrize("name", SCRIPTS)
def test_the_commands_run_as_written(name, server, tmp_path, request):
    page, language = SCRIPTS[name]
    if language == "r":
        request.getfixturevalue("r_package")
    if language == "sh" and not all(map(shutil.which, ("bash", "curl", "jq"))):
        pytest.skip("needs bash, curl and jq")
    shutil.copytree(ROOT / "docs/guides/files", tmp_path, dirs_exist_ok=True)
    (tmp_path / "script").write_text(
        code(page, language).replace("http://127.0.0.1:8000", server.url), "utf-8"
    )
    before = len(server.events())
    environment = {**os.environ, "PATH": f"{Path(sys.executable).parent}{os.pathsep}{os.environ['PATH']}"}
    done = subprocess.run(
        [*RUNNERS[language], "script"], cwd=tmp_path, env=environment, capture_output=True, text=True
    )
    print(done.stdout, done.stderr)
    assert done.returncode == 0
    # curl does not fail on a refusal, so the server is asked. The clients' page shows one on purpose.
    refused = [
        event
        for event in server.events()[before:]
        if event["message"] == "request" and event["status"] >= 400
    ]
    assert len(refused) == (name == "clients.md-r"), refused
    assert server.http.get("/v1/runs?status=failed").json()["items"] == []


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links_lead_somewhere(page):
    for target, anchor in re.findall(r"\]\((?!https?:)([^)#]*)#?([^)]*)\)", text_of(page)):
        path = page.parent / target if target else page
        assert path.is_file(), target
        headings = re.findall(r"^#+ (.*)", text_of(path), re.MULTILINE) if anchor else []
        assert not anchor or anchor in [
            re.sub(r"[^\w -]", "", each).lower().replace(" ", "-") for each in headings
        ]


def test_every_setting_and_client_call_is_documented():
    for name in Settings.model_fields:
        assert f"`CLUPEA_{name.upper()}`" in text_of(ROOT / "docs/deployment.md")
    for name in vars(Client).keys() - {"close"}:
        assert name.startswith("_") or f"`{name}(" in text_of(ROOT / "docs/clients.md")


def test_the_readme_leads_to_every_page():
    readme = text_of(README)
    assert [page for page in PAGES[1:] if f"({page.relative_to(ROOT).as_posix()})" not in readme] == []


def test_the_readme_takes_its_figures_from_the_page_on_speed():
    section = text_of(README).partition("## Speed")[2].partition("##")[0]
    figures = re.findall(r"\d[\d,.]*\s(?:times|s\b|yield|runs)", section)
    measured = text_of(ROOT / "docs/speed.md")
    assert len(figures) > 3
    for number, unit in map(str.split, figures):
        assert f"{number} {'×' if unit == 'times' else 's' if unit == 's' else ''}" in measured


@pytest.mark.parametrize("model_id", BUILT_IN)
def test_a_model_s_page_has_the_heading_that_its_warnings_link_to(model_id):
    assert "\n## Warnings\n" in text_of(ROOT / f"docs/models/{model_id}.md")


def test_every_picture_is_small_and_shown():
    shown = "".join(map(text_of, PAGES))
    for picture in (ROOT / "docs/pictures").iterdir():
        assert f"pictures/{picture.name})" in shown
        assert picture.stat().st_size < 80_000, picture


def test_the_glossary_is_made_from_the_list_of_quantities(capsys):
    runpy.run_path(str(ROOT / "scripts/glossary.py"))
    assert capsys.readouterr().out == text_of(ROOT / "docs/glossary.md"), "Run `make docs`."
