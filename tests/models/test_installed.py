"""Models of other packages. Each is made visible as pip would, by a dist-info folder on the path."""

import tomllib
from dataclasses import replace
from pathlib import Path

import pytest

import clupea_models
from clupea_models.authoring import Example, Layer, Outcome, Output, Scenario, check_model, field
from clupea_models.catalog import BUILT_IN
from clupea_models.installed import with_installed

OWN = Path(__file__).parents[2] / "docs/own-model"
ENTRIES = tomllib.loads((OWN / "pyproject.toml").read_text())["project"]["entry-points"]["clupea.models"]


@pytest.fixture
def install(tmp_path, monkeypatch):
    def installed(entries, **modules):
        info = tmp_path / "pond_models-1.dist-info"
        info.mkdir()
        (info / "METADATA").write_text("Name: pond-models\nVersion: 1\n")
        lines = [f"{name} = {value}" for name, value in entries.items()]
        (info / "entry_points.txt").write_text("\n".join(["[clupea.models]", *lines]))
        for name, source in modules.items():
            (tmp_path / f"{name}.py").write_text(source)
        monkeypatch.syspath_prepend(tmp_path)
        monkeypatch.syspath_prepend(OWN)
        return with_installed(BUILT_IN)

    return installed


@pytest.fixture
def own(install):
    return install(ENTRIES)[0]["surplus-production"]


def test_the_manual_s_model_is_found_checked_and_run(own, monkeypatch):
    check_model(own)
    monkeypatch.setattr("clupea_models.catalog.CATALOG", {own.id: own})
    assert clupea_models.run(own.id, own.examples[0].scenario).summary["msy_t"] == 10_000


@pytest.mark.parametrize(
    ("source", "says"),
    [
        ("import no_such_package", "no_such_package"),
        ("raise SystemExit(3)", "SystemExit"),
        ("MODEL = 3", "no Model"),
        ("MODEL = replace(MODEL, id='cohort')", "id cohort"),
        ("MODEL = replace(MODEL, id='a/b')", "a/b"),
        ("MODEL = replace(MODEL, id='bare', examples=[])", "an example"),
        ("MODEL = replace(MODEL, id='bare', scenario=dict)", "AttributeError"),
    ],
)
def test_a_broken_model_is_named_and_the_rest_serve(install, caplog, tmp_path, source, says):
    source = f"from dataclasses import replace\nfrom surplus_production import MODEL\n{source}"
    catalog, left_out = install({"broken": f"{tmp_path.name}:MODEL", **ENTRIES}, **{tmp_path.name: source})
    assert catalog.keys() == {*BUILT_IN, "surplus-production"}
    assert catalog["cohort"] is BUILT_IN["cohort"]
    assert all(text in left_out[0] and text in caplog.text for text in ("'broken'", "pond-models", says))


class Careless(Scenario):
    speed: float = field("", "furlongs", default=1.0, ge=0)


def test_check_model_lists_every_fault(own):
    careless = replace(
        own,
        scenario=Careless,
        examples=[Example("first", "", {"sped": 2})],
        summary=[
            Output("msy_t", "tons", "Yield."),
            Output("f", "1/day", "F."),
            Output("top_cm", "mm", "Top."),
        ],
        plots=[replace(own.plots[0], layers=[Layer("line", "years", "year", "weight")])],
    )
    with pytest.raises(AssertionError) as caught:
        check_model(careless)
    for says in (
        "no description",
        "furlongs",
        "no upper bound",
        "sped",
        "tons",
        "uses weight",
        "glossary's f",
        "says 'cm'",
    ):
        assert says in str(caught.value)


def test_check_model_finds_numbers_that_cannot_be_repeated(own):
    counter = iter(range(9))
    restless = replace(own, compute=lambda _: Outcome({"msy_t": next(counter), "final_biomass_t": 1}))
    with pytest.raises(AssertionError, match="other numbers"):
        check_model(restless)
